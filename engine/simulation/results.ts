// What whole-data nodes gave when they last ran. Each result is stamped with all that it was made from, so
// it is no part of a simulation's state, and stays good through scrubbing and through edits elsewhere.
import type { Totals } from '../graph/declare/node.ts';
import type { Field } from '../volume/grid.ts';
import type { NodeStep } from './step.ts';

export interface Result {
  stamp: string;
  totals: Totals;
  /** What the node showed and warned of, to be done again when it is skipped. */
  effects: Effect[];
}

export interface Effect {
  apply(step: NodeStep): void;
  /** A field that it needs kept. */
  holds?: Field;
}

const identities = new WeakMap<object, number>();
let identitiesGiven = 0;

/** A number for a stamp that stands for an object which never changes. */
export function identityOf(thing: object): number {
  if (!identities.has(thing)) identities.set(thing, identitiesGiven++);
  return identities.get(thing)!;
}

export class Results {
  private readonly byNode = new Map<string, Result>();
  /** The nodes that have run in this frame. */
  private readonly used = new Set<string>();

  startFrame(): void {
    this.used.clear();
  }

  /** Only if the node has run in this frame. */
  get(node: string): Result | undefined {
    return this.used.has(node) ? this.byNode.get(node) : undefined;
  }

  /** The last result if it has this stamp, and otherwise a new one. */
  obtain(node: string, stamp: string, make: () => Omit<Result, 'stamp'>): Result {
    this.used.add(node);
    if (this.byNode.get(node)?.stamp !== stamp) {
      this.byNode.delete(node);
      this.byNode.set(node, { stamp, ...make() });
    }
    return this.byNode.get(node)!;
  }

  forget(node: string): void {
    this.byNode.delete(node);
  }

  all(): Iterable<Result> {
    return this.byNode.values();
  }

  /** Forgets the nodes that have not run in this frame. */
  sweep(): void {
    for (const node of this.byNode.keys()) if (!this.used.has(node)) this.byNode.delete(node);
  }

  clear(): void {
    this.byNode.clear();
  }
}
