import {
  ChevronFirst,
  ChevronLast,
  Play,
  Repeat,
  SkipBack,
  SkipForward,
  StepBack,
  StepForward,
  Trash2,
} from 'lucide-react';

import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import type { Command } from '../commands/registry.ts';
import { INTERPOLATIONS } from '../edits/keys.ts';
import { currentGraph } from '../store/document.ts';
import { currentFrame, seek, setPlaying, usePlayback } from '../store/playback.ts';
import { deletePickedKeys, interpolatePickedKeys, moveKeys, pickedKeys } from './selection.ts';
import { tracksOf } from './tracks.ts';

function stepTo(frame: number): void {
  setPlaying(false);
  seek(frame);
}

function stepToKey(direction: 1 | -1): void {
  const ahead = tracksOf(currentGraph())
    .flatMap(({ keys }) => keys.map(([at]) => direction * (Math.round(at) - currentFrame())))
    .filter((distance) => distance > 0);
  if (ahead.length > 0) stepTo(currentFrame() + direction * ahead.reduce((a, b) => Math.min(a, b)));
}

const stepping = { menu: 'Playback', section: 'step', repeats: true } as const;
const toKey = { ...stepping, enabled: () => tracksOf(currentGraph()).length > 0 };
const onKeys = {
  menu: 'Playback',
  section: 'keys',
  panel: 'timeline',
  enabled: () => pickedKeys().length > 0,
} as const;

export const keyCommands: Command[] = [
  ...INTERPOLATIONS.map((interpolation): Command => ({
    ...onKeys,
    id: `keys.${interpolation}`,
    label: `${wordsOf(interpolation)} keys`,
    run: () => interpolatePickedKeys(interpolation),
  })),
  {
    ...onKeys,
    id: 'keys.earlier',
    label: 'Move keys earlier',
    keys: ['Mod+ArrowLeft'],
    repeats: true,
    run: () => moveKeys(pickedKeys(), -1),
  },
  {
    ...onKeys,
    id: 'keys.later',
    label: 'Move keys later',
    keys: ['Mod+ArrowRight'],
    repeats: true,
    run: () => moveKeys(pickedKeys(), 1),
  },
  {
    ...onKeys,
    id: 'keys.delete',
    label: 'Delete keys',
    icon: Trash2,
    keys: ['Delete', 'Backspace'],
    run: deletePickedKeys,
  },
];

export const playbackCommands: Command[] = [
  {
    id: 'playback.toggle',
    label: 'Play or pause',
    menu: 'Playback',
    icon: Play,
    keys: ['Space'],
    run: () => setPlaying(!usePlayback.getState().playing),
  },
  {
    id: 'playback.loop',
    label: 'Loop',
    menu: 'Playback',
    icon: Repeat,
    checked: () => usePlayback.getState().loop,
    run: () => usePlayback.setState(({ loop }) => ({ loop: !loop })),
  },
  {
    ...stepping,
    id: 'playback.previous',
    label: 'Previous frame',
    icon: StepBack,
    keys: ['ArrowLeft'],
    run: () => stepTo(currentFrame() - 1),
  },
  {
    ...stepping,
    id: 'playback.next',
    label: 'Next frame',
    icon: StepForward,
    keys: ['ArrowRight'],
    run: () => stepTo(currentFrame() + 1),
  },
  {
    ...toKey,
    id: 'playback.previousKey',
    label: 'Previous key',
    icon: ChevronFirst,
    keys: ['ArrowDown'],
    run: () => stepToKey(-1),
  },
  {
    ...toKey,
    id: 'playback.nextKey',
    label: 'Next key',
    icon: ChevronLast,
    keys: ['ArrowUp'],
    run: () => stepToKey(1),
  },
  {
    ...stepping,
    id: 'playback.first',
    label: 'Go to start',
    icon: SkipBack,
    keys: ['Home', 'Shift+ArrowLeft'],
    run: () => seek(-Infinity),
  },
  {
    ...stepping,
    id: 'playback.last',
    label: 'Go to end',
    icon: SkipForward,
    keys: ['End', 'Shift+ArrowRight'],
    run: () => stepTo(Infinity),
  },
  ...keyCommands,
];
