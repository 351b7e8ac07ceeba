import type * as z from 'zod';

import { jsonLocator, parseJson } from '../../formats/json.ts';
import { decodeText } from '../../formats/text.ts';
import { LIMITS } from '../../limits.ts';
import { blaming, SpindriftError, type Problem } from '../../problem.ts';
import { suggest } from '../../suggest.ts';
import { migrate } from './migrations.ts';
import { graphSchema, keysOf, schemaAt } from './schema.ts';
import type { Graph } from './types.ts';

const MOST_REPORTED = 10;

const KINDS: Record<string, string> = {
  string: 'text in double quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
};

function describeIssue(issue: z.core.$ZodIssue): string {
  const steps = issue.path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  const name = steps.join('').slice(1) || 'The graph';
  switch (issue.code) {
    case 'unrecognized_keys':
      return `${name} has no key "${issue.keys[0]}". ${suggest(issue.keys[0], keysOf(schemaAt(issue.path)))}`;
    case 'invalid_type':
      if (issue.input === undefined) return `${name} is missing.`;
      return `${name} must be ${KINDS[issue.expected] ?? 'an object'}.`;
    case 'invalid_value':
      return `${name} cannot be that. ${suggest(String(issue.input), issue.values.map(String))}`;
    case 'too_big':
      return `${name} must ${issue.origin === 'array' ? 'have' : 'be'} at most ${issue.maximum}${items(issue)}.`;
    case 'too_small': {
      const bound = `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
      return `${name} must ${issue.origin === 'array' ? 'have' : 'be'} ${bound}${items(issue)}.`;
    }
    case 'invalid_union':
      return `${name} must be a value, or { "keys": [[frame, value], …] }.`;
    case 'invalid_key':
      return `${name}: ${issue.issues[0].message}`;
    default:
      return `${name}: ${issue.message}`;
  }
}

function items(issue: { origin: string }): string {
  return issue.origin === 'array' ? ' items' : '';
}

/**
 * Migrates parsed JSON, checks its shape and fills in the defaults. Whether its nodes, wires and values
 * make sense is for `validateGraph`. With the `text` that it came from, problems have a line and a column.
 */
export function graphFromJson(json: unknown, text?: string): Graph {
  const result = graphSchema.safeParse(migrate(json), { reportInput: true });
  if (result.success) return result.data;
  const locate = text === undefined ? undefined : jsonLocator(text);
  const problems = result.error.issues.slice(0, MOST_REPORTED).map((issue): Problem => {
    const path = [...issue.path, ...(issue.code === 'unrecognized_keys' ? [issue.keys[0]] : [])];
    return { severity: 'error', message: describeIssue(issue), ...locate?.(path as (string | number)[]) };
  });
  throw new SpindriftError(problems);
}

/** Refuses a graph file of this size if it is over the limit. Call it before reading the file. */
export function checkGraphSize(bytes: number, file?: string): void {
  if (bytes <= LIMITS.graphBytes) return;
  const message = `A graph file may be at most ${LIMITS.graphBytes / 2 ** 20} MiB. Is this one a graph?`;
  throw new SpindriftError(message, { file });
}

/** Reads a graph file's bytes or text. `file` is the name to use in messages. */
export function parseGraph(source: Uint8Array | string, file?: string): Graph {
  checkGraphSize(source.length, file);
  return blaming({ file }, () => {
    const text = (typeof source === 'string' ? source : decodeText(source)).replace(/^\ufeff+/, '');
    return graphFromJson(parseJson(text), text);
  });
}
