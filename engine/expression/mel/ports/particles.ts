// Reaching a particle: the one that the script is at, or any other of its ports by id.
import type { Value } from '../../../kernel/value.ts';
import { buildIdTable, findById } from '../../../particles/by-id.ts';
import { builtInChannel, channelNamed, type Channel, type ChannelType } from '../../../particles/channels.ts';
import type { Particle } from '../../../particles/particle.ts';
import { SpindriftError } from '../../../problem.ts';
import type { Argument } from '../calls.ts';
import type { Session } from '../session.ts';
import { birthsOf } from './births.ts';
import { prefixOf, type Port } from './list.ts';

export function presentParticle({ host, ports }: Session, port: Port): Particle | undefined {
  if (port.kind === 'particle') return host.input(port.name) as Particle;
  return port === ports.in[0] ? host.particle : undefined;
}

export function requireParticle(session: Session, port: Port): Particle {
  const prefix = prefixOf(port);
  return (
    presentParticle(session, port) ??
    session.fail(
      `Only the first input's group has a current particle. Name one by its id, as in ${prefix}_get(pid, 'size'), with an id from ${prefix}_id2pid.`,
    )
  );
}

function idTableOf({ host }: Session, port: Port): Value {
  return host.table((run) => buildIdTable(run.groups(port.name), run.arena));
}

/** Lowers `visit` for each place where the particle may be, and gives whether it is in any. */
export function withParticle(
  session: Session,
  ports: readonly Port[],
  id: Value,
  use: 'reads' | 'changes',
  visit: (particle: Particle) => void,
): Value {
  const { kernel, host } = session;
  const isFound = kernel.cell(kernel.bool(true));
  kernel.block((done) => {
    const attempt = (condition: Value, particle: () => Particle): void =>
      kernel.when(condition, () => {
        visit(particle());
        done();
      });
    for (const particle of ports.flatMap((port) => presentParticle(session, port) ?? []))
      attempt(particle.get('id').equal(id), () => particle);
    if (use === 'changes' && session.source.givesBirth) {
      const births = session.shared(birthsOf);
      attempt(births.has(id), () => births.particle(id));
    }
    for (const port of ports.filter(({ kind }) => kind === 'group')) {
      const { found, group, index } = findById(session.shared(idTableOf, port), id);
      attempt(found, () => host.particleAt(port.name, group, index));
    }
    isFound.set(false);
  });
  return isFound.get();
}

const TYPED_NAME = /^(?:(int|scalar|vector|color|text)\s)?\s*(.*)$/s;

/** The type of a channel of the graph's own may be put before its name, and otherwise follows from `size`, 0 for a string. */
export function channelOf(name: Argument, size: number): Channel {
  const [, given, plain] = TYPED_NAME.exec(name.text)!;
  const type =
    (given as ChannelType | undefined) ??
    builtInChannel(plain)?.type ??
    (['text', 'scalar'] as const)[size] ??
    'vector';
  try {
    return channelNamed(plain, type);
  } catch (error) {
    if (error instanceof SpindriftError) name.fail(error.message);
    throw error;
  }
}
