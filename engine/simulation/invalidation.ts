import { structureOf, type Plan } from '../graph/compile/plan.ts';
import { isKeyed } from '../graph/document/types.ts';
import { frameTimeOf } from './step.ts';

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** All that matters from the first step on, apart from the nodes' numbers. */
function foundationOf({ graph, simulated, groups, stages }: Plan): unknown {
  const { fps, frames, substeps, seed } = graph.settings;
  return [fps, frames[0], substeps, seed, structureOf(graph, simulated), stages.usesColor && groups];
}

/**
 * The first frame, up to `horizon`, that two plans may simulate differently: `Infinity` if there is none,
 * and `-Infinity` if they have nothing in common.
 */
export function firstAffectedFrame(before: Plan, after: Plan, horizon: number): number {
  if (!same(foundationOf(before), foundationOf(after))) return -Infinity;
  const { frames, substeps } = after.graph.settings;
  let first = Infinity;
  for (const { key, values, sources, definition } of after.simulated) {
    for (const [port, value] of values) {
      if (same(before.parameters.value(key, port), value)) continue;
      if (!isKeyed(value) || sources.has('time') || values.has('time')) return frames[0];
      // A generator reads its keys between steps too. Two cubics that agree at four points are the same.
      const samples = definition.role === 'generator' ? 4 * substeps : substeps;
      for (let frame = frames[0]; frame <= horizon && frame < first; frame++) {
        for (let sample = samples > substeps ? -1 : 0; sample < samples; sample++) {
          const at = frameTimeOf(frame, sample, samples);
          if (!same(before.parameters.sample(key, port, at), after.parameters.sample(key, port, at)))
            first = frame;
        }
      }
    }
  }
  return first;
}
