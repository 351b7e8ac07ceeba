// Giving a graph's exposed parameters other values for one run.
import { SpindriftError } from '../problem.ts';
import { suggest } from '../suggest.ts';
import { own } from './declare/ports.ts';
import type { Graph, Parameter } from './document/types.ts';
import { portOfParameter, valueFault } from './values.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SWITCHES: Record<string, boolean> = {
  true: true,
  on: true,
  yes: true,
  1: true,
  false: false,
  off: false,
  no: false,
  0: false,
};

export function parameterNamed(graph: Graph, name: string): Parameter {
  const parameter = own(graph.parameters, name);
  if (parameter) return parameter;
  throw new SpindriftError(
    `The graph has no parameter "${name}". ${suggest(name, Object.keys(graph.parameters))}`,
  );
}

/** A value as typed on a command line. Text that fits no form comes back as it is, for `withParameters` to refuse. */
export function parseParameterText({ type }: Parameter, typed: string): unknown {
  if (type === 'text' || type === 'path') return typed;
  const text = typed.trim();
  if (type === 'bool' && own(SWITCHES, text.toLowerCase()) !== undefined) return SWITCHES[text.toLowerCase()];
  if (NUMBER.test(text)) return Number(text);
  const parts = text
    .replace(/^\[(.*)\]$/, '$1')
    .trim()
    .split(/\s*,\s*|\s+/);
  if (parts.length === 3 && parts.every((part) => NUMBER.test(part))) return parts.map(Number);
  try {
    return /^[[{]/.test(text) ? JSON.parse(text) : text;
  } catch {
    return text;
  }
}

/** A copy of the graph in which the named parameters have these values. */
export function withParameters(graph: Graph, values: Readonly<Record<string, unknown>>): Graph {
  const parameters = { ...graph.parameters };
  for (const [name, value] of Object.entries(values)) {
    const parameter = parameterNamed(graph, name);
    const fault = valueFault(portOfParameter(parameter), value);
    const advice =
      typeof value === 'string' && /^-?\d+,\d+$/.test(value) ? ' Write a decimal point, not a comma.' : '';
    if (fault) throw new SpindriftError(`The parameter "${name}" ${fault}${advice}`);
    parameters[name] = { ...parameter, value: value as Parameter['value'] };
  }
  return { ...graph, parameters };
}
