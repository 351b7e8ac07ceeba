// The few values that tell one node from another of its type, short enough to show on it.
import { labelOf, own, wordsOf, type InputPort } from '../../../../engine/graph/declare/ports.ts';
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

/** At most two lines: what the node works on and in what mode, and then the first value that was set. */
export function summaryOf(
  graph: Pick<Graph, 'groups'>,
  node: GraphNode,
  { inputs }: NodeDeclaration,
  isWired: (input: string) => boolean,
): Fact[][] {
  const valueOf = (name: string): ParamValue | undefined =>
    own(node.params, name) ?? own(inputs, name)?.default;
  const matters = (name: string, { when = {} }: InputPort): boolean =>
    !isWired(name) &&
    Object.entries(when).every(([other, values]) => values.includes(valueOf(other) as string));

  const names: Fact[] = [];
  let setting: Fact | undefined;
  let hasMode = false;
  for (const [name, port] of Object.entries(inputs)) {
    const value = valueOf(name);
    if (value === undefined || value === '' || !matters(name, port)) continue;
    const text = describe(port, value);
    if (NAMING_TYPES.includes(port.type) || (port.type === 'choice' && !hasMode)) {
      hasMode ||= port.type === 'choice';
      const group = port.type === 'group' ? graph.groups.find(({ id }) => id === value) : undefined;
      names.push({ text, ...(group && { swatch: group.color ?? DEFAULT_GROUP_COLOR }) });
    } else if (own(node.params, name) !== undefined && port.type !== 'choice') {
      const isHex = port.type === 'color' && /^#[0-9a-f]{3,6}$/i.test(text);
      setting ??= { text: `${labelOf(name, port)} ${text}`, ...(isHex && { swatch: text }) };
    }
  }
  return [names.slice(0, MOST_NAMES), setting ? [setting] : []].filter((line) => line.length > 0);
}
