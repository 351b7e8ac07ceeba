// The values that a graph exposes by name.
import { isKeyable, own, type InputPort } from '../../../engine/graph/declare/ports.ts';
import type { Registry } from '../../../engine/graph/declare/registry.ts';
import {
  isKeyed,
  isParameterLink,
  ROOT_GROUP,
  type Graph,
  type Parameter,
  type ParameterType,
  type PlainValue,
} from '../../../engine/graph/document/types.ts';
import { parameterTypeFor, portOfParameter, valueAt, valueFault } from '../../../engine/graph/values.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { clamp } from '../ui/scale.ts';
import { checkName, nameFault } from './names.ts';
import { freeId } from './network.ts';
import { followLink, readSlot, writeSlot, type Slot } from './params.ts';
import { parameterUsers } from './references.ts';

const BLANKS: Record<ParameterType, PlainValue> = {
  bool: false,
  int: 0,
  scalar: 0,
  vector: [0, 0, 0],
  color: '#ffffff',
  rotation: [0, 0, 0],
  curve: [
    [0, 0],
    [1, 1],
  ],
  gradient: [
    [0, '#000000'],
    [1, '#ffffff'],
  ],
  text: '',
  path: '',
};

/** A draft cannot go through `structuredClone`, and a value must not stand in two places of one. */
function copyOf<Value>(value: Value): Value {
  return JSON.parse(JSON.stringify(value));
}

/** Something for an input that has no default to start from. */
export function blankValue(port: InputPort): PlainValue {
  if (port.type === 'objects') return [];
  if (port.type === 'group') return ROOT_GROUP;
  if (port.type === 'choice') return port.options![0];
  const blank = BLANKS[parameterTypeFor(port) ?? 'text'];
  if (typeof blank !== 'number') return copyOf(blank);
  // A size or a life span of zero would make the effect vanish.
  const start = port.softMax === undefined ? blank : Math.min(1, port.softMax / 4);
  return clamp(port.type === 'int' ? Math.ceil(start) : start, port.min, port.max);
}

export function addParameter(graph: Graph, type: ParameterType): string {
  const name = freeId(type, Object.keys(graph.parameters));
  graph.parameters[name] = { type, value: copyOf(BLANKS[type]) };
  return name;
}

/** Moves an input's value, with its keys, into a new parameter. Gives the parameter's name. */
export function exposeAsParameter(graph: Graph, slot: Slot, port: InputPort): string {
  const type = parameterTypeFor(port)!;
  const given = readSlot(graph, slot) ?? port.default ?? blankValue(port);
  if (isParameterLink(given) || valueFault(port, given)) {
    throw new SpindriftError('Give it a value of its own first.');
  }
  if (isKeyed(given) && !isKeyable({ type, help: '' })) {
    throw new SpindriftError('A choice is exposed as text, which cannot have keys. Remove its keys first.');
  }
  const name = freeId(slot.name, Object.keys(graph.parameters));
  const value = port.type === 'choice' ? valueAt(port, given, 0) : copyOf(given);
  const range = Object.entries({ min: port.min, max: port.max }).filter(([, bound]) =>
    Number.isFinite(bound),
  );
  graph.parameters[name] = { type, value, help: port.help, ...Object.fromEntries(range) };
  writeSlot(graph, slot, { parameter: name });
  return name;
}

/** The input keeps the value that the parameter gave it. */
export function unlinkParameter(graph: Graph, slot: Slot): void {
  const source = followLink(graph, slot);
  if (source !== slot) writeSlot(graph, slot, copyOf(readSlot(graph, source)));
}

export function parameterNameFault(graph: Graph, name: string): string | undefined {
  if (name.includes('=')) return 'A name with "=" could not be given to --set.';
  return nameFault(name, Object.keys(graph.parameters));
}

export function renameParameter(graph: Graph, registry: Registry, from: string, to: string): void {
  checkName(to, Object.keys(graph.parameters));
  for (const { params, name } of parameterUsers(graph, registry).get(from) ?? [])
    params[name] = { parameter: to };
  graph.parameters[to] = graph.parameters[from];
  delete graph.parameters[from];
}

/** Whatever used it keeps its value. */
export function removeParameter(graph: Graph, registry: Registry, parameter: string): void {
  const { value } = own(graph.parameters, parameter)!;
  for (const { params, name } of parameterUsers(graph, registry).get(parameter) ?? [])
    params[name] = copyOf(value);
  delete graph.parameters[parameter];
}

/** An input as it behaves while a parameter feeds it: a value must then fit both. */
export function portThrough(port: InputPort, parameter: Parameter): InputPort {
  const tighter = (pick: typeof Math.min, ...bounds: (number | undefined)[]): number | undefined => {
    const given = bounds.filter((bound) => bound !== undefined);
    return given.length > 0 ? pick(...given) : undefined;
  };
  return {
    ...port,
    type: port.type === 'scalar' && parameter.type === 'int' ? 'int' : port.type,
    min: tighter(Math.max, port.min, parameter.min),
    max: tighter(Math.min, port.max, parameter.max),
    fixed: port.fixed || !isKeyable(portOfParameter(parameter)),
  };
}
