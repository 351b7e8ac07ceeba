// The transfer that makes one leaf of a level set, and of each grid that takes its values from the closest point.
import type { Arena } from '../../memory/heap.ts';
import { STAMP } from '../transfer/stamps.ts';
import { WHOLE_LEAF, type LeafBox, type TargetLeaf } from '../transfer/target-leaf.ts';
import { defineTransfer, type LeafResults } from '../transfer/transfer.ts';
import { LEAF, NODE } from '../tree/layout.ts';
import { blendSmooth, CALL, PLANE, stamping, takeRoots, writeBand, type SurfaceMethod } from './stamping.ts';

/** Lengths are in voxels. */
export interface SurfaceScheme {
  method: SurfaceMethod;
  halfWidth: number;
  /** How far beyond its box a stamp is drawn. */
  margin: number;
  /** The most that a true distance can be of the one that a stamp gives. */
  shortfall: number;
  meanRadius: number;
  /** Of all the balls, if they have the same. */
  radius?: number;
  voxelSize: number;
  /** For each target after the level set, the address of each of its columns. */
  channels: number[][];
}

/** Among dense points hardly a voxel is farther from the surface than this, so stamps need reach no farther. */
const NEAR = 0.4;

/** How many balls a voxel is in, on average, where points count as dense. */
const DENSE = 2;

class LeafSurface {
  private readonly call: number;
  private readonly planes: number;
  private readonly distances: Float32Array;
  /** What stamps are drawn on: the distances, or their squares. */
  private readonly canvas: Float32Array;
  private readonly takeRoots?: (first: number, end: number) => void;
  private readonly stamp: () => void;
  private readonly blend: (first: number, end: number) => void;
  private readonly writeBand: (first: number, end: number) => void;
  private readonly unsettled = new Int32Array(6);

  constructor(
    private readonly scheme: SurfaceScheme,
    private readonly arena: Arena,
  ) {
    this.call = arena.allocate(4 * CALL.words);
    this.planes = arena.allocate(4 * LEAF.entries * PLANE.count);
    this.distances = arena.heap.floats(this.planes, LEAF.entries);
    const { method, radius, halfWidth, voxelSize } = scheme;
    const findsClosest = scheme.channels.length > 0;
    const keepsSquares = method === 'spheres' && radius !== undefined && !findsClosest;
    const canvas = keepsSquares ? arena.allocate(4 * LEAF.entries) : this.planes;
    this.canvas = arena.heap.floats(canvas, LEAF.entries);
    if (keepsSquares)
      this.takeRoots = takeRoots.bind({ squares: canvas, planes: this.planes, radius }, arena);
    const job = {
      call: this.call,
      planes: this.planes,
      halfWidth,
      voxelSize,
      background: halfWidth * voxelSize,
    };
    this.stamp = stamping({ method, findsClosest, keepsSquares }).bind({ ...job, planes: canvas }, arena);
    this.blend = blendSmooth.bind(job, arena);
    this.writeBand = writeBand.bind(job, arena);
  }

  fill(leaf: TargetLeaf, results: LeafResults): void {
    this.canvas.fill(Infinity);
    if (this.scheme.method === 'smooth') this.drawSmooth(leaf);
    else this.drawLeast(leaf);
    this.write(results);
  }

  private draw(leaf: TargetLeaf, margin: number, box: LeafBox): void {
    const { f32, i32 } = this.arena.heap;
    const call = this.call >>> 2;
    i32[call + CALL.list] = leaf.list;
    i32[call + CALL.count] = leaf.gather(margin, box);
    f32[call + CALL.margin] = margin;
    f32.set(leaf.origin, call + CALL.origin);
    f32.set(box, call + CALL.box);
    this.stamp();
    this.takeRoots?.(0, LEAF.entries);
  }

  /** Where points are dense it draws only their cores, and then as much of their bands as the gaps left need. */
  private drawLeast(leaf: TargetLeaf): void {
    const { margin, shortfall, meanRadius: radius } = this.scheme;
    const nearMargin = Math.min(margin, NEAR * shortfall);
    const share = radius / (8 + 16 * Math.ceil((radius + margin) / 8));
    if (leaf.candidates * (4 / 3) * Math.PI * share * share * share < DENSE)
      return this.draw(leaf, margin, WHOLE_LEAF);
    this.draw(leaf, nearMargin, WHOLE_LEAF);
    const farthest = this.findUnsettled();
    if (farthest > NEAR) this.draw(leaf, Math.min(margin, farthest * shortfall), this.unsettled);
  }

  /** Leaves the box around the voxels that are not near in `unsettled`, and gives the greatest of their distances. */
  private findUnsettled(): number {
    const { distances, unsettled } = this;
    unsettled.fill(7, 0, 3).fill(0, 3);
    let farthest = NEAR;
    for (let entry = 0; entry < LEAF.entries; entry++) {
      if (distances[entry] <= NEAR) continue;
      farthest = Math.max(farthest, distances[entry]);
      for (let axis = 0; axis < 3; axis++) {
        const place = (entry >> (6 - 3 * axis)) & 7;
        if (place < unsettled[axis]) unsettled[axis] = place;
        if (place > unsettled[axis + 3]) unsettled[axis + 3] = place;
      }
    }
    return farthest;
  }

  private drawSmooth(leaf: TargetLeaf): void {
    this.arena.heap.floats(this.planes, PLANE.count * LEAF.entries).fill(0, PLANE.weight * LEAF.entries);
    this.draw(leaf, 0, WHOLE_LEAF);
    this.blend(0, LEAF.entries);
  }

  private write(results: LeafResults): void {
    const { distances, scheme } = this;
    const { halfWidth } = scheme;
    const [isInside, isOutside] = [distances[0] <= -halfWidth, distances[0] >= halfWidth];
    let alike = 0;
    while (isInside ? distances[alike] <= -halfWidth : isOutside && distances[alike] >= halfWidth) alike++;
    if (alike === LEAF.entries) return isInside ? results.markInside(0) : undefined;

    const node = results.makeLeaf(0);
    this.arena.heap.i32[(this.call >>> 2) + CALL.leaf] = node;
    this.writeBand(0, LEAF.entries);
    scheme.channels.forEach((columns, channel) =>
      this.writeChannel(columns, results.makeLeaf(channel + 1), node),
    );
  }

  /** Copies bits, so it serves whole numbers and floats alike. */
  private writeChannel(columns: readonly number[], node: number, surface: number): void {
    const { i32, u8 } = this.arena.heap;
    u8.copyWithin(node + NODE.mask, surface + NODE.mask, surface + LEAF.children);
    const closest = (this.planes >>> 2) + PLANE.closest * LEAF.entries;
    for (let entry = 0; entry < LEAF.entries; entry++) {
      const isActive = (u8[node + NODE.mask + (entry >> 3)] >> (entry & 7)) & 1;
      const point = isActive ? i32[(i32[closest + entry] >>> 2) + STAMP.point] : -1;
      for (let part = 0; part < columns.length; part++)
        i32[((node + LEAF.values) >>> 2) + part * LEAF.entries + entry] = isActive
          ? i32[(columns[part] >>> 2) + point]
          : 0;
    }
  }
}

export const transferSurface = defineTransfer<SurfaceScheme>('surfacing.stamp', (scheme, arena) => {
  const surface = new LeafSurface(scheme, arena);
  return (leaf, results) => surface.fill(leaf, results);
});
