// The two passes of the mesher over blocks of 8³ cells, on the pool. The loops work on rows of bits along Z,
// so that the many rows which the surface does not cross cost next to nothing.
import type { Transform } from '../../../geometry/transform.ts';
import { countBits, lowestBit } from '../../../math/bits.ts';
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
  isCrossed: 222,
  words: 223,
};

export interface MeshJob {
  tree: number;
  /** A voxel is inside if its value less this, times `sign`, is below zero. */
  level: number;
  sign: number;
  blocks: number;
  /** The blocks to do. */
  first: number;
  end: number;
  /** The vertices are put in this space. */
  transform: Transform;
  /** Where the first block's vertices and triangles go. */
  positions: number;
  triangles: number;
  /** A word that is set if some block lacks a neighbour whose vertices it needs. Those corners are -1. */
  isTorn: number;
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
      const first = job.first + chunk * BLOCKS_A_CHUNK;
      for (let block = first; block < Math.min(job.end, first + BLOCKS_A_CHUNK); block++)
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
        const a = i32[at];
        const b = i32[at + 1];
        const c = i32[at + 9];
        const d = i32[at + 10];
        const crossings = ((a ^ c) & 255) | (((a ^ b) & 255) << 8) | (((a ^ (a >> 1)) & 255) << 16);
        i32[record + BLOCK.crossings + row] = crossings;
        i32[record + BLOCK.firsts + row] = vertices;
        vertices += countBits(crossings);
        for (let left = mixedCells(a, b, c, d); left !== 0; left &= left - 1) {
          corners += cases[caseAt(a, b, c, d, lowestBit(left))].length;
        }
      }
      i32[record + BLOCK.vertices] = vertices;
      i32[record + BLOCK.triangles] = corners / 3;
      i32[record + BLOCK.isCrossed] = Number(corners > 0);
    },
);

/** Keeps a vertex off a voxel's centre, where its triangles would have no area. */
const CLEARANCE = 1 / 1024;

/** In a table with the vertex on each edge from a window's voxels: three for each, with Z running fastest. */
const placeOf = (x: number, y: number, z: number, axis: number): number => 3 * (81 * x + 9 * y + z) + axis;

/** Fills in that table for the edges that start in a block's upper neighbours. */
function listOthers(i32: Int32Array, blocks: number, record: number, vertices: Int32Array): void {
  for (let row = 0; row < 81; row++) {
    const x = (row / 9) | 0;
    const y = row - 9 * x;
    const ownRow = ((x & 7) << 3) | (y & 7);
    for (let beyond = x < 8 && y < 8 ? 1 : 0; beyond < 2; beyond++) {
      const block = i32[record + BLOCK.neighbors + (((x >> 3) << 2) | ((y >> 3) << 1) | beyond)];
      const start = placeOf(x, y, 8 * beyond, 0);
      if (block < 0) {
        for (let at = start; at < start + (beyond ? 3 : 24); at++) vertices[at] = -1;
        continue;
      }
      const owner = blocks / 4 + block * BLOCK.words;
      const crossings = i32[owner + BLOCK.crossings + ownRow];
      const first = i32[owner + BLOCK.vertices] + i32[owner + BLOCK.firsts + ownRow];
      for (let left = beyond ? crossings & 0x10101 : crossings; left !== 0; left &= left - 1) {
        const bit = lowestBit(left);
        vertices[start + 3 * (bit & 7) + (bit >> 3)] = first + countBits(crossings & ((1 << bit) - 1));
      }
    }
  }
}

export const meshBlocks = blockTask('mesher.build', (job, { i32, f32 }, window) => {
  const { level, blocks, isTorn } = job;
  const start = blocks / 4 + job.first * BLOCK.words;
  const positions = (job.positions >>> 2) - 3 * i32[start + BLOCK.vertices];
  const triangles = (job.triangles >>> 2) - 3 * i32[start + BLOCK.triangles];
  const matrix = Float64Array.from(
    [job.transform.x, job.transform.y, job.transform.z, job.transform.origin].flat(),
  );
  const [vertices, index] = [new Int32Array(placeOf(9, 0, 0, 0)), new Float32Array(3)];
  const offsets = cubeCases().map((edges) =>
    Int32Array.from(edges, (edge) => {
      const lower = Math.floor(edge / 3);
      return placeOf(lower >> 2, (lower >> 1) & 1, lower & 1, edge % 3);
    }),
  );

  const placeVertices = (record: number): void => {
    let vertex = i32[record + BLOCK.vertices];
    for (let row = 0; row < 64; row++) {
      const x = row >> 3;
      const y = row & 7;
      for (let left = i32[record + BLOCK.crossings + row]; left !== 0; left &= left - 1, vertex++) {
        const bit = lowestBit(left);
        const axis = bit >> 3;
        const z = bit & 7;
        const near = window.at(x, y, z);
        const far = window.at(x + ((1 >> axis) & 1), y + (axis & 1), z + (axis >> 1));
        const share = (level - near) / (far - near);
        vertices[placeOf(x, y, z, axis)] = vertex;
        index[0] = i32[record] + x;
        index[1] = i32[record + 1] + y;
        index[2] = i32[record + 2] + z;
        index[axis] += share > CLEARANCE ? Math.min(share, 1 - CLEARANCE) : CLEARANCE;
        for (let part = 0; part < 3; part++)
          f32[positions + 3 * vertex + part] =
            matrix[part] * index[0] +
            matrix[3 + part] * index[1] +
            matrix[6 + part] * index[2] +
            matrix[9 + part];
      }
    }
  };

  const joinVertices = (record: number): void => {
    let corner = triangles + 3 * i32[record + BLOCK.triangles];
    let all = 0;
    for (let row = 0; row < 64; row++) {
      const at = record + BLOCK.sides + row + (row >> 3);
      const a = i32[at];
      const b = i32[at + 1];
      const c = i32[at + 9];
      const d = i32[at + 10];
      for (let left = mixedCells(a, b, c, d); left !== 0; left &= left - 1) {
        const z = lowestBit(left);
        const cell = placeOf(row >> 3, row & 7, z, 0);
        const edges = offsets[caseAt(a, b, c, d, z)];
        for (let edge = 0; edge < edges.length; edge++) all |= i32[corner++] = vertices[cell + edges[edge]];
      }
    }
    if (all < 0) i32[isTorn / 4] = 1;
  };

  return (record) => {
    if (i32[record + BLOCK.isCrossed] === 0) return;
    window.moveTo(record);
    placeVertices(record);
    listOthers(i32, blocks, record, vertices);
    joinVertices(record);
  };
});
