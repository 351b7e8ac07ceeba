// A compiled rule, and how it is run.
import { Arguments } from '../kernel/arguments.ts';
import type { Type } from '../kernel/ir.ts';
import { launch } from '../kernel/launch.ts';
import type { Program } from '../kernel/program.ts';
import { Records } from '../kernel/records.ts';
import type { Channel } from '../particles/channels.ts';
import { initialOf, type ParticleGroup } from '../particles/group.ts';
import { blaming, type Place } from '../problem.ts';
import type { Step } from './step.ts';

export interface UniformBinding {
  slots: readonly { slot: number; type: Type }[];
  read(step: Step): readonly number[];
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

export interface Rule {
  place: { set: string; node: string };
  program: Program;
  uniforms: readonly UniformBinding[];
  columns: readonly ColumnBinding[];
  writes: readonly Channel[];
  actions: readonly Action[];
  /** Whether the kernel reads particles other than its own elements. */
  gathers: boolean;
}

/** Elements to run a rule on. They must reach to the end of the group. */
export interface Span {
  group?: ParticleGroup;
  start: number;
  end: number;
  /** Chooses a rule with no queues to run on each chunk right after, while the chunk is in the cache. */
  follower?(group: ParticleGroup): Rule | undefined;
}

/** Evaluates a rule's uniforms, and gives the function that binds it to a group. */
function prepare(rule: Rule, step: Step): (group?: ParticleGroup) => Arguments {
  const values = rule.uniforms.map(({ read, place }) => blaming(place, () => read(step)));
  return (group) => {
    const args = new Arguments(rule.program, step.arena);
    rule.uniforms.forEach(({ slots }, binding) => {
      slots.forEach(({ slot, type }, part) => args.uniform(slot, type, values[binding][part]));
    });
    for (const column of rule.columns) {
      if (!column.channel) {
        args.uniform(column.slot, 'i32', group!.index);
        continue;
      }
      const { slot, channel, component } = column;
      const address = group!.address(channel.name, component);
      const type = channel.type === 'int' ? 'i32' : 'f32';
      if (address === undefined) args.constantColumn(slot, type, initialOf(group!, channel)[component]);
      else args.column(slot, address);
    }
    return args;
  };
}

function makeWritable(rule: Rule, group: ParticleGroup | undefined): void {
  for (const channel of rule.writes) group?.ensure(channel);
  if (group && group.count > 0 && rule.writes.length > 0) group.revision++;
}

/** Runs a rule's kernel and then its actions. Deaths and regrouping wait for `particles.settle`. */
export function runRule(rule: Rule, step: Step, spans: readonly Span[]): void {
  for (const { group } of spans) makeWritable(rule, group);
  const filled = spans.filter(({ start, end }) => end > start);
  if (filled.length === 0 || rule.program.isEmpty) return;
  const bind = prepare(rule, step);
  const queues = filled.map(({ group, start, end, follower }) => {
    const next = group && follower?.(group);
    if (next) makeWritable(next, group);
    return launch(step.machine, bind(group), start, end, next && prepare(next, step)(group));
  });
  for (const { queue, apply, place } of rule.actions) {
    const records = Records.join(
      step.arena,
      queues.map((ofSpan) => ofSpan[queue]),
    );
    if (records.count > 0) blaming(place, () => apply(records, step));
  }
}
