import { valueSampler } from '../../scene/scene.ts';
import { identityOf } from '../../simulation/results.ts';
import type { Step } from '../../simulation/step.ts';
import { payloadAt } from './totals.ts';
import type { FlatNode } from './flatten.ts';

/** All that a node can see in a step apart from the numbers in its inputs: fields, groups, objects and files. */
export function surroundingsOf({ key }: FlatNode, step: Step): unknown {
  // The node that was compiled may be that of an earlier plan, with other values.
  const { definition, values, sources, seedName } = step.parameters.node(key);
  const inputs = [...values].map(([name, value]) => {
    const { type } = definition.inputs[name];
    if (type === 'group') return step.groups(value as string).map(({ revision, color }) => [revision, color]);
    if (type !== 'object' && type !== 'objects')
      return type === 'curve' || type === 'gradient' ? value : undefined;
    return step.scene.withDependencies([value].flat() as string[]).map((id) => {
      const [start, end] = [step.object(id, 0), step.object(id)];
      return [
        end.definition.type,
        end.values,
        start.worldFromLocal,
        step.scene.requestsOf(end).map(({ path }) => path),
      ];
    });
  });
  const payloads = [...sources.values()].map((source) => {
    const payload = payloadAt(source, step);
    return payload && identityOf(payload);
  });
  const sampled = () =>
    [...values].map(([name, value]) => [name, valueSampler(definition.inputs[name], value)(step.frame)]);
  const files = definition.assets?.(Object.fromEntries(sampled()), step.frame).map(({ path }) => path);
  const { seed, fps, substeps } = step.settings;
  return [definition.type, seedName, seed, fps, substeps, inputs, payloads, files];
}
