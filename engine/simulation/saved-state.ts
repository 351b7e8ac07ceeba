// A simulation's whole state as plain data, which can also leave the process.
import type { Mesh } from '../geometry/mesh.ts';
import type { Heap } from '../memory/heap.ts';
import { keeperOf } from '../memory/texts.ts';
import { builtInChannel } from '../particles/channels.ts';
import { copyGroups, type ParticleCopies } from '../particles/copies.ts';
import { packField, unpackField, type BulkGrid } from './bulk.ts';
import { Dormant, freeAll } from './live.ts';
import { identityOf } from './results.ts';
import type { Ledger, World } from './world.ts';

export interface SavedState extends ParticleCopies {
  ledger: Ledger;
  births: number;
  fields: [name: string, grids: BulkGrid[]][];
  kits: readonly Mesh[];
  lives: [key: string, bytes: number, saved: unknown][];
}

export function saveState({ ledger, particles, fields, kits, lives }: World): SavedState {
  return {
    ...copyGroups(particles.groups),
    ledger: structuredClone(ledger),
    births: particles.births,
    fields: [...fields].map(([name, field]) => [name, packField(field)]),
    kits: [...kits],
    lives: [...lives].map(([key, live]) => [key, live.bytes, live.save()]),
  };
}

/** The world must have the groups that the state was saved with. The state can be loaded again. */
export function loadState(world: World, heap: Heap, saved: SavedState): void {
  const { particles } = world;
  const keep = keeperOf(heap, (index) => saved.texts?.[index]);
  particles.clear();
  particles.births = saved.births;
  saved.groups.forEach(({ count, channels }, index) => {
    const group = particles.groups[index];
    group.add(count);
    for (const { columns, ...channel } of channels) {
      const given = channel.type === 'text' ? [columns[0].map(keep)] : columns;
      group
        .writable(builtInChannel(channel.name) ?? channel)
        .forEach((column, part) => column.set(given[part]));
    }
  });
  // A key from another process means nothing here.
  for (const { tree } of saved.fields.flatMap(([, grids]) => grids)) tree.key = identityOf(tree.data);
  world.fields = new Map(saved.fields.map(([name, grids]) => [name, unpackField(heap, grids)]));
  freeAll(world.lives);
  world.lives = new Map(saved.lives.map(([key, bytes, state]) => [key, new Dormant(bytes, state)]));
  world.ledger = structuredClone(saved.ledger);
  world.kits = [...saved.kits];
  world.shown = new Map();
}
