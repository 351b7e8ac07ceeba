import fc from 'fast-check';
import { expect, test } from 'vitest';

import { closeShell } from './closing.ts';
import { isClosed } from './testing/inspect.ts';

const SIDE = 6;

/** A sheet of quads whose heights differ enough that no two caps have their middles in one place. */
const positions = Float32Array.from({ length: 3 * (SIDE + 1) ** 2 }, (_, at) => {
  const vertex = Math.floor(at / 3);
  return [vertex % (SIDE + 1), Math.floor(vertex / (SIDE + 1)), Math.sin(vertex * vertex)][at % 3];
});

test('with any of its quads missing, holes that touch too, a sheet is capped with two faces at each edge', () => {
  const property = fc.property(
    fc.array(fc.boolean(), { minLength: SIDE ** 2, maxLength: SIDE ** 2 }),
    (kept) => {
      const corners = kept.flatMap((isKept, quad) => {
        const first = quad + Math.floor(quad / SIDE);
        return isKept ? [0, 1, SIDE + 2, 0, SIDE + 2, SIDE + 1].map((offset) => first + offset) : [];
      });
      expect(isClosed(closeShell({ positions, triangles: Uint32Array.from(corners) }))).toBe(true);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 50 });
});
