// For showing a scene, where a file may be late or bad. The simulation is what reports the cause.
import { SpindriftError } from '../problem.ts';
import type { SceneMap } from './define.ts';
import type { ObjectState, Scene } from './scene.ts';

export function whenLoaded<T>(scene: Scene, state: ObjectState, read: () => T): T | undefined {
  if (!scene.requestsOf(state).every((request) => scene.assets.has(request))) return undefined;
  try {
    return read();
  } catch (error) {
    if (error instanceof SpindriftError) return undefined;
    throw error;
  }
}

export function shownMap(scene: Scene, state: ObjectState): SceneMap | undefined {
  return whenLoaded(scene, state, () => state.definition.map?.(state.values, scene.assets, state.frame));
}
