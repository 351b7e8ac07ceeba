// The file paths that a graph holds.
import { own, type InputPort } from './declare/ports.ts';
import type { Registry } from './declare/registry.ts';
import { Declarations } from './declare/resolve.ts';
import { allSets } from './document/tree.ts';
import { isParameterLink, type Graph } from './document/types.ts';

/** A run of `#`, but not a lone one that is plainly part of a name: `rock #2.obj`, `C# tests/` or `#old/`. */
export const FRAME_MARKS = /##+|#(?!\d|[\p{L} ][^\\/]{0,255}[\\/])/gu;

export const hasFrameMarks = (path: string): boolean => path.search(FRAME_MARKS) >= 0;

/** Puts a frame's number in place of each run of `#`, padded to its length. */
export function pathAtFrame(pattern: string, frame: number): string {
  const digits = String(Math.abs(frame));
  return pattern.replace(FRAME_MARKS, (run) => (frame < 0 ? '-' : '') + digits.padStart(run.length, '0'));
}

/** A relative path with forward slashes and no `.` parts, whose `..` parts are all at its start. */
export function normalizePath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts.join('/');
}

export function isAbsolutePath(path: string): boolean {
  return /^([\\/]|[a-z]:)/i.test(path);
}

/** Why a path does not fit its port, as the rest of a sentence that begins with the port's name. */
export function pathFault(port: InputPort, path: string): string | undefined {
  if (/\p{Cc}/u.test(path)) return 'holds a control character. In a path, write / for a backslash.';
  if (port.access !== 'write') return undefined;
  if (isAbsolutePath(path) || normalizePath(path).split('/')[0] === '..') {
    return `is "${path}", which leaves the output folder. Give a path inside --out, with no "..".`;
  }
  const { extensions } = port;
  if (extensions && !extensions.some((extension) => path.toLowerCase().endsWith(extension))) {
    return `is "${path}", but it must end in ${extensions.join(' or ')}.`;
  }
  return undefined;
}

/** Whether an exposed parameter is the path of a file that a node writes, and so lies in the output folder. */
export function namesAnOutput(graph: Graph, registry: Registry, parameter: string): boolean {
  const declarations = new Declarations(graph, registry);
  const networks = [...allSets(graph).map(({ set }) => set), ...(graph.blackBoxes ?? [])];
  return networks
    .flatMap(({ nodes }) => nodes)
    .some((node) =>
      Object.entries(node.params ?? {}).some(
        ([name, value]) =>
          isParameterLink(value) &&
          value.parameter === parameter &&
          own(declarations.of(node)?.inputs, name)?.access === 'write',
      ),
    );
}
