import type { Value } from '../../kernel/value.ts';
import { Particle, partsOf } from '../../particles/particle.ts';
import type { Inputs, NodeDefinition, Outputs } from '../declare/node.ts';
import { PART_TYPES, signalFrom, type NumericSignal, type NumericType } from '../declare/signals.ts';

/** The inputs that an operator passes on under the same name, whether it is on or not. */
export const PASSED_ON = ['particle', 'voxel'] as const;

/** What must hold for a node to act: its ON, and that the particles which it needs are there. */
function conditionOf(definition: NodeDefinition, inputs: Inputs): Value | undefined {
  const needed = Object.entries(inputs).flatMap(([name, signal]) =>
    signal instanceof Particle && (name === 'particle' || definition.inputs[name].required)
      ? [signal.exists]
      : [],
  );
  const open = [inputs.on as Value, ...needed].filter((condition) => condition.known !== 1);
  return open.length === 0 ? undefined : open.reduce((a, b) => a.and(b));
}

/** Lowers a node under its condition. Where that fails, its numbers are zero and its events do not happen. */
export function gate(
  definition: NodeDefinition,
  inputs: Inputs,
  act: () => Partial<Outputs>,
): Partial<Outputs> {
  const condition = conditionOf(definition, inputs);
  if (!condition) return act();
  const { kernel } = condition;
  const ports = Object.entries(definition.outputs)
    .filter(
      ([name, { kind = 'element' }]) => kind === 'element' && !PASSED_ON.some((passed) => passed === name),
    )
    .map(([name, port]) => {
      const type = port.type as NumericType | 'particle';
      // The fourth part is a rotation's W, so that none is the identity.
      const zeros = PART_TYPES[type === 'particle' ? 'bool' : type].map((part, index) =>
        kernel.constant(part, index === 3),
      );
      return { name, type, cells: zeros.map((zero) => kernel.cell(zero)) };
    });
  kernel.when(condition, () => {
    const outputs = act();
    for (const { name, cells } of ports) {
      const signal = outputs[name];
      if (!signal) continue;
      const parts = signal instanceof Particle ? [signal.exists] : partsOf(signal as NumericSignal);
      cells.forEach((cell, index) => cell.set(parts[index]));
    }
  });
  return Object.fromEntries(
    ports.map(({ name, type, cells }) => {
      const parts = cells.map((cell) => cell.get());
      return [
        name,
        type === 'particle' ? (inputs.particle as Particle).onlyIf(parts[0]) : signalFrom(type, parts),
      ];
    }),
  );
}
