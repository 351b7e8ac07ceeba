import type { Bulk } from './bulk.ts';
import { bulksIn, Checkpoint, checkpointBytes } from './checkpoint.ts';
import type { World } from './world.ts';

/** How many times a frame's distance from the start can be halved. The frames of high rank are evenly spread. */
function rankOf(distance: number): number {
  return distance === 0 ? 31 : 31 - Math.clz32(distance & -distance);
}

interface Cost {
  bytes: number;
  bulks: ReadonlySet<Bulk>;
}

/** Adds up costs, counting each bulk once however many frames share it. */
class Account {
  constructor(
    public bytes = 0,
    private readonly holders = new Map<Bulk, number>(),
  ) {}

  copy(): Account {
    return new Account(this.bytes, new Map(this.holders));
  }

  book({ bytes, bulks }: Cost, sign: 1 | -1): void {
    this.bytes += sign * bytes;
    for (const bulk of bulks) {
      const before = this.holders.get(bulk) ?? 0;
      if (before === 0 || before + sign === 0) this.bytes += sign * bulk.bytes;
      if (before + sign === 0) this.holders.delete(bulk);
      else this.holders.set(bulk, before + sign);
    }
  }
}

/** Frames within a memory budget. When it is full it thins out, least of all near the frame in view. */
export class FrameCache {
  private readonly account = new Account();
  private readonly frames = new Map<number, Cost & { checkpoint: Checkpoint }>();
  /** What the last frame offered added, or would have. */
  private latestBytes = 0;

  constructor(readonly budgetBytes: number) {}

  get bytes(): number {
    return this.account.bytes;
  }

  /** Whether the next frame should fit, even if it is twice the last. */
  get hasRoom(): boolean {
    return this.bytes + 2 * this.latestBytes <= this.budgetBytes;
  }

  get(frame: number): Checkpoint | undefined {
    return this.frames.get(frame)?.checkpoint;
  }

  /** The last cached frame that is not after this one. */
  latestUpTo(frame: number): number | undefined {
    let latest: number | undefined;
    for (const cached of this.frames.keys()) {
      if (cached <= frame && cached > (latest ?? -Infinity)) latest = cached;
    }
    return latest;
  }

  /**
   * Keeps the world's frame if it is worth more than those that it would push out. `first` is the scene's
   * first frame, and `focus` the one in view.
   */
  offer(world: World, first: number, focus: number): void {
    const { frame } = world.ledger;
    if (this.frames.has(frame) || this.budgetBytes === 0) return;
    const cost = { bytes: checkpointBytes(world), bulks: bulksIn(world) };
    const trial = this.account.copy();
    trial.book(cost, 1);
    this.latestBytes = trial.bytes - this.bytes;

    const worth = (cached: number): number => 2 ** rankOf(cached - first) / Math.abs(cached - focus);
    const cheaper =
      trial.bytes > this.budgetBytes
        ? [...this.frames.keys()].filter((cached) => worth(cached) < worth(frame))
        : [];
    const victims: number[] = [];
    for (const victim of cheaper.sort((a, b) => worth(a) - worth(b))) {
      if (trial.bytes <= this.budgetBytes) break;
      victims.push(victim);
      trial.book(this.frames.get(victim)!, -1);
    }
    if (trial.bytes > this.budgetBytes) return;
    for (const victim of victims) this.drop(victim);
    this.frames.set(frame, { ...cost, checkpoint: new Checkpoint(world) });
    this.account.book(cost, 1);
  }

  dropFrom(frame: number): void {
    for (const cached of this.frames.keys()) if (cached >= frame) this.drop(cached);
    if (this.frames.size === 0) this.latestBytes = 0;
  }

  ranges(): [first: number, last: number][] {
    const ranges: [number, number][] = [];
    for (const frame of [...this.frames.keys()].sort((a, b) => a - b)) {
      const last = ranges.at(-1);
      if (last?.[1] === frame - 1) last[1] = frame;
      else ranges.push([frame, frame]);
    }
    return ranges;
  }

  private drop(frame: number): void {
    this.account.book(this.frames.get(frame)!, -1);
    this.frames.delete(frame);
  }
}
