// The names and numbers of OpenVDB's file format.
import { SpindriftError } from '../../problem.ts';
import type { ValueType } from '../../volume/tree/values.ts';

export const MAGIC = ' BDV\0\0\0\0';
export const VERSIONS = { oldest: 222, written: 224, newest: 225 };
export const UUID_BYTES = 36;

/** Bits of a grid's compression. With `activeMask`, a node's inactive values are saved apart from its active ones. */
export const COMPRESSION = { zip: 1, activeMask: 2, blosc: 4 };

/** What a node's inactive values are. Where there are two, a mask of bits picks the second. */
export const INACTIVE = {
  background: 0,
  negated: 1,
  one: 2,
  negatedOrBackground: 3,
  oneOrBackground: 4,
  two: 5,
  /** All values are saved, as if they were active. */
  many: 6,
};

export const TYPE_NAMES: Record<Exclude<ValueType, 'string'> | 'half' | 'points', string> = {
  float: 'Tree_float_5_4_3',
  double: 'Tree_double_5_4_3',
  int32: 'Tree_int32_5_4_3',
  int64: 'Tree_int64_5_4_3',
  bool: 'Tree_bool_5_4_3',
  mask: 'Tree_mask_5_4_3',
  vec3f: 'Tree_vec3s_5_4_3',
  vec3d: 'Tree_vec3d_5_4_3',
  vec3i: 'Tree_vec3i_5_4_3',
  vec2f: 'Tree_vec2s_5_4_3',
  vec2d: 'Tree_vec2d_5_4_3',
  vec2i: 'Tree_vec2i_5_4_3',
  vec4f: 'Tree_vec4s_5_4_3',
  vec4d: 'Tree_vec4d_5_4_3',
  vec4i: 'Tree_vec4i_5_4_3',
  mat3f: 'Tree_mat3s_5_4_3',
  mat3d: 'Tree_mat3d_5_4_3',
  mat4f: 'Tree_mat4s_5_4_3',
  mat4d: 'Tree_mat4d_5_4_3',
  half: 'Tree_half_5_4_3',
  points: 'Tree_ptdataidx32_5_4_3',
};

export const HALF_SUFFIX = '_HalfFloat';
export const HALF_KEY = 'is_saved_as_half_float';

/** A name that is empty or repeated is made unique by this and a number. */
export const NAME_SEPARATOR = '\x1e';

/** Runs `work`, and names a grid in what it refuses. */
export function inGrid<T>(name: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof SpindriftError)) throw error;
    const place = `grid ${JSON.stringify(name.slice(0, 100))}`;
    throw new SpindriftError(
      error.problems.map((problem) => ({ ...problem, message: `${place}: ${problem.message}` })),
    );
  }
}
