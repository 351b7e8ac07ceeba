// What the two AX nodes share: a port for each `$name`, and the checking of their scripts.
import { checkScript } from '../../engine/expression/ax/check.ts';
import type { Host } from '../../engine/expression/ax/compile/host.ts';
import type { Parsed } from '../../engine/expression/ax/compile/lower.ts';
import { builtinsOfAx, CLOCK } from '../../engine/expression/ax/language.ts';
import { externalsIn } from '../../engine/expression/ax/syntax/externals.ts';
import { isReal, TYPES, type TypeName } from '../../engine/expression/ax/types.ts';
import type { Diagnostic } from '../../engine/expression/script.ts';
import type { Language, Snippet } from '../../engine/expression/language.ts';
import { input, type InputPort, type InputPorts } from '../../engine/graph/declare/ports.ts';
import type { Problem } from '../../engine/problem.ts';

export interface AxKind {
  /** To check a script with. */
  host(): Host;
  /** The names of the node's own inputs. */
  taken: readonly string[];
  snippets: readonly Snippet[];
}

export interface Declared {
  /** Left out if the script has a mistake. */
  parsed?: Parsed;
  problems: Problem[];
  ports: InputPorts;
  externals: ReadonlyMap<string, TypeName>;
}

export const isClock = (name: string): name is keyof typeof CLOCK => Object.hasOwn(CLOCK, name);

/** A wire carries three numbers at most, so any other vector, or a matrix, has a port for each component. */
export function portNamesOf(name: string, type: TypeName): string[] {
  const { size } = TYPES[type];
  return size === 1 || size === 3 ? [name] : Array.from({ length: size }, (_, part) => `${name}_${part}`);
}

function portFor(name: string, type: TypeName): InputPort {
  const { element, size } = TYPES[type];
  const [help, details] = [`The script's $${name}.`, { prominent: size <= 4, section: 'Externals' }];
  if (element === 'string') return input.text('', help, { section: details.section });
  if (element === 'bool') return input.bool(false, help, details);
  if (size === 3) return input.vector([0, 0, 0], help, details);
  return isReal(element) ? input.scalar(0, help, details) : input.int(0, help, details);
}

function examine(text: string, kind: AxKind, host = kind.host()): Declared & { diagnostics: Diagnostic[] } {
  const { parsed, script, diagnostics } = checkScript(text, [host]);
  const [ports, externals] = [new Map<string, InputPort>(), new Map<string, TypeName>()];
  for (const { name, type, start, end } of externalsIn(script.text)) {
    if (externals.has(name)) continue;
    const names = isClock(name) ? [] : portNamesOf(name, type);
    const refuse = (message: string): void =>
      void diagnostics.push({ severity: 'error', start, end, message });
    externals.set(name, type);
    if (isClock(name) && (TYPES[type].size > 1 || type === 'string')) refuse(`$${name} is one number.`);
    if (
      !/^[A-Za-z]\w*$/.test(name) ||
      names.some((port) => ports.has(port) || ['script', 'on', ...kind.taken].includes(port))
    )
      refuse(`"${name}" cannot name a port of this node. Use another name, starting with a letter.`);
    else for (const port of names) ports.set(port, portFor(name, type));
  }
  const isSound = diagnostics.every(({ severity }) => severity !== 'error');
  const problems = diagnostics.map((diagnostic) => script.problemOf(diagnostic));
  return {
    parsed: isSound ? parsed : undefined,
    diagnostics,
    problems,
    ports: Object.fromEntries(ports),
    externals,
  };
}

export function axFor(kind: AxKind): { language: Language; declare(script: string, host?: Host): Declared } {
  const language = {
    name: 'AX',
    builtins: builtinsOfAx,
    snippets: kind.snippets,
    check: (text: string) => examine(text, kind).diagnostics,
  };
  return { language, declare: (script, host) => examine(script, kind, host) };
}
