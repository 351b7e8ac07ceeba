// Unwired inputs as kernel values. Numbers are uniforms, so that changing one compiles nothing.
import { Curve, packCurves } from '../../kernel/library/curve.ts';
import { Rotation } from '../../kernel/library/rotation.ts';
import { Vector } from '../../kernel/library/vector.ts';
import { Value } from '../../kernel/value.ts';
import type { Inputs } from '../declare/node.ts';
import { signalTypeOf, type InputPort } from '../declare/ports.ts';
import { mapSignal, PART_TYPES, signalFrom, type NumericType, type Signal } from '../declare/signals.ts';
import { isKeyed, type Key, type Keyed, type KeyValue, type PlainValue } from '../document/types.ts';
import { numbersOf, segmentsOfKeys, valueAt } from '../values.ts';
import type { FlatNode } from './flatten.ts';
import type { RuleBuilder } from './rule-builder.ts';

const isName = (port: InputPort): boolean => signalTypeOf(port) === undefined;

/** Whether a value is built into the kernel. A switch is, so that the branch not taken costs nothing. */
export function isCompiledIn(port: InputPort, value: PlainValue | Keyed): boolean {
  return isName(port) || (!isKeyed(value) && (port.type === 'bool' || port.type === 'choice'));
}

/** Whether a node may read its keys at times other than the end of the step. A generator does, for each birth. */
export function readsKeysInKernel({ definition, sources, values }: FlatNode): boolean {
  return definition.role === 'generator' || sources.has('time') || values.has('time');
}

/** The inputs of a node that are names and modes. */
export function namesOf({ definition, values }: FlatNode): Inputs {
  const names = [...values].filter(([name]) => isName(definition.inputs[name]));
  return Object.fromEntries(
    names.map(([name, value]) => [name, valueAt(definition.inputs[name], value, 0)]),
  ) as Inputs;
}

function curveOf(rule: RuleBuilder, key: string, name: string, port: InputPort): Curve {
  return new Curve(
    rule.uniform('i32', (step) => {
      const value = step.parameters.value(key, name);
      const keys = isKeyed(value) ? value.keys : (value as Key[]);
      return step.arena.store(packCurves(segmentsOfKeys(port, keys)));
    }),
  );
}

/** A value that is not a name. With `localTime`, in seconds, keys are read in the kernel for each element. */
export function lowerParameter(rule: RuleBuilder, node: FlatNode, name: string, localTime?: Value): Signal {
  const { key } = node;
  const port = node.definition.inputs[name];
  const value = node.values.get(name)!;
  const type = signalTypeOf(port) as NumericType;
  if (type === 'curve' || type === 'gradient') return curveOf(rule, key, name, port);
  const types = PART_TYPES[type === 'rotation' ? 'vector' : type];
  if (isCompiledIn(port, value)) return rule.kernel.constant(types[0], numbersOf(port, value as KeyValue)[0]);

  let parts: Value[];
  if (localTime && isKeyed(value) && !port.unwired) {
    // A hair past the frame, so that rounding does not put a whole frame just before its own step key.
    const frame = localTime.multiply(rule.uniform('f32', (step) => step.settings.fps));
    const sampled = curveOf(rule, key, name, port).sampleVector(frame.add(frame.abs().multiply(2 ** -22)));
    parts = types.map((part, index) =>
      (part === 'i32' ? sampled.x.nearest() : sampled.parts[index]).to(part),
    );
  } else {
    parts = rule.uniforms(types, (step) => step.parameters.sample(key, name, step.frameTime));
  }
  return type === 'rotation' ? Rotation.fromEuler(Vector.from(parts)) : signalFrom(type, parts);
}

/** Keeps a wired value within its port's range. */
export function clampToPort(signal: Signal, port: InputPort): Signal {
  if (!(signal instanceof Value || signal instanceof Vector) || port.type === 'bool') return signal;
  const [min, max] = port.options ? [0, port.options.length - 1] : [port.min, port.max];
  return mapSignal(signal, (part) => {
    const raised = min === undefined ? part : part.like(min).max(part);
    return max === undefined ? raised : raised.min(max);
  });
}
