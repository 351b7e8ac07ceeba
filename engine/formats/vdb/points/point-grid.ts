// OpenVDB's points. They are sorted by leaf and voxel, and keep the form that a file gave them, so that
// writing them again changes nothing.
import { lowestBit } from '../../../math/bits.ts';
import type { GridDescription, Metadatum } from '../../../volume/grid.ts';
import { LEAF } from '../../../volume/tree/layout.ts';
import type { IndexBox } from '../../../volume/tree/survey.ts';
import { LEAF_MASK_BYTES } from '../encoding.ts';

export interface PointAttribute {
  name: string;
  /** OpenVDB's names, such as `vec3s` and `fxpt16`. */
  type: string;
  codec: string;
  /** Values for each point. */
  stride: number;
  /** Bits such as "hidden". */
  flags: number;
  /** Every point's values, still in the codec. */
  bytes: Uint8Array;
}

/** Values that belong to each leaf. A file does not say which of them are whose, so no point has any. */
export interface LeafAttribute extends Omit<PointAttribute, 'stride' | 'bytes'> {
  /** For each leaf: how many values it has, and those in the codec, or one that stands for all. */
  arrays: { count: number; bytes: Uint8Array }[];
}

export interface Points {
  count: number;
  /** For each leaf: its first voxel, a bit for each active voxel, and how many points it has. */
  origins: Int32Array;
  masks: Uint8Array;
  counts: Int32Array;
  /** For each point: which of its leaf's voxels it is in. The attribute `P` is its place from that voxel's centre. */
  entries: Uint16Array;
  attributes: PointAttribute[];
  /** For each group: its bit, counting through the attributes of the codec `grp` in order. */
  groups: Map<string, number>;
  /** This holds the texts that the attributes of the codec `str` are numbers for. */
  metadata: Map<string, Metadatum>;
  /** Attributes that are not among the others, because they have no fixed number of values for a point. */
  omitted: string[];
  /** Their values, until points are moved or deleted. */
  ofLeaves?: LeafAttribute[];
}

export interface PointGrid extends GridDescription {
  readonly points: Points;
}

/** Bits of an array's flags, and of how it is saved. */
export const CONSTANT_STRIDE = 8;
export const SAVED = { strided: 1, uniform: 2, paged: 8 };

/** An array's length in the file counts two bytes of flags, and its count of points. */
export const ARRAY_HEAD_BYTES = 6;

/** In place of a length, for a leaf's voxel offsets. */
export const NOT_PACKED = 0xffff;

/** The leaves are gone through this many times, and twice more for each attribute. */
export const FIXED_PASSES = 4;

/** The voxel that is an entry of a leaf. */
export function voxelAlong({ origins }: Points, leaf: number, entry: number, axis: number): number {
  return origins[3 * leaf + axis] + ((entry >> (LEAF.log2 * (2 - axis))) & (LEAF.span - 1));
}

export function surveyPoints(points: Points): { active: number; box?: IndexBox } {
  const box: IndexBox = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  let active = 0;
  points.masks.forEach((row, at) => {
    for (let bits = row; bits !== 0; bits &= bits - 1, active++) {
      for (let axis = 0; axis < 3; axis++) {
        const place = voxelAlong(
          points,
          Math.floor(at / LEAF_MASK_BYTES),
          8 * (at % LEAF_MASK_BYTES) + lowestBit(bits),
          axis,
        );
        box.min[axis] = Math.min(box.min[axis], place);
        box.max[axis] = Math.max(box.max[axis], place);
      }
    }
  });
  return { active, box: active > 0 ? box : undefined };
}
