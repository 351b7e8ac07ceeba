import type { Checkpoint } from './checkpoint.ts';

/** How many times a frame's distance from the start can be halved. The frames of high rank are evenly spread. */
function rankOf(distance: number): number {
  return distance === 0 ? 31 : 31 - Math.clz32(distance & -distance);
}

/** Frames within a memory budget. When it is full it thins out, least of all near the frame in view. */
export class FrameCache {
  bytes = 0;
  private readonly frames = new Map<number, Checkpoint>();

  constructor(readonly budgetBytes: number) {}

  get(frame: number): Checkpoint | undefined {
    return this.frames.get(frame);
  }

  /** The last cached frame that is not after this one. */
  latestUpTo(frame: number): number | undefined {
    let latest: number | undefined;
    for (const cached of this.frames.keys()) {
      if (cached <= frame && cached > (latest ?? -Infinity)) latest = cached;
    }
    return latest;
  }

  hasRoomFor(bytes: number): boolean {
    return this.bytes + bytes <= this.budgetBytes;
  }

  /**
   * Keeps a frame if it is worth more than those that it would push out. `make` is called only then.
   * `first` is the scene's first frame, and `focus` the one in view.
   */
  offer(frame: number, bytes: number, first: number, focus: number, make: () => Checkpoint): void {
    if (this.frames.has(frame) || bytes > this.budgetBytes) return;
    if (!this.hasRoomFor(bytes)) {
      const worth = (cached: number): number => 2 ** rankOf(cached - first) / Math.abs(cached - focus);
      const cheaper = [...this.frames.keys()].filter((cached) => worth(cached) < worth(frame));
      const victims: number[] = [];
      let left = this.bytes;
      for (const victim of cheaper.sort((a, b) => worth(a) - worth(b))) {
        if (left + bytes <= this.budgetBytes) break;
        victims.push(victim);
        left -= this.frames.get(victim)!.bytes;
      }
      if (left + bytes > this.budgetBytes) return;
      for (const victim of victims) this.drop(victim);
    }
    this.frames.set(frame, make());
    this.bytes += bytes;
  }

  dropFrom(frame: number): void {
    for (const cached of this.frames.keys()) if (cached >= frame) this.drop(cached);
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
    this.bytes -= this.frames.get(frame)!.bytes;
    this.frames.delete(frame);
  }
}
