// Writes that kernels scattered over a grid. Each leaf takes its own in the order of their queue, so no two
// threads write one voxel, and the result is the same on any number of them.
import { formatCount } from '../../count.ts';
import type { Vector } from '../../kernel/library/vector.ts';
import type { Records } from '../../kernel/records.ts';
import type { Value } from '../../kernel/value.ts';
import { LIMITS } from '../../limits.ts';
import { pow } from '../../math/elementary.ts';
import { Bins } from '../../memory/bins.ts';
import { withArena, type Heap } from '../../memory/heap.ts';
import { defineTask, type Machine } from '../../memory/tasks.ts';
import { SpindriftError } from '../../problem.ts';
import { Accessor } from '../tree/accessor.ts';
import { LEAF, NODE } from '../tree/layout.ts';
import { checkLeafCount, type Tree } from '../tree/tree.ts';
import { LeafSet } from './topology.ts';

/** How a value meets the one that is there, which for a new voxel is the background. */
export const BLENDS = ['replace', 'add', 'subtract', 'multiply', 'divide', 'min', 'max'] as const;
const [REPLACE, ADD, SUBTRACT, MULTIPLY, , MIN, MAX] = BLENDS.keys();

/** In index space. Every number must be finite, and the centre within `checkReach`. */
export interface Stroke {
  /** An index into `BLENDS`. */
  blend: Value;
  /** Without it, only active voxels are written. */
  creates: Value;
  center: Vector;
  /** All 0 shares the inner value among the eight voxels around the centre, by their trilinear weights. */
  radii: Vector;
  /** In a ball, the value is `outer + (inner - outer) × (1 - distance / radius) ^ bias`. */
  bias: Value;
  inner: Vector;
  outer: Vector;
}

/** A record's words. */
const STROKE = { blend: 0, creates: 1, center: 2, radii: 5, bias: 8, inner: 9, outer: 12, words: 15 };

export function recordOf({ blend, creates, center, radii, bias, inner, outer }: Stroke): Value[] {
  return [blend, creates, ...center.parts, ...radii.parts, bias, ...inner.parts, ...outer.parts];
}

/** A voxel exactly on a ball's rim is in it, however its distance is rounded. */
const RIM = 1e-12;

/** The voxels of a leaf that the present stroke writes, and how much of its inner value each gets. */
const entries = new Int32Array(LEAF.entries);
const weights = new Float64Array(LEAF.entries);

/**
 * Fills those two, makes the voxels active, and gives how many there are. A row of a ball is cut to its two
 * ends at once, so no voxel outside is looked at.
 */
function cover({ f32, i32, u8 }: Heap, at: number, leaf: number): number {
  const creates = i32[at + STROKE.creates] !== 0;
  const isBall = f32[at + STROKE.radii] > 0;
  const x = f32[at + STROKE.center] - i32[leaf / 4];
  const y = f32[at + STROKE.center + 1] - i32[leaf / 4 + 1];
  const z = f32[at + STROKE.center + 2] - i32[leaf / 4 + 2];
  const reachX = isBall ? f32[at + STROKE.radii] : 1;
  const reachY = isBall ? f32[at + STROKE.radii + 1] : 1;
  const reachZ = isBall ? f32[at + STROKE.radii + 2] : 1;
  const perZ = 1 / reachZ;
  let count = 0;
  for (let i = Math.max(0, Math.ceil(x - reachX)); i < 8 && i <= x + reachX; i++) {
    const u = Math.abs(i - x) / reachX;
    for (let j = Math.max(0, Math.ceil(y - reachY)); j < 8 && j <= y + reachY; j++) {
      const v = Math.abs(j - y) / reachY;
      const across = isBall ? u * u + v * v : (1 - u) * (1 - v);
      if (isBall ? across > 1 + RIM : across === 0) continue;
      const half = isBall ? reachZ * Math.sqrt(1 + RIM - across) : 1 - RIM;
      const row = leaf + NODE.mask + 8 * i + j;
      const allowed = creates ? 255 : u8[row];
      let written = 0;
      for (let k = Math.max(0, Math.ceil(z - half)); k < 8 && k <= z + half; k++) {
        if ((allowed & (1 << k)) === 0) continue;
        const w = Math.abs(k - z) * perZ;
        written |= 1 << k;
        entries[count] = 64 * i + 8 * j + k;
        weights[count++] = isBall ? Math.max(0, 1 - Math.sqrt(across + w * w)) : across * (1 - w);
      }
      u8[row] |= written;
    }
  }
  return count;
}

function blendInto(
  f32: Float32Array,
  first: number,
  count: number,
  blend: number,
  outer: number,
  rise: number,
): void {
  for (let index = 0; index < count; index++) {
    const word = first + entries[index];
    const value = outer + rise * weights[index];
    const there = f32[word];
    if (blend === REPLACE) f32[word] = value;
    else if (blend === ADD) f32[word] = there + value;
    else if (blend === MAX) f32[word] = value > there ? value : there;
    else if (blend === MIN) f32[word] = value < there ? value : there;
    else if (blend === SUBTRACT) f32[word] = there - value;
    else if (blend === MULTIPLY) f32[word] = there * value;
    else if (value !== 0) f32[word] = there / value;
  }
}

