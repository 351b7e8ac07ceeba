// Groups, and particles that are wired in.
import { Rotation } from '../../../kernel/library/rotation.ts';
import { Vector } from '../../../kernel/library/vector.ts';
import type { Value } from '../../../kernel/value.ts';
import { CHANNELS, holdsWords, isHiddenChannel, type Channel } from '../../../particles/channels.ts';
import { buildNearestTree, findNeighbors, MOST_NEIGHBORS } from '../../../particles/nearest.ts';
import type { Particle } from '../../../particles/particle.ts';
import type { Argument } from '../calls.ts';
import { floatOf, isFinite, wholeOf, type Datum } from '../datum.ts';
import { birthsOf } from '../ports/births.ts';
import type { Port } from '../ports/list.ts';
import { isBelow, onlyIf } from '../ports/object-list.ts';
import { channelOf, presentParticle, requireParticle, withParticle } from '../ports/particles.ts';
import type { Session } from '../session.ts';
import { isString, stringsOf } from '../strings.ts';
import { assign, entryOf } from '../variables.ts';
import { callable, ours, section, variable, type Draft, type Form, type Site } from './entry.ts';
import { INPUT_ID } from './values.ts';

/** These are the engine's to set: an id is never reused, and a shape is an index into its own list. */
const READ_ONLY: readonly Channel[] = [CHANNELS.id, CHANNELS.shape];

function partsFor(channel: Channel, parts: readonly Value[]): Value[] {
  const all = channel.initial.map((_, index) =>
    (channel.type === 'int' ? wholeOf : floatOf)(parts[index] ?? parts[0]),
  );
  if (channel.type !== 'rotation') return all;
  const turn = Rotation.from(all).normalize();
  return Rotation.select(isFinite(turn.parts), turn, Rotation.identity(turn.w.kernel)).parts;
}

function ofChannel(channel: Channel): Draft {
  const size = channel.initial.length;
  const name = channel === CHANNELS.id ? 'pid' : channel.name.toLowerCase();
  const isFixed = READ_ONLY.includes(channel);
  const help = `The current particle's ${channel.name}${isFixed ? '' : ', to read or assign'}. ${channel.help}`;
  return variable(size > 1 ? `${name}[${size}]` : name, help, (session, port) => {
    const { access } = requireParticle(session, port);
    const set = (parts: readonly Value[]): void => access.write(channel, partsFor(channel, parts));
    return { size, get: () => access.read(channel), set: isFixed ? undefined : set };
  });
}

/** With no `pid`, it is the current particle. */
function reach(
  pid: Argument | undefined,
  { session, port }: Site,
  use: 'reads' | 'changes',
  visit: (particle: Particle) => void,
): Value | void {
  return pid ? withParticle(session, [port], pid.id, use, visit) : visit(requireParticle(session, port));
}

const get: Form['lower'] = ({ pid, channel: name, value }, site) => {
  const channel = channelOf(name, value && !value.variable.loose ? value.variable.size : 1);
  const { session } = site;
  const { kernel } = session;
  session.channelsRead.add(channel.name);
  const datumFor = (parts: Value[]): Datum =>
    channel.type === 'text' ? session.shared(stringsOf).fetch(parts[0], name.span) : { parts };
  if (value)
    return reach(pid, site, 'reads', ({ access }) => value.set(datumFor(access.read(channel)), name.span));
  const cells = channel.initial.map(() =>
    kernel.cell(kernel.constant(holdsWords(channel.type) ? 'i32' : 'f32', 0)),
  );
  reach(pid, site, 'reads', ({ access }) =>
    access.read(channel).forEach((part, index) => cells[index].set(part)),
  );
  return datumFor(cells.map((cell) => cell.get()));
};

