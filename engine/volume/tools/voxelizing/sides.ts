// Which voxels are inside a closed mesh, by counting its crossings along each line of voxels in Z.
import type { ClosedShell } from '../../../geometry/closing.ts';
import { Bins } from '../../../memory/bins.ts';
import type { Heap } from '../../../memory/heap.ts';
import { KeyTable } from '../../../memory/key-table.ts';
import { NODE, originOf } from '../../tree/layout.ts';

/**
 * Twice the area from an edge to a point, seen along Z. It is worked out the same way round for both
 * triangles on the edge, and a point on the edge is nudged, so a line meets exactly one of them.
 */
function sideOf(positions: Float32Array, from: number, to: number, x: number, y: number): number {
  const isBackwards =
    positions[from] > positions[to] ||
    (positions[from] === positions[to] && positions[from + 1] > positions[to + 1]);
  const a = isBackwards ? to : from;
  const b = isBackwards ? from : to;
  const [dx, dy] = [positions[b] - positions[a], positions[b + 1] - positions[a + 1]];
  const area = dx * (y - positions[a + 1]) - dy * (x - positions[a]) || (dx > 0 ? 1e-300 : -dy * 1e-300);
  return isBackwards ? -area : area;
}

/** Calls `visit` for each line that a triangle crosses, with the first voxel beyond it and the way that it faces. */
function forEachCrossing(
  { positions, triangles }: ClosedShell,
  visit: (x: number, y: number, z: number, isEntry: boolean) => void,
): void {
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
    const right = Math.max(positions[a], positions[b], positions[c]);
    const bottom = Math.ceil(Math.min(positions[a + 1], positions[b + 1], positions[c + 1]));
    const top = Math.max(positions[a + 1], positions[b + 1], positions[c + 1]);
    for (let x = Math.ceil(Math.min(positions[a], positions[b], positions[c])); x <= right; x++) {
      for (let y = bottom; y <= top; y++) {
        const ofA = sideOf(positions, b, c, x, y);
        const ofB = sideOf(positions, c, a, x, y);
        if (Math.sign(ofA) !== Math.sign(ofB) || ofA === 0) continue;
        const ofC = sideOf(positions, a, b, x, y);
        if (Math.sign(ofA) !== Math.sign(ofC)) continue;
        const z =
          (ofA * positions[a + 2] + ofB * positions[b + 2] + ofC * positions[c + 2]) / (ofA + ofB + ofC);
        visit(x, y, Math.ceil(z), ofA < 0);
      }
    }
  }
}

/** Sets the active bit of each voxel that is inside. The mesh is in index space. */
export function markInside(heap: Heap, shell: ClosedShell, leaves: readonly number[]): void {
  const columns = new KeyTable();
  const bins = new Bins();
  forEachCrossing(shell, (x, y, z, isEntry) =>
    bins.add(64 * columns.add(x & -8, y & -8, 0) + 8 * (x & 7) + (y & 7), 2 * z + Number(isEntry)),
  );
  const { starts, items } = bins.sorted(64 * columns.count);
  const changes = new Int32Array(8);
  const counted = shell.isOriented ? -1 : 1;
  for (const leaf of leaves) {
    const [x, y, z] = originOf(heap, leaf);
    const column = columns.find(x, y, 0);
    for (let row = 0; row < 64 && column >= 0; row++) {
      for (let item = starts[64 * column + row]; item < starts[64 * column + row + 1]; item++) {
        const from = Math.max(0, (items[item] >> 1) - z);
        if (from < 8) changes[from] += 2 * (items[item] & 1) - 1;
      }
      let bits = 0;
      for (let voxel = 0, winding = 0; voxel < 8; voxel++) {
        winding += changes[voxel];
        changes[voxel] = 0;
        if (winding & counted) bits |= 1 << voxel;
      }
      heap.u8[leaf + NODE.mask + row] = bits;
    }
  }
}
