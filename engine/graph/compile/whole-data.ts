// A whole-data node's inputs come from a one-element kernel, so they may be wired and keyed like any other.
import type { NodeStep } from '../../simulation/step.ts';
import type { Fields, NodeContext } from '../declare/context.ts';
import type { Inputs, NodeDefinition, Totals } from '../declare/node.ts';

interface LastRun {
  /** All that the run depended on. */
  stamp?: string;
  totals: Totals;
}

const lastRun = (step: NodeStep): LastRun => step.state<LastRun>('lastRun', () => ({ totals: {} }));

export function totalsOf(definition: NodeDefinition, step: NodeStep): Totals {
  return definition.totals?.(step) ?? lastRun(step).totals;
}

/** An operator that is in no stream runs once a step, and any rule may read its outputs as totals. */
export function publish(outputs: Fields, context: NodeContext): void {
  if (Object.keys(outputs).length === 0) return;
  context.queue(outputs, (queued, step) => (lastRun(step).totals = queued.at(0) as Totals));
}

export function lowerWholeData(definition: NodeDefinition, inputs: Inputs, context: NodeContext): void {
  const entries = Object.entries(inputs);
  const isName = ([, value]: (typeof entries)[number]): boolean =>
    typeof value !== 'object' || Array.isArray(value);
  const names = Object.fromEntries(entries.filter(isName));
  const groups = entries.flatMap(([name, id]) =>
    definition.inputs[name].type === 'group' ? [id as string] : [],
  );

  context.queue(Object.fromEntries(entries.filter((entry) => !isName(entry))) as Fields, (queued, step) => {
    const values = { ...names, ...queued.at(0) };
    if (definition.role === 'output') return void definition.run!(values, step);
    const revisions = groups.flatMap((id) => step.groups(id).map((group) => group.revision));
    const stamp = JSON.stringify([values, revisions, definition.readsTime && step.index]);
    const last = lastRun(step);
    if (last.stamp === stamp) return;
    last.totals = definition.run!(values, step) ?? {};
    last.stamp = stamp;
  });
}
