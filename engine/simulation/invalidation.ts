import { CHANNELS } from '../particles/channels.ts';
import { isLook } from '../scene/scene.ts';
import { objectsUsedBy, structureOf, type Plan } from '../graph/compile/plan.ts';
import { isKeyed } from '../graph/document/types.ts';
import { frameTimeOf } from './step.ts';

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** All that matters from the first step on, apart from the nodes' numbers. */
function foundationOf({ graph, simulated, groups, stages }: Plan): unknown {
  const { fps, frames, substeps, seed } = graph.settings;
  // Where colours are read or written, the groups' own become part of the result.
  const readsColor = simulated.some(({ values }) => values.get('channel') === CHANNELS.color.name);
  const colors = (readsColor || stages.channels.has(CHANNELS.color.name)) && groups;
  return [fps, frames[0], substeps, seed, structureOf(graph, simulated), colors];
}

/** What the simulation can see of the scene at a moment. */
function objectsAt(plan: Plan, ids: readonly string[], frame: number): unknown {
  return ids.map((id) => {
    const { definition, values, worldFromLocal } = plan.scene.objectAt(id, frame)!;
    // Particles can take an object's colour.
    const seen = Object.entries(values).filter(([name]) => name === 'color' || !isLook(definition, name));
    return [id, definition.type, seen, worldFromLocal];
  });
}

/**
 * The first frame, up to `horizon`, that two plans may simulate differently: `Infinity` if there is none,
 * and `-Infinity` if they have nothing in common.
 */
export function firstAffectedFrame(before: Plan, after: Plan, horizon: number): number {
  if (!same(foundationOf(before), foundationOf(after))) return -Infinity;
  const { frames, substeps } = after.graph.settings;
  let first = Infinity;

  /** What is read between steps is compared at four points of each, since two cubics that agree there are one. */
  const compare = (read: (plan: Plan, frame: number) => unknown, isReadBetween: boolean): void => {
    const samples = isReadBetween ? 4 * substeps : substeps;
    for (let frame = frames[0]; frame <= horizon && frame < first; frame++) {
      for (let sample = isReadBetween ? -1 : 0; sample < samples; sample++) {
        const at = frameTimeOf(frame, sample, samples);
        if (!same(read(before, at), read(after, at))) first = frame;
      }
    }
  };

  const used = new Map([before, after].map((plan) => [plan, objectsUsedBy(plan, plan.simulated)]));
  const sourceOf = ({ graph }: Plan, ids: string[]): unknown => [
    graph.objects?.filter(({ id }) => ids.includes(id)),
    ids.length > 0 && graph.parameters,
  ];
  if (!same(sourceOf(before, used.get(before)!), sourceOf(after, used.get(after)!))) {
    compare((plan, at) => objectsAt(plan, used.get(plan)!, at), true);
  }
  for (const { key, values, sources, definition } of after.simulated) {
    for (const [port, value] of values) {
      if (definition.inputs[port].look || same(before.parameters.value(key, port), value)) continue;
      if (!isKeyed(value) || sources.has('time') || values.has('time')) return frames[0];
      compare((plan, at) => plan.parameters.sample(key, port, at), definition.role === 'generator');
    }
  }
  return first;
}
