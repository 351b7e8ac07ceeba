// Particles that take the place of an object, of its parts or of its vertices.
import type { Mesh } from '../geometry/mesh.ts';
import { unitMeshOf } from '../geometry/parts.ts';
import { transformPoint } from '../geometry/transform.ts';
import { inverse, rotate } from '../math/quaternion.ts';
import { scale, subtract, type Vector3 } from '../math/vector.ts';
import type { Step } from '../simulation/step.ts';
import { worldTurn } from './placement.ts';
import { meshNamed } from './solid.ts';

/** The components of those channels that it has. */
export type StandIn = Partial<
  Record<'position' | 'velocity' | 'alignment' | 'size' | 'scale' | 'color' | 'shape', ArrayLike<number>>
>;

/** One for each place: a mesh repeats a vertex wherever its normal or its UVs break. */
function distinctVertices({ positions }: Mesh): number[] {
  const firsts = new Map<string, number>();
  for (let at = 0; at < positions.length; at += 3) {
    const key = `${positions[at]} ${positions[at + 1]} ${positions[at + 2]}`;
    if (!firsts.has(key)) firsts.set(key, at);
  }
  return [...firsts.values()];
}

/** As the object is at the start of the step, which is when they are born. */
export function standInsFor(step: Step, id: string, mode: 'objects' | 'parts' | 'vertices'): StandIn[] {
  const [end, start] = [step.object(id), step.object(id, 0)];
  const moving = (local: Vector3): StandIn => {
    const position = transformPoint(start.worldFromLocal, local);
    return {
      position,
      velocity: scale(subtract(transformPoint(end.worldFromLocal, local), position), 1 / step.dt),
    };
  };
  const alignment = worldTurn(step.scene, start);
  if (!end.definition.mesh && mode !== 'vertices') return [{ ...moving([0, 0, 0]), alignment }];

  const mesh = meshNamed(step, id);
  const color = end.definition.surface?.(end.values).color;
  if (mode === 'vertices') {
    return distinctVertices(mesh).map((at) => ({
      ...moving([...mesh.positions.subarray(at, at + 3)] as Vector3),
      color: mesh.colors?.subarray(at, at + 3) ?? color,
    }));
  }
  const { x, y, z } = start.worldFromLocal;
  const stretch = [x, y, z].map((axis, index) => rotate(inverse(alignment), axis)[index]);
  const parts = mode === 'parts' && mesh.parts.length > 1 ? [...mesh.parts.keys()] : [undefined];
  return parts.map((part) => {
    const { center, size } = unitMeshOf(mesh, part);
    const shape = [step.shapeIndex({ kind: 'object', object: id, part })];
    return { ...moving(center), alignment, size: [size], scale: stretch, color, shape };
  });
}
