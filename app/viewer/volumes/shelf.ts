import type { Work } from './work.ts';

const identities = new WeakMap<object, number>();
let lastIdentity = 0;

/** Stands in a key for data that never changes. */
export function identityOf(data: object): number {
  if (!identities.has(data)) identities.set(data, ++lastIdentity);
  return identities.get(data)!;
}

function free(item: unknown): void {
  (item as { dispose?(): void } | undefined)?.dispose?.();
}

/** What a view has made, by all that it was made from, so that a change makes again only what it affects. */
export class Shelf {
  private readonly items = new Map<string, unknown>();
  private readonly used = new Set<string>();

  *obtain<Item>(key: readonly unknown[], make: () => Work<Item>): Work<Item> {
    const name = JSON.stringify(key);
    if (!this.items.has(name)) this.items.set(name, yield* make());
    this.used.add(name);
    return this.items.get(name) as Item;
  }

  /** For what takes no time to make. */
  keep<Item>(key: readonly unknown[], make: () => Item): Item {
    const name = JSON.stringify(key);
    if (!this.items.has(name)) this.items.set(name, make());
    this.used.add(name);
    return this.items.get(name) as Item;
  }

  /** Keeps an item through the next sweep, and says whether it is there. */
  spare(key: readonly unknown[]): boolean {
    const name = JSON.stringify(key);
    return this.items.has(name) && Boolean(this.used.add(name));
  }

  /** Frees what nothing has asked for since the last sweep. */
  sweep(): void {
    for (const [name, item] of this.items) {
      if (this.used.has(name)) continue;
      free(item);
      this.items.delete(name);
    }
    this.used.clear();
  }

  dispose(): void {
    this.used.clear();
    this.sweep();
  }
}
