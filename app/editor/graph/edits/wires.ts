// Making, refusing and removing wires.
import {
  canConvert,
  own,
  wireTypeOf,
  type InputPort,
  type WireType,
} from '../../../../engine/graph/declare/ports.ts';
import type { NodeDeclaration } from '../../../../engine/graph/declare/registry.ts';
import { BLACK_BOX, REROUTE, type Wire } from '../../../../engine/graph/document/types.ts';
import { SpindriftError } from '../../../../engine/problem.ts';
import { claimId, idsOf } from './ids.ts';
import { BOX_INPUTS, BOX_OUTPUTS, isTerminal, NEW_PORT, nodeOf, portOf, type Sheet } from './sheet.ts';

/** A sheet's exposed ports as its instances show them. */
export function exposedPorts(sheet: Sheet): NodeDeclaration | undefined {
  return sheet.box && sheet.declarations().of({ type: BLACK_BOX, box: sheet.box.id });
}

/** What a wire from this output, or from this exposed input, carries. */
export function carriedType(sheet: Sheet, from: string): WireType | undefined {
  if (nodeOf(from) !== BOX_INPUTS) return sheet.wiring().sourceTypeOf(from);
  const port = own(exposedPorts(sheet)?.inputs, portOf(from));
  return port && wireTypeOf(port);
}

/** The declaration of a real node's input. A reroute dot has none, since it takes anything. */
export function inputAt(sheet: Sheet, to: string): InputPort | undefined {
  const node = sheet.network.nodes.find(({ id }) => id === nodeOf(to));
  return node && node.type !== REROUTE ? own(sheet.declarations().of(node)?.inputs, portOf(to)) : undefined;
}

function exposureRefusal(sheet: Sheet, [from, to]: Wire): string | undefined {
  const isInput = nodeOf(from) === BOX_INPUTS;
  const inner = isInput ? to : from;
  const wiring = sheet.wiring();
  const node = wiring.nodes.get(nodeOf(inner));
  if (!node || node.type === REROUTE) return 'An exposed port must be wired straight to a node.';
  if (!sheet.declarations().of(node)) return `"${node.id}" is missing, so its ports cannot be exposed.`;
  const fault = wiring.endFault(inner, isInput ? 'inputs' : 'outputs');
  if (fault) return fault;

  const exposed = exposedPorts(sheet);
  if (!isInput) {
    const [had, carried] = [own(exposed?.outputs, portOf(to))?.type, wiring.sourceTypeOf(from)];
    if (!had || had === carried) return undefined;
    return `The output "${portOf(to)}" has type ${had}, but "${from}" gives type ${carried}. Expose a new one.`;
  }
  const [shared, port] = [own(exposed?.inputs, portOf(from)), inputAt(sheet, to)!];
  if (!shared || (shared.type === port.type && String(shared.options) === String(port.options))) {
    const mixed = shared && Boolean(shared.fixed) !== Boolean(port.fixed);
    return mixed ? `Only one of "${portOf(from)}" and "${to}" is fixed for a whole run.` : undefined;
  }
  return `The input "${portOf(from)}" has type ${shared.type}, but "${to}" is of another kind. Expose a new one.`;
}

/** Why a wire cannot be made, in a whole sentence. */
export function wireRefusal(sheet: Sheet, wire: Wire): string | undefined {
  return wire.map(nodeOf).some(isTerminal) ? exposureRefusal(sheet, wire) : sheet.wiring().refusal(wire);
}

/**
 * Makes a function that says why a wire cannot go from one end to another. It is `wireRefusal` for asking
 * about many ports: it looks for a cycle once for each node, and only where the ports fit.
 */
export function wireChecker(
  sheet: Sheet,
  end: string,
  side: 'inputs' | 'outputs',
): (other: string) => string | undefined {
  const wiring = sheet.wiring();
  const byNode = new Map<string, string | undefined>();
  return (other) => {
    const wire: Wire = side === 'outputs' ? [end, other] : [other, end];
    if (wire.map(nodeOf).some(isTerminal)) return exposureRefusal(sheet, wire);
    const fault = wiring.fault(wire);
    if (fault || wiring.nodes.get(nodeOf(wire[1]))?.type === REROUTE) return fault ?? wiring.refusal(wire);
    if (!byNode.has(nodeOf(other))) byNode.set(nodeOf(other), wiring.refusal(wire));
    return byNode.get(nodeOf(other));
  };
}

