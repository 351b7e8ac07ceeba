// The two passes of the mesher over blocks of 8³ cells, on the pool. The loops work on rows of bits along Z,
// so that the many rows which the surface does not cross cost next to nothing.
import { countBits } from '../../../math/bits.ts';
import type { Heap } from '../../../memory/heap.ts';
import { defineTask } from '../../../memory/tasks.ts';
import { Accessor } from '../../tree/accessor.ts';
import { Tree } from '../../tree/tree.ts';
import { cubeCases } from './cases.ts';

export const BLOCKS_A_CHUNK = 64;

/**
 * Words of a block's record. `sides` has 9 × 9 rows of 9 bits, for the voxels that are inside. For each of
 * 8 × 8 rows, `crossings` has a byte for each axis of the edges that the surface crosses, and `firsts` the
 * number within the block of the row's first vertex. The two counts become the numbers of its first of each.
 */
export const BLOCK = {
  origin: 0,
  vertices: 3,
  triangles: 4,
  neighbors: 5,
  sides: 13,
  crossings: 94,
  firsts: 158,
  words: 222,
};

export interface MeshJob {
  tree: number;
  /** A voxel is inside if its value less this, times `sign`, is below zero. */
  level: number;
  sign: number;
  blocks: number;
  count: number;
  positions: number;
  triangles: number;
}

/** Reads a block's 9³ voxels, which lie in it and in its seven upper neighbours. */
class Window {
  private readonly accessor: Accessor;
  readonly starts = new Int32Array(8);
  /** 0 for a tile, all of whose voxels are at one address. */
  readonly masks = new Int32Array(8);

  constructor(
    private readonly heap: Heap,
    tree: number,
  ) {
    this.accessor = new Accessor(new Tree(heap, tree));
  }

  moveTo(record: number): void {
    const { i32 } = this.heap;
    for (let part = 0; part < 8; part++) {
      const { address, span } = this.accessor.seek(
        i32[record] + 2 * (part & 4),
        i32[record + 1] + 4 * (part & 2),
        i32[record + 2] + 8 * (part & 1),
      );
      this.starts[part] = address / 4;
      this.masks[part] = span === 1 ? -1 : 0;
    }
  }

  at(x: number, y: number, z: number): number {
    const part = ((x >> 3) << 2) | ((y >> 3) << 1) | (z >> 3);
    return this.heap.f32[
      this.starts[part] + ((((x & 7) << 6) | ((y & 7) << 3) | (z & 7)) & this.masks[part])
    ];
  }
}

/** A bit for each of a row's eight cells that has corners on both sides. */
function mixedCells(a: number, b: number, c: number, d: number): number {
  const [any, all] = [a | b | c | d, a & b & c & d];
  return (any | (any >> 1)) & ~(all & (all >> 1)) & 255;
}

function caseAt(a: number, b: number, c: number, d: number, z: number): number {
  return ((a >> z) & 3) | (((b >> z) & 3) << 2) | (((c >> z) & 3) << 4) | (((d >> z) & 3) << 6);
}

function blockTask(
  name: string,
  prepare: (job: MeshJob, heap: Heap, window: Window) => (record: number) => void,
) {
  return defineTask<MeshJob>(name, (job, { heap }) => {
    const visit = prepare(job, heap, new Window(heap, job.tree));
    return (chunk) => {
      const end = Math.min(job.count, (chunk + 1) * BLOCKS_A_CHUNK);
      for (let block = chunk * BLOCKS_A_CHUNK; block < end; block++)
        visit(job.blocks / 4 + block * BLOCK.words);
    };
  });
}

