// The few values that tell one node from another of its type, short enough to show on it.
import {
  labelOf,
  own,
  wordsOf,
  type InputPort,
  type InputPorts,
} from '../../../../engine/graph/declare/ports.ts';
import type { NodeDeclaration } from '../../../../engine/graph/declare/registry.ts';
import {
  DEFAULT_GROUP_COLOR,
  isKeyed,
  isParameterLink,
  type Graph,
  type GraphNode,
  type ParamValue,
} from '../../../../engine/graph/document/types.ts';
import { formatNumber } from '../../ui/format.ts';

export interface Fact {
  text: string;
  /** The colour of a group, or a colour that is the value. */
  swatch?: string;
}

const MOST_NAMES = 3;
const LINE_LENGTH = 22;
const NAMING_TYPES = ['group', 'object', 'objects', 'channel', 'path'];

function describe(port: InputPort, value: ParamValue): string {
  if (isParameterLink(value)) return `= ${value.parameter}`;
  if (isKeyed(value)) return 'keyed';
  if (port.type === 'choice') return wordsOf(String(port.options?.[value as number] ?? value));
  if (port.type === 'curve' || port.type === 'gradient') return port.type;
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  const parts = Array.isArray(value) ? value : [value];
  return parts.map((part) => (typeof part === 'number' ? formatNumber(part) : String(part))).join(', ');
}

/** Whether an input has any effect, given the node's modes. A mode that is keyed or linked may be any. */
export function matters(node: GraphNode, inputs: InputPorts, { when = {} }: InputPort): boolean {
  return Object.entries(when).every(([name, values]) => {
    const mode = own(node.params, name) ?? own(inputs, name)?.default;
    return typeof mode === 'object' || values.includes(mode as string);
  });
}

/** At most two lines: what the node works on and in what mode, and then the first values that were set. */
export function summaryOf(
  graph: Pick<Graph, 'groups'>,
  node: GraphNode,
  { inputs }: NodeDeclaration,
  isWired: (input: string) => boolean,
): Fact[][] {
  const names: Fact[] = [];
  const given: Fact[] = [];
  const defaults: Fact[] = [];
  let hasMode = false;
  for (const [name, port] of Object.entries(inputs)) {
    const value = own(node.params, name) ?? port.default;
    if (value === undefined || value === '' || isWired(name) || !matters(node, inputs, port)) continue;
    const text = describe(port, value);
    if (NAMING_TYPES.includes(port.type) || (port.type === 'choice' && !hasMode)) {
      hasMode ||= port.type === 'choice';
      const group = port.type === 'group' ? graph.groups.find(({ id }) => id === value) : undefined;
      names.push({ text, ...(group && { swatch: group.color ?? DEFAULT_GROUP_COLOR }) });
    } else if (port.type !== 'choice') {
      const isHex = port.type === 'color' && /^#[0-9a-f]{3,6}$/i.test(text);
      const fact = { text: `${labelOf(name, port)} ${text}`, ...(isHex && { swatch: text }) };
      if (own(node.params, name) !== undefined) given.push(fact);
      else if (port.type !== 'bool') defaults.push(fact);
    }
  }
  // A node with nothing else to say shows its first default, such as a force's gravity.
  const settings = given.length > 0 || names.length > 0 ? given : defaults.slice(0, 1);
  const fitting = settings.slice(0, 2).reduce((sum, { text }) => sum + text.length, 0) <= LINE_LENGTH ? 2 : 1;
  return [names.slice(0, MOST_NAMES), settings.slice(0, fitting)].filter((line) => line.length > 0);
}
