// Which keys and which curve the artist has picked, and what can be done to them.
import { create } from 'zustand';

import type { Interpolation } from '../../../engine/graph/document/types.ts';
import { interpolated, removeKeys, withKeysMoved } from '../edits/keys.ts';
import { nodePath } from '../edits/network.ts';
import { writeSlot, type Slot } from '../edits/params.ts';
import { showPanel } from '../shell/docking.ts';
import { currentGraph, edit } from '../store/document.ts';
import { currentFrame } from '../store/playback.ts';
import { reveal } from '../store/session.ts';
import { trackIdOf, tracksOf, type Track } from './tracks.ts';

interface KeySelection {
  /** The id of the track that the curve editor shows. */
  curve: string | undefined;
  /** The frames of the selected keys, by the id of their track. */
  frames: Readonly<Record<string, readonly number[]>>;
}

export const useKeySelection = create<KeySelection>(() => ({ curve: undefined, frames: {} }));

export function showCurve(slot: Slot): void {
  useKeySelection.setState({ curve: trackIdOf(currentGraph(), slot) });
  showPanel('curves');
}

/** Shows the track's owner in the inspector. */
export function chooseTrack({ id, slot }: Track): void {
  useKeySelection.setState({ curve: id });
  if (slot.kind === 'node') reveal({ set: slot.network.set, node: nodePath(slot.network, slot.id) }, false);
  else reveal(slot.kind === 'object' ? { object: slot.id } : {});
}

export interface PickedKeys {
  track: Track;
  frames: number[];
}

/** Those of the selected keys that still exist. */
export function pickedKeys(): PickedKeys[] {
  const selected = useKeySelection.getState().frames;
  return tracksOf(currentGraph())
    .map((track) => ({
      track,
      frames: track.keys.map(([at]) => at).filter((at) => selected[track.id]?.includes(at)),
    }))
    .filter(({ frames }) => frames.length > 0);
}

/** `picked` is as it was before the drag, so a key that is passed over on the way is not lost. */
export function moveKeys(picked: readonly PickedKeys[], distance: number): void {
  edit('Move keys', (graph) => {
    for (const { track, frames } of picked)
      writeSlot(graph, track.slot, { keys: withKeysMoved(track.keys, frames, distance) });
  });
  const moved = picked.map(({ track, frames }) => [track.id, frames.map((at) => at + distance)]);
  useKeySelection.setState({ frames: Object.fromEntries(moved) });
}

export function deletePickedKeys(): void {
  const picked = pickedKeys();
  edit('Delete keys', (graph) => {
    for (const { track, frames } of picked) removeKeys(graph, track.slot, track.port, frames, currentFrame());
  });
}

export function interpolatePickedKeys(interpolation: Interpolation): void {
  const picked = pickedKeys();
  edit('Change interpolation', (graph) => {
    for (const { track, frames } of picked) {
      const keys = track.keys.map((key) =>
        frames.includes(key[0]) ? interpolated(key, interpolation) : key,
      );
      writeSlot(graph, track.slot, { keys });
    }
  });
}
