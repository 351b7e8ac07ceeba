// Finding a particle again by its id, through a hash table that kernels read themselves.
import { combineHash } from '../kernel/library/random.ts';
import type { Value } from '../kernel/value.ts';
import * as plain from '../math/random.ts';
import type { Arena } from '../memory/heap.ts';
import type { ParticleGroup } from './group.ts';

/** An entry is an id, a group's index and a particle's index. The table's first word is its mask. */
const ENTRY_WORDS = 3;
const EMPTY = -1;

export function buildIdTable(groups: readonly ParticleGroup[], arena: Arena): number {
  const mask = 2 ** (33 - Math.clz32(groups.reduce((sum, group) => sum + group.count, 0))) - 1;
  const words = 1 + ENTRY_WORDS * (mask + 1);
  const address = arena.allocate(4 * words);
  const table = arena.heap.ints(address, words).fill(EMPTY);
  table[0] = mask;
  for (const group of groups) {
    const ids = group.column('id');
    for (let index = 0; index < group.count; index++) {
      let slot = plain.combineHash(0, ids![index]) & mask;
      while (table[1 + ENTRY_WORDS * slot] !== EMPTY) slot = (slot + 1) & mask;
      table[1 + ENTRY_WORDS * slot] = ids![index];
      table[2 + ENTRY_WORDS * slot] = group.index;
      table[3 + ENTRY_WORDS * slot] = index;
    }
  }
  return address;
}

export function findById(table: Value, id: Value): { found: Value; group: Value; index: Value } {
  const { kernel } = table;
  const mask = kernel.gather('i32', table);
  const slot = kernel.cell(combineHash(id.like(0), id).and(mask));
  const word = (offset: number): Value =>
    kernel.gather('i32', table.add(slot.get().multiply(4 * ENTRY_WORDS)), 4 + offset);
  kernel.loop((exit) => {
    kernel.when(word(0).equal(id).or(word(0).equal(EMPTY)), exit);
    slot.set(slot.get().add(1).and(mask));
  });
  return { found: word(0).notEqual(EMPTY), group: word(4), index: word(8) };
}
