import { formatCount } from '../count.ts';
import { LIMITS } from '../limits.ts';
import type { Vector3 } from '../math/vector.ts';
import type { Heap } from '../memory/heap.ts';
import { SpindriftError } from '../problem.ts';
import { CHANNELS } from './channels.ts';
import { ParticleGroup } from './group.ts';

/** Where a particle goes when a rule ends, if not to the group with that index. */
export const STAYS = -2;
export const DIES = -1;

/** All the particles of a simulation. */
export class ParticleStore {
  readonly groups: readonly ParticleGroup[];
  /** How many particles have ever been born, which is also the next id. */
  births = 0;
  private readonly byId: Map<string, ParticleGroup>;
  /** For each group that a running rule has taken particles from: their indices, and where each goes. */
  private readonly departures = new Map<ParticleGroup, { indices: number[]; destinations: number[] }>();

  constructor(heap: Heap, groups: readonly { id: string; color: Vector3 }[]) {
    this.groups = groups.map(({ id, color }, index) => new ParticleGroup(heap, id, index, color));
    this.byId = new Map(this.groups.map((group) => [group.id, group]));
  }

  get count(): number {
    return this.groups.reduce((sum, group) => sum + group.count, 0);
  }

  group(id: string): ParticleGroup {
    return this.byId.get(id)!;
  }

  /** Adds particles with new ids, and gives the index of the first. */
  giveBirth(group: ParticleGroup, count: number, time: number): number {
    if (this.count + count > LIMITS.particles) {
      throw new SpindriftError(
        `This would make ${formatCount(this.count + count)} particles, and the limit is ` +
          `${formatCount(LIMITS.particles)}. Lower the count or the rate, or let particles die.`,
      );
    }
    if (this.births + count > LIMITS.births) {
      throw new SpindriftError(`One run may give birth to at most ${formatCount(LIMITS.births)} particles.`);
    }
    for (const channel of [CHANNELS.position, CHANNELS.id, CHANNELS.birthTime]) group.ensure(channel);
    const first = group.add(count);
    const ids = group.column('id')!;
    for (let index = 0; index < count; index++) ids[first + index] = this.births + index;
    this.births += count;
    group.column('birthTime')!.fill(time, first);
    return first;
  }

  /** Notes that a particle is to die or change its group. Indices stay valid until `settle`. */
  depart(group: ParticleGroup, index: number, destination: number): void {
    let noted = this.departures.get(group);
    if (!noted) this.departures.set(group, (noted = { indices: [], destinations: [] }));
    noted.indices.push(index);
    noted.destinations.push(destination);
  }

  /** Carries out the departures. For one particle a death overrules all else, and otherwise the last counts. */
  settle(): void {
    if (this.departures.size === 0) return;
    for (const [group, { indices, destinations }] of this.departures) {
      const order = indices.map((_, entry) => entry);
      const isSorted = indices.every((index, entry) => entry === 0 || indices[entry - 1] <= index);
      if (!isSorted) order.sort((a, b) => indices[a] - indices[b]);
      const leaving: number[] = [];
      const arrivals = new Map<number, number[]>();
      for (let at = 0; at < order.length;) {
        const index = indices[order[at]];
        let destination = STAYS;
        for (; at < order.length && indices[order[at]] === index; at++) {
          if (destination !== DIES) destination = destinations[order[at]];
        }
        if (destination === group.index) continue;
        leaving.push(index);
        if (destination !== DIES && !arrivals.get(destination)?.push(index))
          arrivals.set(destination, [index]);
      }
      // An arrival only appends, so the indices noted for the group that it joins stay valid.
      for (const [destination, moved] of arrivals) this.groups[destination].copyFrom(group, moved);
      group.remove(leaving);
    }
    this.departures.clear();
  }

  clear(): void {
    for (const group of this.groups) group.clear();
    this.departures.clear();
    this.births = 0;
  }
}
