// A copy of a simulation's whole state, outside the heap. It can be shown, and it can be gone on from.
import type { Heap } from '../memory/heap.ts';
import type { ParticleSource } from '../particles/group.ts';
import { packField, packMesh, type Bulk } from './bulk.ts';
import { bulksOf, exhibitOf, type Exhibit } from './exhibits.ts';
import { loadState, saveState, type SavedState } from './saved-state.ts';
import type { World } from './world.ts';

/** A rough cost of the ledger and of the arrays' own headers, and then of each shape. */
const OVERHEAD_BYTES = 4096;
const SHAPE_BYTES = 372;

/** What a checkpoint of this state would cost, apart from its bulks. */
export function checkpointBytes({ particles, ledger, lives }: World): number {
  const words = particles.groups.flatMap((group) =>
    group.channels.map(({ initial }) => group.count * initial.length),
  );
  const guideWords = ledger.guides.map(({ lines }) => 2 * lines.length);
  const kept = [...lives.values()].reduce((sum, { bytes }) => sum + bytes, SHAPE_BYTES * ledger.shapes.size);
  return OVERHEAD_BYTES + kept + 4 * [...words, ...guideWords].reduce((sum, count) => sum + count, 0);
}

export function exhibitsOf({ shown }: World): Exhibit[] {
  return [...shown.values()].map(exhibitOf);
}

/** The large data that a checkpoint of this state would hold, and might share with others. */
export function bulksIn(world: World): Set<Bulk> {
  const kept = [...world.fields.values()].flatMap(packField).map(({ tree }) => tree);
  return new Set([...exhibitsOf(world).flatMap(bulksOf), ...world.kits.map(packMesh), ...kept]);
}

export class Checkpoint {
  readonly state: SavedState;
  readonly groups: readonly ParticleSource[];
  readonly exhibits: Exhibit[];
  private readonly revisions: readonly number[];

  constructor(world: World) {
    const { groups } = world.particles;
    const state = (this.state = saveState(world));
    this.groups = state.groups.map((copy, index) => ({
      ...copy,
      color: groups[index].color,
      column: (name, part = 0) => copy.channels.find((channel) => channel.name === name)?.columns[part],
      textOf: (word) => state.texts?.[word] ?? '',
    }));
    this.exhibits = exhibitsOf(world);
    this.revisions = groups.map((group) => group.revision);
  }

  restore(world: World, heap: Heap): void {
    loadState(world, heap, this.state);
    // Whole-data nodes remember the revisions that they last saw.
    world.particles.groups.forEach((group, index) => (group.revision = this.revisions[index]));
  }
}