/** Makes a wire, in place of any other into the same input. */
export function connect(sheet: Sheet, wire: Wire): void {
  const refusal = wireRefusal(sheet, wire);
  if (refusal) throw new SpindriftError(refusal);
  let [from, to] = wire;
  if (portOf(from) === NEW_PORT) from = `${BOX_INPUTS}.${claimId(portOf(to), idsOf(sheet.box?.inputs))}`;
  if (portOf(to) === NEW_PORT) to = `${BOX_OUTPUTS}.${claimId(portOf(from), idsOf(sheet.box?.outputs))}`;
  const wires = sheet.wires();
  if (wires.some((other) => other[0] === from && other[1] === to)) return;
  sheet.setWires([...wires.filter((other) => other[1] !== to), [from, to]]);
}

/** Removes the wires into these inputs. */
export function disconnect(sheet: Sheet, inputs: readonly string[]): void {
  const cut = new Set(inputs);
  const wires = sheet.wires();
  if (wires.some(([, to]) => cut.has(to))) sheet.setWires(wires.filter(([, to]) => !cut.has(to)));
}

/** Moves the end of a wire to another input. An exposed input keeps its name and its users' values. */
export function reconnect(sheet: Sheet, [from, oldTo]: Wire, to: string): void {
  if (to === oldTo) return;
  connect(sheet, [from, to]);
  disconnect(sheet, [oldTo]);
}

function ranked(ports: [name: string, type: WireType, standing: number][], wanted?: WireType): string[] {
  const score = ([, type, standing]: (typeof ports)[number]): number => (type === wanted ? 4 : 0) + standing;
  return ports.sort((a, b) => score(b) - score(a)).map(([name]) => name);
}

/** The inputs that take a wire of this type, the likeliest first. With no type, all that take a wire. */
export function fittingInputs(declaration: NodeDeclaration, carried: WireType | undefined): string[] {
  if (declaration.type === REROUTE) return ['in'];
  const ports = Object.entries(declaration.inputs).flatMap(([name, port]): [string, WireType, number][] => {
    const type = wireTypeOf(port);
    if (!type || (carried && !canConvert(carried, type))) return [];
    return [[name, type, standingOf(name, port, carried)]];
  });
  return ranked(ports, carried);
}

/** Nearly every node has these two, so they are seldom what a wire is meant for. */
export function isCommonInput(name: string): boolean {
  return name === 'on' || name === 'time';
}

function standingOf(name: string, port: InputPort, carried: WireType | undefined): number {
  if (port.required) return 2;
  if (isCommonInput(name)) return port.type === 'bool' && carried === 'bool' ? 0.5 : -5;
  return port.prominent ? 1 : 0;
}

/** The outputs that can feed an input of this type, the likeliest first. */
export function fittingOutputs(declaration: NodeDeclaration, needed: WireType | undefined): string[] {
  if (declaration.type === REROUTE) return ['out'];
  const ports = Object.entries(declaration.outputs)
    .filter(([, { type }]) => !needed || canConvert(type, needed))
    .map(([name, port]): [string, WireType, number] => [name, port.type, port.prominent ? 1 : 0]);
  return ranked(ports, needed);
}

/** How a node would stand in a wire: the input that the wire would feed, and the output that would carry on. */
export function insertionPorts(
  sheet: Sheet,
  id: string,
  [from, to]: Wire,
): { input: string; output: string } | undefined {
  const node = sheet.network.nodes.find((other) => other.id === id);
  const declaration = node && sheet.declarations().of(node);
  if (!declaration || nodeOf(from) === id || nodeOf(to) === id) return undefined;
  const carried = carriedType(sheet, from);
  const target = inputAt(sheet, to);
  const accepts = (wire: Wire): boolean => !wireRefusal(sheet, wire);
  const input = fittingInputs(declaration, carried).find(
    (name) => name !== 'time' && accepts([from, `${id}.${name}`]),
  );
  if (input === undefined) return undefined;
  if (node.type === REROUTE) return isTerminal(nodeOf(to)) ? undefined : { input, output: 'out' };
  const outputs = fittingOutputs(declaration, target ? wireTypeOf(target) : carried);
  const output = outputs.find((name) => accepts([`${id}.${name}`, to]));
  return output === undefined ? undefined : { input, output };
}

/** Puts a node into a wire, to run before the node that the wire leads to. */
export function insertOnWire(sheet: Sheet, id: string, wire: Wire): void {
  const ports = insertionPorts(sheet, id, wire);
  if (!ports) throw new SpindriftError(`"${id}" has no ports that fit this wire.`);
  connect(sheet, [wire[0], `${id}.${ports.input}`]);
  connect(sheet, [`${id}.${ports.output}`, wire[1]]);
  const { nodes } = sheet.network;
  const [index, before] = [id, nodeOf(wire[1])].map((wanted) =>
    nodes.findIndex((node) => node.id === wanted),
  );
  if (before >= 0 && before < index) nodes.splice(before, 0, ...nodes.splice(index, 1));
}