function change(how: 'write' | 'add'): Form['lower'] {
  return ({ pid, channel: name, value }, site) => {
    const { datum } = value;
    const { parts, loose } = datum;
    const channel = channelOf(name, loose ? 1 : parts.length);
    const size = channel.initial.length;
    if (READ_ONLY.includes(channel) || (how === 'add' && ['rotation', 'text'].includes(channel.type)))
      name.fail(`A script cannot ${how === 'add' ? 'add to' : 'set'} a particle's ${channel.name}.`);
    if (isString(datum) !== (channel.type === 'text'))
      value.fail(
        `The channel "${channel.name}" holds ${isString(datum) ? 'numbers, and this is a' : 'text, and this is no'} string.`,
      );
    if (parts.length > 1 && parts.length !== size && !(loose && size === 1))
      value.fail(
        `The channel "${channel.name}" holds ${size === 1 ? 'one number' : `a vector of ${size}`}, and this has ${parts.length}.`,
      );
    const meant = Object.keys(CHANNELS).find((other) => other.toLowerCase() === channel.name.toLowerCase());
    if (meant && meant !== channel.name)
      site.session.script.warn(
        name.span,
        `Case matters in a channel's name, so this is not the built-in '${meant}'.`,
      );
    site.session.channelsWritten.add(channel.name);
    const stored = isString(datum) ? [site.session.shared(stringsOf).keep(datum)] : partsFor(channel, parts);
    return reach(pid, site, 'changes', ({ access }) => access[how](channel, stored));
  };
}

const die: Form['lower'] = ({ pid }, site) => reach(pid, site, 'changes', (particle) => particle.die());

const regroup: Form['lower'] = ({ pid, group_id }, site) => {
  const { ports, host } = site.session;
  const target: Port | undefined = ports.in[group_id.number.known ?? -1];
  if (target?.kind !== 'group')
    group_id.fail('This must be the index of a group input, such as other_in_id for one named other.');
  return reach(pid, site, 'changes', (particle) => particle.moveTo(host.groupIndex(target.name)));
};

/** Each has a form for the current particle and, for a group, one that begins with any particle's id. */
function actions(byId: boolean): Draft[] {
  const action = (name: string, help: string, lower: Form['lower'], ...signatures: string[]): Draft => {
    const withId = byId ? signatures.map((signature) => ['pid', signature].filter(Boolean).join(', ')) : [];
    return callable(
      name,
      help,
      Object.fromEntries([...signatures, ...withId].map((signature) => [signature, lower])),
    );
  };
  return [
    ...Object.values(CHANNELS)
      .filter(({ name }) => !isHiddenChannel(name))
      .map(ofChannel),
    variable(
      'age',
      "The current particle's age, in seconds.",
      (session, port) => requireParticle(session, port).age,
    ),
    variable(
      'life',
      'The share of its life span that it has lived.',
      (session, port) => requireParticle(session, port).life,
    ),
    action(
      'get',
      'Reads any channel. With a variable for the value, it gives 1, or 0 if there is no such particle.',
      get,
      "'channel'",
      "'channel', out value*",
    ),
    action(
      'set',
      'Writes any channel, and makes it if need be. Gives 1, or 0 if there is no such particle.',
      change('write'),
      "'channel', value*",
    ),
    action(
      'add',
      'Adds to a channel. Where many add to one particle, all count.',
      change('add'),
      "'channel', value[]",
    ),
    action('die', 'The particle dies when the rule ends.', die, ''),
    action(
      'regroup',
      "The particle moves to another group input's group when the rule ends.",
      regroup,
      'group_id',
    ),
  ].map(ours);
}

const create: Form['lower'] = ({ position, velocity, size, life_span }, { session, port }) => {
  const { kernel } = session;
  const [place, speed] = [position.vector, velocity?.vector ?? Vector.of(kernel, 0, 0, 0)];
  const births = session.shared(birthsOf);
  const id = kernel.cell(kernel.int(-1));
  kernel.when(isFinite([...place.parts, ...speed.parts]), () => {
    id.set(births.create(port, place, speed));
    if (size) births.particle(id.get()).set('size', size.number);
    if (life_span) births.particle(id.get()).set('lifeSpan', life_span.number);
  });
  return id.get();
};

