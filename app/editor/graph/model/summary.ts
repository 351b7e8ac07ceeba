// The few values that tell one node from another of its type, short enough to show on it.
import { counted } from '../../../../engine/count.ts';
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
import { matters } from '../../edits/relevance.ts';
import { formatNumber } from '../../ui/format.ts';

export interface Fact {
  text: string;
  /** The colour of a group, or a colour that is the value. */
  swatch?: string;
}

const MOST_NAMES = 3;
const LINE_LENGTH = 22;
/** Choices whose value says enough without its label. */
const MODE_NAMES = ['mode', 'type', 'operation', 'shape'];
const NAMING_TYPES = ['group', 'object', 'objects', 'channel', 'path'];

/** A script's first line that says something of what it does, which is often a comment. */
function gistOf(script: string): string {
  const line = script.split('\n').find((text) => /\w/.test(text) && !/^\s*(in|out)put_desc\b/.test(text));
  return line?.replace(/^[\s/*#]+/, '') ?? '';
}

function describe(port: InputPort, value: ParamValue): string {
  if (isParameterLink(value)) return `= ${value.parameter}`;
  if (isKeyed(value)) return 'keyed';
  if (port.type === 'script') return gistOf([value].flat().join('\n'));
  if (port.type === 'choice') return wordsOf(String(port.options?.[value as number] ?? value));
  if (port.type === 'curve') return `(${counted([value].flat().length, 'point')})`;
  if (port.type === 'gradient') return `(${counted([value].flat().length, 'colour')})`;
  if (typeof value === 'boolean') return value ? 'on' : 'off';
  const parts = Array.isArray(value) ? value : [value];
  return parts.map((part) => (typeof part === 'number' ? formatNumber(part) : String(part))).join(', ');
}

/** At most two lines: what the node works on and in what mode, and then the first values that were set. */
export function summaryOf(
  graph: Pick<Graph, 'groups' | 'parameters'>,
  node: GraphNode,
  { inputs }: NodeDeclaration,
  isWired: (input: string) => boolean,
): Fact[][] {
  const names: Fact[] = [];
  const given: Fact[] = [];
  const defaults: Fact[] = [];
  for (const [name, port] of Object.entries(inputs)) {
    const value = own(node.params, name) ?? port.default;
    if (
      value === undefined ||
      value === '' ||
      port.type === 'ports' ||
      isWired(name) ||
      !matters(graph, { inputs, params: node.params, isWired }, port)
    )
      continue;
    const text = describe(port, value);
    if (port.type === 'script') given.push({ text });
    else if (NAMING_TYPES.includes(port.type) || (port.type === 'choice' && MODE_NAMES.includes(name))) {
      const group = port.type === 'group' ? graph.groups.find(({ id }) => id === value) : undefined;
      names.push({ text, ...(group && { swatch: group.color ?? DEFAULT_GROUP_COLOR }) });
    } else {
      const isHex = port.type === 'color' && /^#[0-9a-f]{3,6}$/i.test(text);
      const fact = { text: `${labelOf(name, port)} ${text}`, ...(isHex && { swatch: text }) };
      if (own(node.params, name) !== undefined) given.push(fact);
      else if (port.type !== 'bool' && port.type !== 'choice') defaults.push(fact);
    }
  }
  // A node with nothing else to say shows its first default, such as a force's gravity.
  const settings = given.length > 0 || names.length > 0 ? given : defaults.slice(0, 1);
  const fitting = settings.slice(0, 2).reduce((sum, { text }) => sum + text.length, 0) <= LINE_LENGTH ? 2 : 1;
  return [names.slice(0, MOST_NAMES), settings.slice(0, fitting)].filter((line) => line.length > 0);
}