function paint(heap: Heap, at: number, leaf: number, components: number): void {
  const { f32, i32 } = heap;
  const count = cover(heap, at, leaf);
  const bias = f32[at + STROKE.bias];
  for (let index = 0; bias !== 1 && index < count; index++)
    weights[index] = bias === 2 ? weights[index] * weights[index] : pow(weights[index], bias);
  for (let part = 0; part < components; part++) {
    const outer = f32[at + STROKE.outer + part];
    const first = (leaf + LEAF.values) / 4 + part * LEAF.entries;
    blendInto(f32, first, count, i32[at + STROKE.blend], outer, f32[at + STROKE.inner + part] - outer);
  }
}

const LEAVES_A_CHUNK = 4;

type Job = Record<'components' | 'leaves' | 'count' | 'starts' | 'items' | 'strokes', number>;

const paintLeaves = defineTask<Job>('volume.raster', (job, { heap }) => (chunk) => {
  const { i32 } = heap;
  const end = Math.min(job.count, (chunk + 1) * LEAVES_A_CHUNK);
  for (let index = chunk * LEAVES_A_CHUNK; index < end; index++) {
    const leaf = i32[job.leaves / 4 + index] >>> 0;
    for (let item = i32[job.starts / 4 + index]; item < i32[job.starts / 4 + index + 1]; item++)
      paint(heap, job.strokes / 4 + STROKE.words * i32[job.items / 4 + item], leaf, job.components);
  }
});

function checkWork(f32: Float32Array, { address, count }: Records): void {
  let voxels = 0;
  for (let at = address / 4 + STROKE.radii, left = count; left > 0; left--, at += STROKE.words)
    voxels += (2 * f32[at] + 1) * (2 * f32[at + 1] + 1) * (2 * f32[at + 2] + 1);
  if (voxels <= LIMITS.rasterVoxels) return;
  throw new SpindriftError(
    `These writes cover more than ${formatCount(LIMITS.rasterVoxels)} voxels between them. ` +
      'Use a smaller radius or a larger voxel size.',
  );
}

/** Finds the leaves that each stroke reaches. */
function bin(tree: Tree, { address, count }: Records): { set: LeafSet; bins: Bins } {
  const { f32, i32 } = tree.heap;
  const [set, bins, accessor] = [new LeafSet(), new Bins(), new Accessor(tree)];
  const first = (at: number): number =>
    (f32[at + STROKE.radii] > 0
      ? Math.ceil(f32[at + STROKE.center] - f32[at + STROKE.radii])
      : Math.floor(f32[at + STROKE.center])) & -8;
  const last = (at: number): number =>
    f32[at + STROKE.radii] > 0
      ? f32[at + STROKE.center] + f32[at + STROKE.radii]
      : Math.ceil(f32[at + STROKE.center]);
  /** From the centre to a leaf along an axis, in radii, squared. */
  const gap = (at: number, origin: number): number => {
    const voxels = Math.max(0, origin - f32[at + STROKE.center], f32[at + STROKE.center] - origin - 7);
    return f32[at + STROKE.radii] > 0
      ? (voxels * voxels) / (f32[at + STROKE.radii] * f32[at + STROKE.radii])
      : 0;
  };
  for (let stroke = 0, at = address / 4; stroke < count; stroke++, at += STROKE.words) {
    for (let x = first(at); x <= last(at); x += 8) {
      for (let y = first(at + 1); y <= last(at + 1); y += 8) {
        for (let z = first(at + 2); z <= last(at + 2); z += 8) {
          if (gap(at, x) + gap(at + 1, y) + gap(at + 2, z) > 1 + 4 * RIM) continue;
          const mayWrite =
            i32[at + STROKE.creates] !== 0 ||
            accessor.seek(x, y, z).span === 1 ||
            accessor.active ||
            set.find(x, y, z) >= 0;
          if (mayWrite) bins.add(set.add(x, y, z), stroke);
        }
      }
      checkLeafCount(set.count);
    }
  }
  return { set, bins };
}

/** Applies records that `recordOf` laid out to a tree of floats, in place. */
export function raster(machine: Machine, tree: Tree, strokes: Records): void {
  checkWork(machine.heap.f32, strokes);
  const { set, bins } = bin(tree, strokes);
  withArena(machine.heap, (arena) => {
    const sorted = bins.sorted(set.count);
    const [leaves, starts, items] = [Uint32Array.from(set.touchIn(tree)), sorted.starts, sorted.items].map(
      (table) => arena.store(table),
    );
    const job = {
      components: tree.components,
      leaves,
      count: set.count,
      starts,
      items,
      strokes: strokes.address,
    };
    machine.run(paintLeaves, job, Math.ceil(set.count / LEAVES_A_CHUNK));
  });
}
