// What a voxel can hold, and how that is stored.
import type { Scalar } from '../../kernel/ir.ts';
import type { Heap } from '../../memory/heap.ts';

export type Storage = 'f32' | 'f64' | 'i32' | 'i64';

/**
 * A bool or a mask takes a whole word, 0 or 1, so that kernels treat every type alike. A matrix goes row by row. A string
 * is what `keepText` gives.
 */
export const VALUE_TYPES = {
  float: { storage: 'f32', components: 1 },
  double: { storage: 'f64', components: 1 },
  int32: { storage: 'i32', components: 1 },
  int64: { storage: 'i64', components: 1 },
  bool: { storage: 'i32', components: 1 },
  mask: { storage: 'i32', components: 1 },
  vec3f: { storage: 'f32', components: 3 },
  vec3d: { storage: 'f64', components: 3 },
  vec3i: { storage: 'i32', components: 3 },
  vec2f: { storage: 'f32', components: 2 },
  vec2d: { storage: 'f64', components: 2 },
  vec2i: { storage: 'i32', components: 2 },
  vec4f: { storage: 'f32', components: 4 },
  vec4d: { storage: 'f64', components: 4 },
  vec4i: { storage: 'i32', components: 4 },
  mat3f: { storage: 'f32', components: 9 },
  mat3d: { storage: 'f64', components: 9 },
  mat4f: { storage: 'f32', components: 16 },
  mat4d: { storage: 'f64', components: 16 },
  string: { storage: 'i32', components: 1 },
} as const satisfies Record<string, { storage: Storage; components: number }>;

export type ValueType = keyof typeof VALUE_TYPES;

export const MOST_COMPONENTS = 16;

/** Numbers and vectors of three, which the tools work on. The other types are for scripts. */
export function isPlainType(type: ValueType): boolean {
  return type !== 'string' && [1, 3].includes(VALUE_TYPES[type].components);
}

/** A scalar for each component. Those of an `int64` are read as bigints. */
export type VoxelValue = readonly Scalar[];

export const STORAGE_BYTES: Record<Storage, number> = { f32: 4, f64: 8, i32: 4, i64: 8 };

export type ValueArray = Float32Array | Float64Array | Int32Array | BigInt64Array;
export const STORAGE_ARRAYS = { f32: Float32Array, f64: Float64Array, i32: Int32Array, i64: BigInt64Array };

export function readScalar(heap: Heap, storage: Storage, address: number): Scalar {
  if (storage === 'f32') return heap.f32[address / 4];
  if (storage === 'f64') return heap.f64[address / 8];
  return storage === 'i32' ? heap.i32[address / 4] : heap.data.getBigInt64(address, true);
}

export function writeScalar(heap: Heap, storage: Storage, address: number, value: Scalar): void {
  if (storage === 'f32') heap.f32[address / 4] = Number(value);
  else if (storage === 'f64') heap.f64[address / 8] = Number(value);
  else if (storage === 'i32') heap.i32[address / 4] = Number(value);
  else heap.data.setBigInt64(address, typeof value === 'bigint' ? value : BigInt(Math.trunc(value)), true);
}

export function fillScalars(
  heap: Heap,
  storage: Storage,
  address: number,
  count: number,
  value: Scalar,
): void {
  if (storage === 'i64') return void new BigInt64Array(heap.u8.buffer, address, count).fill(BigInt(value));
  const first = address / STORAGE_BYTES[storage];
  heap[storage].fill(Number(value), first, first + count);
}
