// A script from its text to its node's ports and mistakes, and then to a kernel.
import { Vector } from '../../kernel/library/vector.ts';
import type { Value } from '../../kernel/value.ts';
import { problemsOf, SpindriftError, type Problem } from '../../problem.ts';
import { Script, ScriptError, type Diagnostic } from '../script.ts';
import { randomStateOf } from './builtins/random.ts';
import { floatOf } from './datum.ts';
import { dryHost } from './dry-host.ts';
import type { Host } from './host.ts';
import { Lowerer } from './lower.ts';
import { builtinNamed } from './names.ts';
import { elementsOf } from './ports/elements.ts';
import { fieldOutputOf } from './ports/field-output.ts';
import { addDeclared, addListed, type PortLists, type Ports } from './ports/list.ts';
import { numberOutputOf } from './ports/number-output.ts';
import { Session, type Source } from './session.ts';
import { changedIn } from './syntax/changes.ts';
import { Cursor } from './syntax/cursor.ts';
import { parseStatements } from './syntax/statements.ts';
import type { Syntax } from './syntax/tree.ts';

export interface Analysis {
  /** With a mistake, as many as could be made out. */
  ports: Ports;
  /** `undefined` if there is an error. */
  source?: Source;
  diagnostics: Diagnostic[];
  /** The diagnostics with their places, and any fault in the port lists. */
  problems: Problem[];
  channelsRead: string[];
  channelsWritten: string[];
  /** The input that says how many elements there are. Plain code needs it, so it takes no wire. */
  countInput?: string;
}

export interface Lowered {
  session: Session;
  /** Those that are for each element of a rule which the script does not start. */
  outputs: Record<string, Value | Vector>;
}

export function lowerScript(source: Source, host: Host): Lowered {
  const session = new Session(host, source);
  const { kernel, ports } = session;
  const elements = (session.elements = elementsOf(session));
  const numbers = ports.out.filter(({ kind }) => kind !== 'field');
  for (const port of ports.out.filter(({ kind }) => kind === 'field')) session.shared(fieldOutputOf, port);
  kernel.when(elements.isActive ?? kernel.bool(true), () => {
    // Inside another node's loop the script runs many times for one element, and starts afresh each time.
    session.shared(randomStateOf).restart();
    for (const port of numbers) session.shared(numberOutputOf, port).restart();
    session.blockFor('return', (exit) => {
      const lowerer = new Lowerer(session, { return: exit });
      lowerer.scoped(() =>
        lowerer.sequence(
          source.statements.filter((one) => one !== elements.declaration),
          false,
        ),
      );
    });
    for (const ending of session.endings) ending();
  });
  elements.finish?.();
  const { count } = elements;
  if (count)
    host.overElements({
      count,
      conclude: session.conclude,
      repeats: source.givesBirth || Boolean(elements.countInput),
    });
  else if (session.conclusions.length > 0) host.conclude(session.conclude);

  const outputs = (elements.capacity ? [] : numbers).map((port) => {
    const parts = session.shared(numberOutputOf, port).value.get().map(floatOf);
    return [port.name, parts.length === 1 ? parts[0] : Vector.from(parts)];
  });
  return { session, outputs: Object.fromEntries(outputs) };
}

/** Adds to `ports` even if it then throws for a mistake. */
function readSource(text: string, lists: PortLists, ports: Ports): Source {
  addListed(ports, 'in', lists.in);
  addListed(ports, 'out', lists.out);
  const script = new Script(text);
  const cursor = new Cursor(script, (name) => {
    const entry = builtinNamed(ports, name)?.entry;
    // The ports that the script declares are not known yet, but a port's own name is never a function's.
    return entry ? Boolean(entry.forms) : /_(in|out)$/.test(name) ? false : undefined;
  });
  const all: Syntax[] = [];
  let statements: Syntax[];
  try {
    parseStatements(cursor, undefined, all);
  } finally {
    statements = all.filter((statement) => !addDeclared(ports, script, statement));
  }
  const words = cursor.tokens.filter(({ kind }) => kind === 'word').map(({ text }) => text);
  const givesBirth = words.some((word) => word.endsWith('_in_create'));
  return { script, ports, statements, changed: changedIn(statements), words: new Set(words), givesBirth };
}

/** As many as can be made out, without the cost of looking for every mistake. */
export function portsOf(text: string, lists: PortLists): Ports {
  const ports: Ports = { in: [], out: [] };
  try {
    readSource(text, lists, ports);
  } catch (error) {
    if (!(error instanceof SpindriftError)) throw error;
  }
  return ports;
}

export function analyze(text: string, lists: PortLists): Analysis {
  const ports: Ports = { in: [], out: [] };
  try {
    const source = readSource(text, lists, ports);
    const { script } = source;
    const { channelsRead, channelsWritten, elements } = lowerScript(source, dryHost(ports.in)).session;
    const diagnostics = [...script.warnings];
    return {
      ports,
      source,
      diagnostics,
      problems: diagnostics.map((warning) => script.problemOf(warning)),
      channelsRead: [...channelsRead],
      channelsWritten: [...channelsWritten],
      countInput: elements.countInput,
    };
  } catch (error) {
    if (!(error instanceof SpindriftError)) throw error;
    const diagnostics = error instanceof ScriptError ? [error.diagnostic] : [];
    return { ports, diagnostics, problems: problemsOf(error), channelsRead: [], channelsWritten: [] };
  }
}
