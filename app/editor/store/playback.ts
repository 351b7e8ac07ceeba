import { create } from 'zustand';

import { currentGraph, useDocument } from './document.ts';

export interface PlaybackState {
  /** The playhead: a whole frame inside the graph's range. */
  frame: number;
  playing: boolean;
  loop: boolean;
}

export const usePlayback = create<PlaybackState>(() => ({ frame: 1, playing: false, loop: true }));

export function currentFrame(): number {
  return usePlayback.getState().frame;
}

export function seek(wanted: number): void {
  const [first, last] = currentGraph().settings.frames;
  const frame = Math.min(last, Math.max(first, Math.round(wanted)));
  if (frame !== currentFrame()) usePlayback.setState({ frame });
}

export function setPlaying(playing: boolean): void {
  const [first, last] = currentGraph().settings.frames;
  if (playing && currentFrame() === last) seek(first);
  usePlayback.setState({ playing });
}

useDocument.subscribe(({ graph, generation }, before) => {
  if (generation === before.generation) seek(currentFrame());
  else usePlayback.setState({ frame: graph.settings.frames[0], playing: false });
});
