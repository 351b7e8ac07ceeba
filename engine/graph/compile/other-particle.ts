import type { Value } from '../../kernel/value.ts';
import { columnTypeOf, type Channel } from '../../particles/channels.ts';
import { initialOf, type ParticleGroup } from '../../particles/group.ts';
import type { ParticleAccess } from '../../particles/particle.ts';
import type { Step } from '../../simulation/step.ts';
import { noteDepartures, scalarTypeOf } from './own-particle.ts';
import type { RuleBuilder } from './rule-builder.ts';

/**
 * A particle that a kernel reaches by index. It is read as it was before the rule, and writes to it are
 * queued, so the result does not depend on which thread gets where first.
 */
export class OtherParticle implements ParticleAccess {
  readonly time: Value;
  readonly dt: Value;
  private readonly tables = new Map<string, Value[]>();

  /** Where `exists` is false the indices may be anything, and channels read as their initial values. */
  constructor(
    private readonly rule: RuleBuilder,
    private readonly groups: readonly string[],
    readonly group: Value,
    readonly index: Value,
    private readonly exists: Value,
  ) {
    this.time = rule.time;
    this.dt = rule.dt;
    rule.gathers = true;
  }

  read(channel: Channel): Value[] {
    const { kernel } = this.rule;
    this.rule.checkChannel(channel);
    const offset = this.index.shiftLeft(2);
    return channel.initial.map((initial, component) => {
      const [address, mask] = this.columnOf(channel, component);
      const entry = this.exists.select(address.add(offset.and(mask)), 0);
      return this.exists.select(kernel.gather(scalarTypeOf(channel), entry), initial);
    });
  }

  write(channel: Channel, parts: readonly Value[]): void {
    this.queueWrite(channel, parts, false);
  }

  add(channel: Channel, parts: readonly Value[]): void {
    this.queueWrite(channel, parts, true);
  }

  depart(destination: Value): void {
    const { rule } = this;
    rule.kernel.when(this.exists, () => rule.queue([this.group, this.index, destination], noteDepartures));
  }

  private queueWrite(channel: Channel, parts: readonly Value[], adds: boolean): void {
    const { rule, groups } = this;
    rule.checkChannel(channel);
    rule.noteWrite(channel, groups);
    rule.kernel.when(this.exists, () => {
      rule.queue([this.group, this.index, ...parts], (records, { particles }) => {
        const columns: (Float32Array | Int32Array)[][] = [];
        for (const id of groups) columns[particles.group(id).index] = particles.group(id).writable(channel);
        for (let record = 0; record < records.count; record++) {
          const components = columns[records.number(record, 0)];
          const index = records.number(record, 1);
          for (let component = 0; component < components.length; component++) {
            const before = adds ? components[component][index] : 0;
            components[component][index] = before + records.number(record, 2 + component);
          }
        }
      });
    });
  }

  /** The address and the index mask of the particle's column: uniforms for one group, or else from a table. */
  private columnOf(channel: Channel, component: number): Value[] {
    const { rule, groups } = this;
    const describe = (step: Step, id: string): number[] =>
      describeColumn(rule, step, step.particles.group(id), channel, component);
    const makeTable = (step: Step): number => {
      const table = new Uint32Array(2 * step.particles.groups.length);
      for (const id of groups) table.set(describe(step, id), 2 * step.particles.group(id).index);
      return step.arena.store(table);
    };
    const key = `${component} ${channel.name}`;
    const uniforms =
      this.tables.get(key) ??
      (groups.length === 1
        ? rule.uniforms(['i32', 'i32'], (step) => describe(step, groups[0]))
        : [rule.uniform('i32', makeTable)]);
    this.tables.set(key, uniforms);
    if (groups.length === 1) return uniforms;
    const row = this.exists.select(uniforms[0].add(this.group.shiftLeft(3)), 0);
    return [rule.kernel.gather('i32', row), rule.kernel.gather('i32', row, 4)];
  }
}

function describeColumn(
  rule: RuleBuilder,
  step: Step,
  group: ParticleGroup,
  channel: Channel,
  component: number,
): number[] {
  group.check(channel);
  const column = group.column(channel.name, component);
  if (!column) {
    const initial = initialOf(group, channel)[component];
    return [step.arena.store(columnTypeOf(channel.type).of(initial)), 0];
  }
  const isBeingWritten = rule.writes.has(channel.name) && rule.groups.includes(group.id);
  return [isBeingWritten ? step.arena.store(column) : group.address(channel.name, component)!, -1];
}
