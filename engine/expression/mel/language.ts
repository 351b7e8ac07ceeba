// ME-L as the editor and the reference see it.
import type { Builtin, Language } from '../language.ts';
import type { Entry } from './builtins/entry.ts';
import { GLOBALS } from './builtins/index.ts';
import { analyze } from './compile.ts';
import { entriesOf, fullName } from './names.ts';
import { PORT_KINDS, type Port, type PortLists, type Ports, type Side } from './ports/list.ts';
import { SNIPPETS } from './snippets.ts';
import { KEYWORDS } from './syntax/expressions.ts';

function describe(entry: Entry, port?: Port): Builtin {
  const { forms, usage = [], isConstant, isOurs, section } = entry;
  const [name, ...aliases] = [entry.name, ...(entry.aliases ?? [])].map((ending) =>
    port ? fullName(port, ending) : ending,
  );
  return {
    name,
    aliases,
    kind: forms ? 'function' : isConstant ? 'constant' : 'variable',
    section,
    signatures:
      forms?.map(({ signature }) => `${name}(${signature})`) ??
      usage.map((text) => (isConstant ? text : name + text)),
    help: entry.help,
    isOurs,
  };
}

function builtinsWith(ports: readonly Port[]): Builtin[] {
  const keywords = KEYWORDS.map((name): Builtin => ({
    name,
    kind: 'keyword',
    section: '',
    signatures: [],
    help: '',
  }));
  return [
    ...ports.flatMap((port) => entriesOf(port).map((entry) => describe(entry, port))),
    ...GLOBALS.map((entry) => describe(entry)),
    ...keywords,
  ];
}

/** A port of each kind, named after it. A particle input has the names that a group has for its current particle. */
function reference(): Builtin[] {
  const ports = (['in', 'out'] as Side[]).flatMap((side) =>
    PORT_KINDS[side].map((kind): Port => ({ side, kind, name: kind })),
  );
  const builtins = builtinsWith(ports.filter(({ kind }) => kind !== 'particle' && kind !== 'color'));
  const isFirst = ({ section }: Builtin): boolean => section === 'Ports' || section === 'Time and place';
  return [...builtins.filter(isFirst), ...builtins.filter((builtin) => !isFirst(builtin))];
}

/** `ports` are those that the node has with its present script, and `lists` those that any other would begin with. */
export function melFor(ports: Ports, lists: PortLists): Language {
  let builtins: Builtin[] | undefined;
  return {
    name: 'ME-L',
    lexicon: { quote: "'", lineComments: ['//', '#'], ignoresCase: true },
    builtins: () => (builtins ??= builtinsWith([...ports.in, ...ports.out])),
    reference: {
      introduction:
        "[The manual](mel.md) has the language itself. A port's names begin with its own: here each port is named after " +
        'its kind, and a field input named `fog` would give `fog_in` and `fog_in_wsample`. A colour has the names of a ' +
        'vector, and a particle input those that a group has for its current particle. In a signature, `x[3]` is a ' +
        'vector, `x[]` a number or a vector, `x*` either or a string, `out x` a variable that gets a result, and `x = 1` may be left out.',
      builtins: reference,
    },
    check: (text) => analyze(text, lists).diagnostics,
    snippets: SNIPPETS,
  };
}
