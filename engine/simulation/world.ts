import type { Vector3 } from '../math/vector.ts';
import type { Heap } from '../memory/heap.ts';
import { Residents } from '../memory/resident.ts';
import { STANDARD_SHAPES, type Shape } from '../particles/shapes.ts';
import { ParticleStore } from '../particles/store.ts';
import type { Problem } from '../problem.ts';
import type { Guide, RuleProfile } from './frame.ts';

/** All of a simulation's state that is not particles. It is plain data, so a checkpoint can clone it. */
export interface Ledger {
  /** The last frame that is complete. */
  frame: number;
  /** What nodes keep from step to step, by the node's key and a name. */
  nodes: Map<string, unknown>;
  /** By their JSON, in the order of their indices. */
  shapes: Map<string, { shape: Shape; index: number }>;
  warnings: Problem[];
  /** These three describe the last frame alone. */
  guides: Guide[];
  rules: Map<string, RuleProfile>;
  milliseconds: number;
}

export interface World {
  particles: ParticleStore;
  ledger: Ledger;
  residents: Residents;
}

/** The state before the first frame. */
export function emptyWorld(
  heap: Heap,
  groups: readonly { id: string; color: Vector3 }[],
  firstFrame: number,
  residents = new Residents(heap),
): World {
  const shapes: Shape[] = [
    { kind: 'none' },
    ...STANDARD_SHAPES.map((name): Shape => ({ kind: 'standard', name })),
  ];
  return {
    particles: new ParticleStore(heap, groups),
    residents,
    ledger: {
      frame: firstFrame - 1,
      nodes: new Map(),
      shapes: new Map(shapes.map((shape, index) => [JSON.stringify(shape), { shape, index }])),
      warnings: [],
      guides: [],
      rules: new Map(),
      milliseconds: 0,
    },
  };
}
