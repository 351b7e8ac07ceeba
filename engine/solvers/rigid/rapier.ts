// The physics library. It is large, so it is loaded only for a graph that needs it.
import type * as Library from '@dimforge/rapier3d-simd-compat';

import { lazyLibrary } from '../../lazy-library.ts';
import type { Quaternion } from '../../math/quaternion.ts';
import type { Vector3 } from '../../math/vector.ts';

export const { load: loadRapier, get: rapier } = lazyLibrary('physics', async () => {
  const library = await import('@dimforge/rapier3d-simd-compat');
  await library.init();
  return library;
});

/**
 * Rapier builds a shape anew for each use, and fails on a hull that is too thin to have one. This builds it once,
 * for the collider that `use` gives it to, or gives nothing.
 */
export function withBuilt(
  shape: Library.Shape,
  use: (built: Library.Shape) => Library.Collider,
): Library.Collider | undefined {
  const raw = shape.intoRaw();
  if (!raw) return undefined;
  const collider = use(Object.create(shape, { intoRaw: { value: () => raw } }));
  // Rapier has freed what was built.
  collider.clearShapeCache();
  return collider;
}

export const toVector = ([x, y, z]: Readonly<Vector3>): Library.Vector => ({ x, y, z });
export const toRotation = ([x, y, z, w]: Readonly<Quaternion>): Library.Rotation => ({ x, y, z, w });
export const fromVector = ({ x, y, z }: Library.Vector): Vector3 => [x, y, z];
export const fromRotation = ({ x, y, z, w }: Library.Rotation): Quaternion => [x, y, z, w];
