// A compiled rule, and how it is run.
import { Arguments } from '../kernel/arguments.ts';
import type { Kernel, Type } from '../kernel/ir.ts';
import { launch } from '../kernel/launch.ts';
import { specialize, type Known } from '../kernel/passes/specialize.ts';
import { compileKernel, type Program } from '../kernel/program.ts';
import { Records } from '../kernel/records.ts';
import { CHANNELS, type Channel } from '../particles/channels.ts';
import { initialOf, type ParticleGroup } from '../particles/group.ts';
import { blaming, type Place } from '../problem.ts';
import type { Step } from './step.ts';

export interface UniformBinding {
  slots: readonly { slot: number; type: Type }[];
  read(step: Step): readonly number[];
  /** A `table` is read just before the launch. The kernel is compiled for each value of a `variant`. */
  kind?: 'table' | 'variant';
  place: Place;
}

/** A slot that is bound for each group: to one of its columns or, with no channel, to its index. */
export type ColumnBinding = { slot: number } & (
  { channel: Channel; component: number } | { channel?: undefined }
);

export interface Action {
  queue: number;
  apply(records: Records, step: Step): void;
  place: Place;
}

/** Runs after the actions, whether the kernel had any elements or not. */
export interface Conclusion {
  apply(recordsOf: (queue: number) => Records | undefined, step: Step): void;
  place: Place;
}

/** For a rule whose elements are not particles. */
export interface Domain {
  /**
   * Calls `launch`, with a count of elements and some addresses by their slots, unless its last result
   * still holds. `uniforms` has the values of those that are plain numbers.
   */
  run(
    step: Step,
    uniforms: unknown,
    launch: (elements: number, addresses: ReadonlyMap<number, number>) => Records[],
  ): void;
}

export interface Rule {
  place: { set: string; node: string };
  kernel: Kernel;
  /** The kernel compiled for each set of channels that it has met in a group. */
  programs: Map<string, Program>;
  /** The slot of the switch that makes it also move its particles to the end of the step, if it has one. */
  movesSlot: number | undefined;
  /** Puts a group's particles in the order that suits the rule. Not for a birth rule, whose order is given. */
  arrange: ((group: ParticleGroup, step: Step) => void) | undefined;
  domain: Domain | undefined;
  uniforms: readonly UniformBinding[];
  columns: readonly ColumnBinding[];
  writes: readonly Channel[];
  actions: readonly Action[];
  conclusions: readonly Conclusion[];
}

/** Elements to run a rule on. They must reach to the end of the group. */
export interface Span {
  group?: ParticleGroup;
  start: number;
  end: number;
  /** Turns on the rule's switch for moving. */
  moves?: boolean;
}

/** The values of each of a rule's bindings. */
type Uniforms = readonly (readonly number[])[];

/** A channel that the group lacks is a constant to the kernel, which takes its work out of the loop. */
function programFor(rule: Rule, { group, moves = false }: Span, uniforms: Uniforms): Program {
  const variants: [number, Known][] = [];
  let key = String(moves);
  rule.uniforms.forEach(({ kind, slots }, binding) => {
    if (kind !== 'variant') return;
    variants.push([slots[0].slot, uniforms[binding][0]]);
    key += `,${uniforms[binding][0]}`;
  });
  const lacking = rule.columns.filter(({ channel }) => channel && !group!.has(channel.name));
  for (const { slot } of lacking) key += ` ${slot}`;
  if (!rule.programs.has(key)) {
    const known = new Map<number, Known>(variants);
    if (rule.movesSlot !== undefined) known.set(rule.movesSlot, Number(moves));
    for (const column of lacking) {
      if (column.channel)
        known.set(
          column.slot,
          column.channel === CHANNELS.color ? 'uniform' : column.channel.initial[column.component],
        );
    }
    rule.programs.set(key, compileKernel(specialize(rule.kernel, known)));
  }
  return rule.programs.get(key)!;
}

function bind(rule: Rule, step: Step, span: Span, uniforms: Uniforms): Arguments {
  const args = new Arguments(programFor(rule, span, uniforms), step.arena);
  rule.uniforms.forEach(({ slots }, binding) => {
    slots.forEach(({ slot, type }, part) => args.uniform(slot, type, uniforms[binding][part]));
  });
  const group = span.group!;
  for (const column of rule.columns) {
    if (column.channel) group.check(column.channel);
    const address = column.channel && group.address(column.channel.name, column.component);
    if (address !== undefined) args.column(column.slot, address);
    else if (column.channel)
      args.uniform(column.slot, 'f32', initialOf(group, column.channel)[column.component]);
    else args.uniform(column.slot, 'i32', group.index);
  }
  return args;
}

function makeWritable(rule: Rule, { group, moves }: Span): void {
  for (const channel of rule.writes) if (!moves || channel !== CHANNELS._travel) group?.ensure(channel);
  if (group && group.count > 0 && (moves || rule.writes.length > 0)) group.markChanged();
}

/** Gives the queues of each launch. */
function runKernel(rule: Rule, step: Step, spans: readonly Span[]): Records[][] {
  const valuesOf = ({ read, place }: UniformBinding): readonly number[] => blaming(place, () => read(step));
  const numbers: unknown[] = [];
  const early = rule.uniforms.map((binding) => {
    if (binding.kind === 'table') return undefined;
    const blocks = step.arena.blockCount;
    const values = valuesOf(binding);
    if (step.arena.blockCount === blocks) numbers.push(values);
    return values;
  });
  const withTables = (): Uniforms => rule.uniforms.map((binding, index) => early[index] ?? valuesOf(binding));
  if (!rule.domain) {
    const uniforms = withTables();
    return spans.map((span) => launch(step.machine, bind(rule, step, span, uniforms), span.start, span.end));
  }
  const queues: Records[][] = [];
  rule.domain.run(step, numbers, (elements, addresses) => {
    const args = bind(rule, step, spans[0], withTables());
    for (const [slot, address] of addresses) args.uniform(slot, 'i32', address);
    step.timed(rule.place, (profile) => (profile.elements = elements));
    queues.push(launch(step.machine, args, 0, elements));
    return queues[queues.length - 1];
  });
  return queues;
}

/** Runs a rule's kernel and then its actions. Deaths and regrouping wait for `particles.settle`. */
export function runRule(rule: Rule, step: Step, spans: readonly Span[]): void {
  for (const span of spans) makeWritable(rule, span);
  const filled = spans.filter(({ start, end }) => end > start);
  const queues = filled.length > 0 ? runKernel(rule, step, filled) : [];
  const recordsOf = (queue: number): Records | undefined =>
    queues.length === 0
      ? undefined
      : Records.join(
          step.arena,
          queues.map((ofSpan) => ofSpan[queue]),
        );
  for (const { queue, apply, place } of rule.actions) {
    const records = recordsOf(queue);
    if (records?.count) blaming(place, () => apply(records, step));
  }
  for (const { apply, place } of rule.conclusions) blaming(place, () => apply(recordsOf, step));
}
