// Values as a program sees them.
import type { Vector3 } from '../../engine/math/vector.ts';
import type { Heap } from '../../engine/memory/heap.ts';
import { keepText, textAt } from '../../engine/memory/texts.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { VALUE_TYPES, type ValueType, type VoxelValue } from '../../engine/volume/tree/values.ts';

/** A matrix goes row by row. */
interface Values extends Record<
  `${'vec2' | 'vec4'}${'f' | 'd' | 'i'}` | `${'mat3' | 'mat4'}${'f' | 'd'}`,
  number[]
> {
  float: number;
  double: number;
  int32: number;
  int64: bigint;
  bool: boolean;
  mask: boolean;
  vec3f: Vector3;
  vec3d: Vector3;
  vec3i: Vector3;
  string: string;
}

export type GridValue<Type extends ValueType = ValueType> = Values[Type];

export function fromStored<Type extends ValueType>(
  heap: Heap,
  type: Type,
  value: VoxelValue,
): GridValue<Type> {
  if (type === 'string') return textAt(heap, Number(value[0])) as GridValue<Type>;
  if (type === 'bool' || type === 'mask') return (value[0] !== 0) as GridValue<Type>;
  return (value.length === 1 ? value[0] : value) as GridValue<Type>;
}

export function toStored(heap: Heap, type: ValueType, value: GridValue): VoxelValue {
  if (type === 'string' && typeof value === 'string') return [keepText(heap, value)];
  if (type === 'bool' || type === 'mask') return [value ? 1 : 0];
  const parts: readonly unknown[] = typeof value === 'object' ? Array.from(value) : [value];
  const fits = (part: unknown): boolean =>
    type === 'int64' ? typeof part === 'bigint' || Number.isInteger(part) : typeof part === 'number';
  if (type === 'string' || parts.length !== VALUE_TYPES[type].components || !parts.every(fits))
    throw new SpindriftError(`A grid of type ${type} cannot hold ${String(value)}.`);
  return type === 'int64' ? [BigInt(parts[0] as number | bigint)] : (parts as VoxelValue);
}
