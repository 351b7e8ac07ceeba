// What the engine has last said. A frame's arrays stay outside React: see `onDisplayFrame`.
import { create } from 'zustand';

import type { DisplayFrame, GroupFrame } from '../../../engine/simulation/frame.ts';
import type { Engine, EngineStatus } from '../../../workers/protocol.ts';

export interface FrameSummary extends Pick<
  DisplayFrame,
  'frame' | 'rules' | 'milliseconds' | 'memory' | 'warnings'
> {
  groups: Omit<GroupFrame, 'channels' | 'ribbons'>[];
  /** Whether any node has made glowing sprites or ribbons. */
  hasFilms: boolean;
  /** Whether any has made the other kind, which covers what is behind it. */
  hasPaint: boolean;
  /** Whether anything has been cut into pieces. */
  hasPieces: boolean;
}

export interface EngineState {
  /** Changes many times a second, so select only the part that you show. */
  status: EngineStatus | undefined;
  /** Of the frame on show, which lags behind the playhead while the engine works. */
  summary: FrameSummary | undefined;
  /** What display frames are asked to carry. `undefined` is everything. */
  channels: readonly string[] | undefined;
  /** Goes up each time that the input files are read again. */
  assetReloads: number;
}

export const useEngine = create<EngineState>(() => ({
  status: undefined,
  summary: undefined,
  channels: undefined,
  assetReloads: 0,
}));

let engine: Engine | undefined;
let shown: DisplayFrame | undefined;
const listeners = new Set<(frame: DisplayFrame | undefined) => void>();

/** For `probe`, `cachedFrame` and `outputs`. Playback alone calls `setGraph`, `frame` and `runAhead`. */
export function currentEngine(): Engine | undefined {
  return engine;
}

export function connectEngine(started: Engine): void {
  engine = started;
  engine.subscribe((status) => {
    // Each message brings a new list, and every node on the canvas watches it.
    const before = useEngine.getState().status?.problems;
    const isSame = before && JSON.stringify(before) === JSON.stringify(status.problems);
    useEngine.setState({ status: isSame ? { ...status, problems: before } : status });
  });
}

export async function reloadAssets(): Promise<void> {
  // The reload cancels the frame that is awaited, so playback must hear of it before that answer comes.
  const reloading = engine?.reloadAssets();
  useEngine.setState(({ assetReloads }) => ({ assetReloads: assetReloads + 1 }));
  await reloading;
}

/** For the viewport. The frame on show is fetched again if the list differs. */
export function setDisplayChannels(channels: readonly string[] | undefined): void {
  if (String(channels) !== String(useEngine.getState().channels)) useEngine.setState({ channels });
}

export function displayFrame(): DisplayFrame | undefined {
  return shown;
}

/** Calls the listener now and for each new picture; with `undefined` when another document is opened. */
export function onDisplayFrame(listener: (frame: DisplayFrame | undefined) => void): () => void {
  listeners.add(listener);
  listener(shown);
  return () => void listeners.delete(listener);
}

function summarize({
  frame,
  rules,
  milliseconds,
  memory,
  warnings,
  groups,
  shapes,
}: DisplayFrame): FrameSummary {
  const blendings = shapes.map((shape) => 'blending' in shape && shape.blending);
  return {
    hasFilms: blendings.includes('additive'),
    hasPaint: blendings.includes('alpha'),
    hasPieces: shapes.some(({ kind }) => kind === 'pieces'),
    frame,
    rules,
    milliseconds,
    memory,
    warnings,
    groups: groups.map(({ channels, ribbons, ...rest }) => rest),
  };
}

export function showFrame(frame: DisplayFrame | undefined): void {
  shown = frame;
  for (const listener of listeners) listener(frame);
  useEngine.setState({ summary: frame && summarize(frame) });
}
