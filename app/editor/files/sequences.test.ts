import { expect, test } from 'vitest';

import { sequencesAmong } from './sequences.ts';

test('numbered names with no gap are one sequence, and all others stand alone', () => {
  expect(
    sequencesAmong([
      'v2.0010.bgeo.gz',
      'v2.0009.bgeo.gz',
      'a10.ply',
      'a9.ply',
      'rock1.obj',
      'rock5.obj',
      'b.stl',
    ]),
  ).toEqual([
    { pattern: 'v2.####.bgeo.gz', first: 'v2.0009.bgeo.gz', frames: [9, 10] },
    { pattern: 'a#.ply', first: 'a9.ply', frames: [9, 10] },
    ...['rock1.obj', 'rock5.obj', 'b.stl'].map((name) => ({ pattern: name, first: name })),
  ]);
});
