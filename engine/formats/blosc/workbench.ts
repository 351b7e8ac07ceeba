// The codecs' hot loops in WebAssembly, with a memory of their own. They are several times as fast as in
// JavaScript, and need no warming up. The memory never grows, so views of it stay good.
import { compileProcedures } from '../../kernel/wasm/procedure.ts';
import { PAGE_BYTES } from '../../memory/layout.ts';
import { SpindriftError } from '../../problem.ts';
import { copy, packLz4, unpackLz4 } from './lz4.ts';
import { gather, markOthers, spread } from './masks.ts';
import { Scratch, SLACK } from './scratch.ts';
import { shuffle, unshuffle } from './shuffle.ts';
import { fillTables, TABLES } from './tables.ts';

const PROCEDURES = { copy, packLz4, unpackLz4, shuffle, unshuffle, spread, gather, markOthers };

/** Enough for the values of any node of a tree, and for a usual page of points. Pages that are not touched cost nothing. */
const USUAL_BYTES = 2 ** 22 + 2 ** 20;

/** It keeps addresses below 2³¹. */
const MOST_BYTES = 2 ** 29;

let compiled: WebAssembly.Module | undefined;

export class Workbench {
  /** They take addresses, which a scratch of this bench has. */
  readonly run: Record<keyof typeof PROCEDURES, (...integers: number[]) => number>;
  readonly packed: Scratch;
  readonly shuffled: Scratch;
  readonly plain: Scratch;
  /** For the codec of a tree's nodes: a list of values in full, a node's rows of words, and its masks. */
  readonly wide: Scratch;
  readonly rows: Scratch;
  readonly masks: Scratch;
  private readonly seen: Int32Array;
  private nextPlace = 1;

  constructor(bytes: number) {
    const sizes = [bytes, bytes, bytes, USUAL_BYTES, USUAL_BYTES, USUAL_BYTES].map(
      (size) => 16 * Math.ceil(size / 16) + 4 * SLACK,
    );
    const startOf = (index: number): number =>
      sizes.slice(0, index).reduce((sum, size) => sum + size, TABLES.end);
    const pages = Math.ceil(startOf(sizes.length) / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.run = new WebAssembly.Instance((compiled ??= compileProcedures(PROCEDURES)), { host: { memory } })
      .exports as Workbench['run'];
    fillTables(new Uint8Array(memory.buffer));
    this.seen = new Int32Array(memory.buffer, TABLES.seen, (TABLES.end - TABLES.seen) / 4);
    [this.packed, this.shuffled, this.plain, this.wide, this.rows, this.masks] = sizes.map(
      (size, index) => new Scratch(new Uint8Array(memory.buffer, startOf(index), size)),
    );
  }

  /** From `shuffled` to `packed`, by offsets. Gives where the output ends, or -1 if it would be no shorter. */
  packLz4(start: number, end: number, to: number): number {
    const { packed, shuffled } = this;
    if (this.nextPlace + end - start >= 2 ** 30) {
      this.seen.fill(0);
      this.nextPlace = 1;
    }
    const base = this.nextPlace - start - shuffled.address;
    this.nextPlace += end - start;
    return Math.max(
      -1,
      this.run.packLz4(shuffled.address + start, shuffled.address + end, packed.address + to, base) -
        packed.address,
    );
  }
}

let usual: Workbench | undefined;

/** This thread's own, or for more than that holds, a new one. */
export function workbenchFor(bytes = 0): Workbench {
  if (bytes > MOST_BYTES)
    throw new SpindriftError(`A block of values is larger than ${MOST_BYTES / 2 ** 20} MiB.`);
  return bytes > USUAL_BYTES ? new Workbench(bytes) : (usual ??= new Workbench(USUAL_BYTES));
}