function countOf({ host }: Session, { name }: Port): Value {
  return host.int((run) => run.groups(name).reduce((sum, group) => sum + group.count, 0));
}

function idsOf({ host }: Session, { name }: Port): Value {
  return host.table((run) => {
    const groups = run.groups(name).filter(({ count }) => count > 0);
    const ids = new Int32Array(groups.reduce((sum, group) => sum + group.count, 0));
    groups.reduce((first, group) => (ids.set(group.column('id')!, first), first + group.count), 0);
    return run.arena.store(ids);
  });
}

function treeOf({ host }: Session, { name }: Port): Value {
  return host.table((run) => buildNearestTree(run.groups(name), run.arena));
}

/** All the searches of a script take turns with one list. */
const foundList = ({ kernel }: Session): Value => kernel.scratch(4 * MOST_NEIGHBORS);

function search(
  { session, port }: Site,
  position: Vector,
  radius: Value,
  most: number,
): { count: Value; idAt(index: Value): Value } {
  const { kernel } = session;
  const list = session.shared(foundList);
  const self =
    session.ports.in
      .map((input) => presentParticle(session, input))
      .find(Boolean)
      ?.get('id') ?? kernel.int(-1);
  const query = [session.shared(treeOf, port), ...position.parts, self, radius, kernel.int(most), list];
  const [count] = session.search(findNeighbors, query);
  return {
    count,
    idAt: (index) => index.less(count).select(kernel.gatherOwn('i32', list.add(index.shiftLeft(2))), -1),
  };
}

const neighbors: Form['lower'] = ({ position, radius, pids }, site) => {
  const { kernel } = site.session;
  const { size } = pids.variable;
  if (size > MOST_NEIGHBORS)
    pids.fail(`A search finds at most ${MOST_NEIGHBORS} particles. Give it a shorter vector.`);
  const { count, idAt } = search(site, position.vector, radius.number, size);
  if (pids.variable.entry)
    kernel.repeat(kernel.int(0), kernel.int(size), (index) =>
      assign(entryOf(pids.variable, index), idAt(index)),
    );
  else pids.set({ parts: Array.from({ length: size }, (_, index) => idAt(kernel.int(index))) });
  return count;
};

export const PARTICLE_INPUT = section('Particle inputs', [INPUT_ID, ...actions(false)]);

export const GROUP_INPUT = section('Group inputs', [
  variable('count', 'How many particles the group and its subgroups have.', (session, port) =>
    session.shared(countOf, port),
  ),
  INPUT_ID,
  callable('id2pid', 'The id of the particle at an index from 0 up to the count, or -1.', {
    index: ({ index }, { session, port }) => {
      const id = session.kernel.cell(session.kernel.int(-1));
      onlyIf(isBelow(index.id, session.shared(countOf, port)), () =>
        id.set(session.kernel.gather('i32', session.shared(idsOf, port).add(index.integer.shiftLeft(2)))),
      );
      return id.get();
    },
  }),
  callable(
    'create',
    'Makes a particle when the rule ends. Gives an id by which this run of the script can change it, or -1.',
    {
      'position[3]': create,
      'position[3], velocity[3]': create,
      'position[3], velocity[3], size': create,
      'position[3], velocity[3], size, life_span': create,
    },
  ),
  ...actions(true),
  {
    ...ours(
      callable(
        'neighbors',
        'Fills a vector with the ids of the nearest particles within a radius, the nearest first, and gives how many there are. The current particle is left out.',
        { 'position[3], radius, out pids[]': neighbors },
      ),
    ),
    aliases: ['neighbours'],
  },
  ours(
    callable('nearest', 'The id of the nearest particle other than the current one, or -1.', {
      'position[3], radius = inf': ({ position, radius }, site) =>
        search(site, position.vector, radius.number, 1).idAt(site.session.kernel.int(0)),
    }),
  ),
]);
