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

export const toVector = ([x, y, z]: Readonly<Vector3>): Library.Vector => ({ x, y, z });
export const toRotation = ([x, y, z, w]: Readonly<Quaternion>): Library.Rotation => ({ x, y, z, w });
export const fromVector = ({ x, y, z }: Library.Vector): Vector3 => [x, y, z];
export const fromRotation = ({ x, y, z, w }: Library.Rotation): Quaternion => [x, y, z, w];
