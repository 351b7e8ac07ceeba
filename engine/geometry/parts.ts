import { extractPart } from './combine.ts';
import { boundsOf } from './measure.ts';
import type { Mesh } from './mesh.ts';
import type { Vector3 } from '../math/vector.ts';

/** A mesh as a particle's shape, and what was taken off it to make it one. */
export interface UnitMesh {
  /** Centred on its bounds, whose longest side is 1. */
  mesh: Mesh;
  center: Vector3;
  size: number;
}

const made = new WeakMap<Mesh, Map<number | undefined, UnitMesh>>();

/** Of a whole mesh, or of one of its parts. The same arguments give the same object. */
export function unitMeshOf(whole: Mesh, part?: number): UnitMesh {
  const known = made.get(whole) ?? new Map<number | undefined, UnitMesh>();
  made.set(whole, known);
  if (!known.has(part)) {
    const chosen = part === undefined ? undefined : whole.parts[part];
    const mesh = chosen ? extractPart(whole, chosen.name, chosen.firstTriangle, chosen.triangleCount) : whole;
    const { min, max } = boundsOf(mesh.positions) ?? { min: [0, 0, 0], max: [0, 0, 0] };
    const center = min.map((low, axis) => (low + max[axis]) / 2) as Vector3;
    const size = Math.max(...min.map((low, axis) => max[axis] - low)) || 1;
    const positions = mesh.positions.map((value, at) => (value - center[at % 3]) / size);
    known.set(part, { mesh: { ...mesh, positions }, center, size });
  }
  return known.get(part)!;
}
