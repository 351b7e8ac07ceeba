// Finding a built-in by its name, which for those of a port begins with the port's.
import { nearestName } from '../../suggest.ts';
import type { Entry } from './builtins/entry.ts';
import { GLOBALS, PORT_ENTRIES } from './builtins/index.ts';
import { PORT_KINDS, prefixOf, type Port, type Ports } from './ports/list.ts';
import type { Session } from './session.ts';
import { NO_DOTS } from './syntax/tokens.ts';
import type { Name } from './syntax/tree.ts';

export interface Named {
  entry: Entry;
  port?: Port;
}

const spellingsOf = ({ name, aliases = [] }: Entry): string[] => [name, ...aliases];

let globals: Map<string, Entry> | undefined;

function globalNamed(name: string): Entry | undefined {
  globals ??= new Map(GLOBALS.flatMap((entry) => spellingsOf(entry).map((spelling) => [spelling, entry])));
  return globals.get(name);
}

export function constantNamed(name: string): Entry | undefined {
  const entry = globalNamed(name);
  return entry?.isConstant ? entry : undefined;
}

export function entriesOf({ side, kind }: Pick<Port, 'side' | 'kind'>): readonly Entry[] {
  return PORT_ENTRIES[side][kind] ?? [];
}

export function fullName(port: Port, ending: string): string {
  return ending === '' ? prefixOf(port) : `${prefixOf(port)}_${ending}`;
}

/** The manual's own slips, which scripts that are copied from it have too. Each stands for the first port that fits. */
const SLIPS: [pattern: RegExp, side: Port['side'], kind: Port['kind']][] = [
  [/^distancefield_in_(distance)$/, 'in', 'field'],
  [/^objects?(?:_in)?_(transform|geom)$/, 'in', 'objects'],
  [/^field_in_(o?voxelsize)$/, 'out', 'field'],
];

export function builtinNamed(ports: Ports, name: string): Named | undefined {
  const global = globalNamed(name);
  if (global) return { entry: global };
  for (const port of [...ports.in, ...ports.out].filter((candidate) =>
    name.startsWith(prefixOf(candidate)),
  )) {
    const entry = entriesOf(port).find((one) =>
      spellingsOf(one).some((ending) => fullName(port, ending) === name),
    );
    if (entry) return { entry, port };
  }
  for (const [pattern, side, kind] of SLIPS) {
    const [, ending] = pattern.exec(name) ?? [];
    const port = ports[side].find((candidate) => candidate.kind === kind);
    if (ending && port) return { entry: entriesOf(port).find((entry) => entry.name === ending)!, port };
  }
  return undefined;
}

/** For a name that would be right if the node had another port: how to declare that. */
function missingPort({ ports }: Session, name: string): string | undefined {
  const [, stem, side, ending = ''] = /^([a-z]\w*?)_(in|out)(?:_(\w+))?$/.exec(name) ?? [];
  if (side !== 'in' && side !== 'out') return undefined;
  if (ports[side].some((port) => port.name.toLowerCase() === stem)) return undefined;
  const kinds = PORT_KINDS[side].filter((kind) =>
    entriesOf({ side, kind }).some((entry) => entry.name === ending),
  );
  const kind = kinds.find((candidate) => candidate === stem) ?? kinds[0];
  return (
    kind &&
    `The node has no ${side}put "${stem}". Add it in the inspector, or write ${side}put_desc('${stem}', port_${kind}).`
  );
}

/** ExprTk's package for files. */
const FILE_FUNCTIONS = ['open', 'close', 'read', 'write', 'getline', 'eof'];

export function refuseName(
  session: Session,
  name: Name,
  variables: readonly string[],
  isCall = false,
): never {
  const dot = name.name.indexOf('.');
  if (dot > 0 && !variables.some((variable) => variable.includes('.')))
    session.fail(NO_DOTS, { start: name.start + dot, end: name.end });
  if (isCall && FILE_FUNCTIONS.includes(name.name))
    session.fail('A script reaches no files. To see a value, use println.', name);
  const suits = ({ forms }: Entry): boolean => Boolean(forms) === isCall;
  const ofPorts = [...session.ports.in, ...session.ports.out].flatMap((port) =>
    entriesOf(port)
      .filter(suits)
      .map((entry) => fullName(port, entry.name)),
  );
  const known = [
    ...(isCall ? [] : variables),
    ...ofPorts,
    ...GLOBALS.filter(suits).map((entry) => entry.name),
  ];
  const missing = missingPort(session, name.name);
  // Every name of one or two letters is near to some other, and those of two ports are near by their endings.
  const stemOf = (text: string): string => text.replace(/_(in|out)(_.*)?$/, '');
  const nearest = name.name.length > 2 ? nearestName(name.name, known) : undefined;
  const isMeant = nearest && (!missing || nearestName(stemOf(name.name), [stemOf(nearest)]));
  const advice = [isMeant && `Did you mean "${nearest}"?`, missing].filter(Boolean).join(' ');
  const declare = isCall ? '' : `To make a variable, write var ${name.name}.`;
  return session.fail(
    `There is no ${isCall ? 'function' : 'name'} "${name.name}". ${advice || declare}`.trim(),
    name,
  );
}
