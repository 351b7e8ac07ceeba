import type { AssetRequest } from '../assets.ts';
import type { Plan } from '../graph/compile/plan.ts';
import { valueSampler } from '../scene/scene.ts';

/** The files that a frame's steps may read. */
export function filesNeeded(plan: Plan, frame: number): AssetRequest[] {
  const { scene, nodes } = plan;
  const ofObjects = plan.objects.flatMap((object) => scene.requestsOf(scene.objectAt(object, frame)!));
  const ofNodes = nodes.flatMap(({ definition, values }) => {
    if (!definition.assets) return [];
    const sampled = [...values].map(([name, value]) => [
      name,
      valueSampler(definition.inputs[name], value)(frame),
    ]);
    return definition.assets(Object.fromEntries(sampled), frame);
  });
  return [...ofObjects, ...ofNodes];
}
