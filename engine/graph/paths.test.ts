import { expect, test } from 'vitest';

import { pathAtFrame } from './paths.ts';

test.each([
  ['cache.####.ply', 'cache.0012.ply'],
  ['frame_#/a.#.ply', 'frame_12/a.12.ply'],
  ['###/a#b.ply', '012/a12b.ply'],
  ['Shot #3/cache.####.ply', 'Shot #3/cache.0012.ply'],
  ['C# tests\\#old/rock #2.obj', 'C# tests\\#old/rock #2.obj'],
])('at frame 12, %s is %s', (pattern, path) => expect(pathAtFrame(pattern, 12)).toBe(path));
