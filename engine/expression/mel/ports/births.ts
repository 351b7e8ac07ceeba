// Particles that a script makes. They are born when all its elements have run, and then get what it wrote to them.
import type { Cell } from '../../../kernel/builder.ts';
import type { Vector } from '../../../kernel/library/vector.ts';
import type { Records } from '../../../kernel/records.ts';
import type { Value } from '../../../kernel/value.ts';
import { KeyTable } from '../../../memory/key-table.ts';
import { CHANNELS, holdsWords, type Channel } from '../../../particles/channels.ts';
import type { ParticleGroup } from '../../../particles/group.ts';
import { Particle } from '../../../particles/particle.ts';
import type { Run } from '../host.ts';
import type { Session } from '../session.ts';
import type { Port } from './list.ts';

/** Both kinds of record begin with three fields that tell one newborn from all others. */
const BIRTH = { group: 3, position: 4 };
const CHANGE = { kind: 3, whole: 4, floats: 5 };

/** With no channel, the particle dies or changes its group. */
interface Change {
  channel?: Channel;
  adds?: boolean;
}

class Births {
  /** How many this element has made. */
  private readonly made: Cell;
  /** No living particle has this id or a higher one, so those stand for an element's own newborn. */
  private readonly firstId: Value;
  private readonly changes: Change[] = [];
  private birthQueue: number | undefined;
  private changeQueue: number | undefined;

  constructor(private readonly session: Session) {
    this.made = session.kernel.cell(session.kernel.int(0));
    this.firstId = session.host.int((run) => run.particles.births);
    session.conclusions.push((run, recordsOf) => {
      const [births, changes] = [this.birthQueue, this.changeQueue].map((queue) =>
        queue === undefined ? undefined : recordsOf(queue),
      );
      if (births?.count) this.apply(run, births, changes);
      return {};
    });
  }

  /** Gives the id by which this element knows it. */
  create(port: Port, position: Vector, velocity: Vector): Value {
    const { host } = this.session;
    const number = this.made.get();
    const fields = [...this.keyOf(number), host.groupIndex(port.name), ...position.parts, ...velocity.parts];
    this.birthQueue = this.session.append(fields, this.birthQueue);
    this.made.set(number.add(1));
    return this.firstId.add(number);
  }

  has(id: Value): Value {
    return id.greaterOrEqual(this.firstId).and(id.subtract(this.firstId).less(this.made.get()));
  }

  /** It can be changed, but not read. */
  particle(id: Value): Particle {
    const { kernel, host } = this.session;
    const change = (kind: Change, parts: readonly Value[]): void => {
      const [whole, floats] = parts[0].type === 'i32' ? [parts[0], []] : [kernel.int(0), parts];
      const fields = [
        kernel.int(this.changes.push(kind) - 1),
        whole,
        ...[0, 1, 2, 3].map((at) => floats[at] ?? kernel.float(0)),
      ];
      this.changeQueue = this.session.append(
        [...this.keyOf(id.subtract(this.firstId)), ...fields],
        this.changeQueue,
      );
    };
    return new Particle({
      group: kernel.int(-1),
      index: kernel.int(-1),
      time: host.time,
      dt: host.dt,
      read() {
        throw new Error('A particle was read before its birth.');
      },
      write: (channel, parts) => change({ channel }, parts),
      add: (channel, parts) => change({ channel, adds: true }, parts),
      depart: (destination) => change({}, [destination]),
    });
  }

  private keyOf(number: Value): Value[] {
    const { kernel, host } = this.session;
    return [host.particle?.access.group ?? kernel.int(0), kernel.element, number];
  }

  private apply(run: Run, births: Records, changes: Records | undefined): void {
    const { particles } = run;
    const members = new Map<ParticleGroup, number[]>();
    for (let record = 0; record < births.count; record++) {
      const group = particles.groups[births.number(record, BIRTH.group)];
      if (!members.get(group)?.push(record)) members.set(group, [record]);
    }
    const indices = new Int32Array(births.count);
    for (const [group, records] of members) {
      const first = particles.giveBirth(group, records.length, run.startTime);
      [...group.writable(CHANNELS.position), ...group.writable(CHANNELS.velocity)].forEach((column, part) =>
        records.forEach(
          (record, index) => (column[first + index] = births.number(record, BIRTH.position + part)),
        ),
      );
      records.forEach((record, index) => (indices[record] = first + index));
    }
    if (!changes?.count) return;

    const keys = new KeyTable(births.count);
    for (let record = 0; record < births.count; record++)
      keys.add(births.number(record, 0), births.number(record, 1), births.number(record, 2));
    const columns = this.changes.map(() => new Map<ParticleGroup, (Float32Array | Int32Array)[]>());
    for (let record = 0; record < changes.count; record++) {
      const birth = keys.find(
        changes.number(record, 0),
        changes.number(record, 1),
        changes.number(record, 2),
      );
      const [group, index] = [particles.groups[births.number(birth, BIRTH.group)], indices[birth]];
      const kind = changes.number(record, CHANGE.kind);
      const { channel, adds } = this.changes[kind];
      if (!channel) {
        particles.depart(group, index, changes.number(record, CHANGE.whole));
        continue;
      }
      if (!columns[kind].has(group)) columns[kind].set(group, group.writable(channel));
      columns[kind].get(group)!.forEach((column, part) => {
        const value = changes.number(record, holdsWords(channel.type) ? CHANGE.whole : CHANGE.floats + part);
        column[index] = adds ? column[index] + value : value;
      });
    }
  }
}

export function birthsOf(session: Session): Births {
  return new Births(session);
}
