import type { Cell } from '../../kernel/builder.ts';
import type { Value } from '../../kernel/value.ts';
import { CHANNELS, holdsWords, type Channel } from '../../particles/channels.ts';
import { Particle, type ParticleAccess } from '../../particles/particle.ts';
import { DIES, STAYS } from '../../particles/store.ts';
import type { Action } from '../../simulation/rule.ts';
import type { RuleBuilder } from './rule-builder.ts';

export function scalarTypeOf(channel: Channel): 'i32' | 'f32' {
  return holdsWords(channel.type) ? 'i32' : 'f32';
}

/** Takes records of a group's index, a particle's index and a destination. */
export const noteDepartures: Action['apply'] = (records, { particles }) => {
  for (let record = 0; record < records.count; record++) {
    const group = particles.groups[records.number(record, 0)];
    particles.depart(group, records.number(record, 1), records.number(record, 2));
  }
};

/** The kernel's own element. However many nodes use a channel, it is loaded once and stored once. */
export class OwnParticle implements ParticleAccess {
  readonly group: Value;
  readonly index: Value;
  readonly time: Value;
  readonly dt: Value;
  private readonly loaded = new Map<string, { slot: number; start: Value; cell: Cell }[]>();
  private destination?: Cell;

  constructor(private readonly rule: RuleBuilder) {
    const slot = rule.kernel.slot();
    rule.columns.push({ slot });
    this.group = rule.kernel.uniform('i32', slot);
    this.index = rule.kernel.element;
    this.time = rule.time;
    this.dt = rule.dt;
    rule.atEnd(() => this.storeAll());
  }

  read(channel: Channel): Value[] {
    return this.load(channel).map(({ cell }) => cell.get());
  }

  /** The channel as it was before the rule. */
  readAtStart(channel: Channel): Value[] {
    return this.load(channel).map(({ start }) => start);
  }

  write(channel: Channel, parts: readonly Value[]): void {
    this.load(channel).forEach(({ cell }, component) => cell.set(parts[component]));
    this.rule.writes.set(channel.name, channel);
    this.rule.noteWrite(channel, this.rule.groups);
  }

  add(channel: Channel, parts: readonly Value[]): void {
    this.write(
      channel,
      this.read(channel).map((part, component) => part.add(parts[component])),
    );
  }

  depart(destination: Value): void {
    const { rule } = this;
    const { kernel } = rule;
    if (!this.destination) {
      const cell = kernel.atStart(() => kernel.cell(kernel.int(STAYS)));
      this.destination = cell;
      rule.atEnd(() => {
        const leaves = cell.get().notEqual(STAYS).and(cell.get().notEqual(this.group));
        kernel.when(leaves, () => rule.queue([this.group, this.index, cell.get()], noteDepartures));
      });
    }
    this.destination.set(this.destination.get().equal(DIES).select(DIES, destination));
  }

  /**
   * Moving the particles here saves the step a whole pass through memory, so a kernel that involves no
   * other particle gets a switch for that. See `Simulator`.
   */
  private storeAll(): void {
    const { rule } = this;
    const { kernel } = rule;
    const { position, _travel } = CHANNELS;
    const store = (channel: Channel, parts = this.read(channel)): void =>
      this.load(channel).forEach(({ slot }, component) => kernel.store(slot, parts[component]));
    const written = [...rule.writes.values()];
    const isOfMotion = (channel: Channel): boolean => channel === position || channel === _travel;
    for (const channel of written) if (!isOfMotion(channel)) store(channel);
    const stay = (): void => written.filter(isOfMotion).forEach((channel) => store(channel));
    if (this.destination || !rule.isSelfContained) return stay();
    rule.movesSlot = kernel.slot();
    const move = (): void => store(position, new Particle(this).endPosition.parts);
    kernel.when(kernel.uniform('bool', rule.movesSlot), move, stay);
  }

  private load(channel: Channel): { slot: number; start: Value; cell: Cell }[] {
    const { kernel, columns } = this.rule;
    this.rule.checkChannel(channel);
    const components =
      this.loaded.get(channel.name) ??
      kernel.atStart(() =>
        channel.initial.map((_, component) => {
          const slot = kernel.slot();
          columns.push({ slot, channel, component });
          const start = kernel.load(scalarTypeOf(channel), slot);
          return { slot, start, cell: kernel.cell(start) };
        }),
      );
    this.loaded.set(channel.name, components);
    return components;
  }
}