export const surveyBlocks = blockTask(
  'mesher.survey',
  ({ level, sign }, { i32, f32 }, window) =>
    (record) => {
      const cases = cubeCases();
      const sides = record + BLOCK.sides;
      window.moveTo(record);
      for (let x = 0; x < 9; x++) {
        for (let y = 0; y < 9; y++) {
          const part = ((x >> 3) << 2) | ((y >> 3) << 1);
          const step = window.masks[part] & 1;
          let at = window.starts[part] + ((((x & 7) << 6) | ((y & 7) << 3)) & window.masks[part]);
          let bits = (window.at(x, y, 8) - level) * sign < 0 ? 256 : 0;
          for (let z = 0; z < 8; z++, at += step) bits |= Number((f32[at] - level) * sign < 0) << z;
          i32[sides + 9 * x + y] = bits;
        }
      }
      let vertices = 0;
      let corners = 0;
      for (let row = 0; row < 64; row++) {
        const at = sides + row + (row >> 3);
        const [a, b, c, d] = [i32[at], i32[at + 1], i32[at + 9], i32[at + 10]];
        const crossings = ((a ^ c) & 255) | (((a ^ b) & 255) << 8) | (((a ^ (a >> 1)) & 255) << 16);
        i32[record + BLOCK.crossings + row] = crossings;
        i32[record + BLOCK.firsts + row] = vertices;
        vertices += countBits(crossings);
        for (let left = mixedCells(a, b, c, d); left !== 0; left &= left - 1) {
          corners += cases[caseAt(a, b, c, d, 31 - Math.clz32(left & -left))].length;
        }
      }
      i32[record + BLOCK.vertices] = vertices;
      i32[record + BLOCK.triangles] = corners / 3;
    },
);

/** Keeps a vertex off a voxel's centre, where its triangles would have no area. */
const CLEARANCE = 1 / 1024;

export const meshBlocks = blockTask(
  'mesher.build',
  ({ level, blocks, positions, triangles }, { i32, f32 }, window) =>
    (record) => {
      const cases = cubeCases();
      let position = positions / 4 + 3 * i32[record + BLOCK.vertices];
      let corner = triangles / 4 + 3 * i32[record + BLOCK.triangles];
      window.moveTo(record);
      for (let row = 0; row < 64; row++) {
        const x = row >> 3;
        const y = row & 7;
        for (let left = i32[record + BLOCK.crossings + row]; left !== 0; left &= left - 1, position += 3) {
          const bit = 31 - Math.clz32(left & -left);
          const axis = bit >> 3;
          const z = bit & 7;
          const near = window.at(x, y, z);
          const share =
            (level - near) /
            (window.at(x + Number(axis === 0), y + Number(axis === 1), z + Number(axis === 2)) - near);
          f32[position] = i32[record] + x;
          f32[position + 1] = i32[record + 1] + y;
          f32[position + 2] = i32[record + 2] + z;
          f32[position + axis] += share > CLEARANCE ? Math.min(share, 1 - CLEARANCE) : CLEARANCE;
        }

        const at = record + BLOCK.sides + row + x;
        const [a, b, c, d] = [i32[at], i32[at + 1], i32[at + 9], i32[at + 10]];
        for (let left = mixedCells(a, b, c, d); left !== 0; left &= left - 1) {
          const z = 31 - Math.clz32(left & -left);
          const edges = cases[caseAt(a, b, c, d, z)];
          for (let index = 0; index < edges.length; index++) {
            const lower = (edges[index] / 3) | 0;
            const i = x + (lower >> 2);
            const j = y + ((lower >> 1) & 1);
            const k = z + (lower & 1);
            const block = i32[record + BLOCK.neighbors + (((i >> 3) << 2) | ((j >> 3) << 1) | (k >> 3))];
            const owner = blocks / 4 + block * BLOCK.words;
            const ownRow = ((i & 7) << 3) | (j & 7);
            const earlier =
              i32[owner + BLOCK.crossings + ownRow] & ((1 << (8 * (edges[index] - 3 * lower) + (k & 7))) - 1);
            i32[corner++] =
              block < 0
                ? -1
                : i32[owner + BLOCK.vertices] + i32[owner + BLOCK.firsts + ownRow] + countBits(earlier);
          }
        }
      }
    },
);
