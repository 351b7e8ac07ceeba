import { Arena, type Heap } from './heap.ts';

/**
 * Things that stay in the heap from step to step because they are costly to make, such as a mesh's BVH.
 * Each is made from a source that never changes, so none is part of a simulation's state.
 */
export class Residents {
  private readonly kept = new Map<object, Map<unknown, { value: unknown; arena: Arena; isUsed: boolean }>>();

  constructor(private readonly heap: Heap) {}

  /** `make` is called once for each source, and is also the key: pass the same function each time. */
  of<Source extends object, T>(source: Source, make: (source: Source, arena: Arena) => T): T {
    const forms = this.kept.get(source) ?? new Map();
    this.kept.set(source, forms);
    if (!forms.has(make)) {
      const arena = new Arena(this.heap);
      try {
        forms.set(make, { value: make(source, arena), arena });
      } catch (error) {
        arena.release();
        throw error;
      }
    }
    const resident = forms.get(make);
    resident.isUsed = true;
    return resident.value;
  }

  /** Frees whatever has not been asked for since the last sweep. */
  sweep(): void {
    for (const [source, forms] of this.kept) {
      for (const [make, resident] of forms) {
        if (!resident.isUsed) {
          resident.arena.release();
          forms.delete(make);
        }
        resident.isUsed = false;
      }
      if (forms.size === 0) this.kept.delete(source);
    }
  }
}
