// Strings in a kernel. Each is the address of a block: see `engine/memory/texts.ts`.
// A variable, and each place that joins two, has a block of its own in the element's private memory.
import type { Cell, KernelBuilder } from '../../../kernel/builder.ts';
import { defineLaneFunction } from '../../../kernel/lane-functions.ts';
import type { Value } from '../../../kernel/value.ts';
import { LIMITS } from '../../../limits.ts';
import { NULL_ADDRESS } from '../../../memory/layout.ts';
import { blockOf, bytesAt, keepBytes, LENGTH_BYTES } from '../../../memory/texts.ts';
import type { Span } from '../../script.ts';
import type { Host } from './host.ts';
import { typed, type Typed } from './values.ts';

/** The target may be the first of the two. Gives it, or -1 if they do not fit. */
const JOIN = defineLaneFunction({
  name: 'ax join',
  parameters: ['i32', 'i32', 'i32'],
  results: ['i32'],
  run([target, first, second], results, heap) {
    // Another thread may just have kept one of them, in memory that is new.
    heap.refresh();
    const { i32, u8 } = heap;
    const [to, a, b] = [target >>> 0, first >>> 0, second >>> 0];
    const [lengthA, lengthB] = [i32[a / 4], i32[b / 4]];
    results[0] = lengthA + lengthB > LIMITS.stringBytes ? -1 : target;
    if (results[0] === -1) return;
    u8.copyWithin(to + LENGTH_BYTES, a + LENGTH_BYTES, a + LENGTH_BYTES + lengthA);
    u8.copyWithin(to + LENGTH_BYTES + lengthA, b + LENGTH_BYTES, b + LENGTH_BYTES + lengthB);
    i32[to / 4] = lengthA + lengthB;
  },
});

const IS_SAME = defineLaneFunction({
  name: 'ax same',
  parameters: ['i32', 'i32'],
  results: ['bool'],
  run(args, results, heap) {
    const [a, b] = [bytesAt(heap, args[0]), bytesAt(heap, args[1])];
    results[0] = Number(a.length === b.length && a.every((byte, index) => byte === b[index]));
  },
});

const KEEP = defineLaneFunction({
  name: 'ax keep',
  parameters: ['i32'],
  results: ['i32'],
  run(args, results, heap) {
    const start = (args[0] >>> 0) + LENGTH_BYTES;
    heap.refresh();
    results[0] = keepBytes(heap, heap.u8, start, heap.i32[start / 4 - 1]);
  },
});

/** A string as a particle or a voxel holds it, which outlasts the kernel. */
export function kept(block: Value): Value {
  return block.kernel.call(KEEP, [block])[0];
}

const TOO_LONG = `A string is longer than ${LIMITS.stringBytes} bytes.`;

const READ_TOO_MUCH = 'This has read too much text for one element. Does the loop around it ever end?';

export class Strings {
  private readonly kernel: KernelBuilder;
  private readonly constants = new Map<string, Typed>();
  private bytesRead: Cell | undefined;

  /** `fail` stops the kernel with a message about a place in the script. */
  constructor(
    private readonly host: Host,
    private readonly fail: (span: Span, message: string) => void,
  ) {
    this.kernel = host.kernel;
  }

  constant(text: string): Typed {
    if (!this.constants.has(text)) {
      // The zeros at the start of the heap are an empty block.
      const address = text === '' ? this.kernel.int(NULL_ADDRESS) : this.host.constant(blockOf(text));
      this.constants.set(text, { ...typed('string', [address]), text });
    }
    return this.constants.get(text)!;
  }

  /** A block for a variable to keep its own copy in. */
  reserve(): Value {
    return this.kernel.scratch(LENGTH_BYTES + LIMITS.stringBytes);
  }

  /** A constant never changes, so it needs no copy. */
  copy(value: Typed, block: Value, span: Span): Value {
    return value.text === undefined ? this.joinInto(block, value, this.constant(''), span) : value.parts[0];
  }

  join(first: Typed, second: Typed, span: Span): Typed {
    if (
      first.text === undefined ||
      second.text === undefined ||
      first.text.length + second.text.length > LIMITS.stringBytes
    )
      return typed('string', [this.joinInto(this.reserve(), first, second, span)]);
    return this.constant(first.text + second.text);
  }

  joinInto(block: Value, first: Typed, second: Typed, span: Span): Value {
    const [address] = this.kernel.call(JOIN, [block, first.parts[0], second.parts[0]]);
    this.kernel.when(address.equal(-1), () => this.fail(span, TOO_LONG));
    return address;
  }

  /** For a function that reads all of a string. A kernel limits its own work, but takes all calls to cost the same. */
  readWhole({ parts: [block] }: Typed, span: Span): Value {
    const { kernel } = this;
    const read = (this.bytesRead ??= kernel.atStart(() => kernel.cell(kernel.int(0))));
    read.set(read.get().add(kernel.gatherOwn('i32', block)));
    kernel.when(read.get().greater(LIMITS.scriptReading), () => this.fail(span, READ_TOO_MUCH));
    return block;
  }

  isSame(value: Typed, text: string): Value {
    if (value.text !== undefined) return this.kernel.bool(value.text === text);
    return this.kernel.call(IS_SAME, [value.parts[0], this.constant(text).parts[0]])[0];
  }
}

/** Hands each word of a block to `send`, the length first. */
export function sendBlock(block: Value, send: (word: Value) => void): void {
  const { kernel } = block;
  const words = kernel
    .gatherOwn('i32', block)
    .add(LENGTH_BYTES + 3)
    .shiftRight(2);
  kernel.repeat(kernel.int(0), words, (word) => send(kernel.gatherOwn('i32', block.add(word.shiftLeft(2)))));
}
