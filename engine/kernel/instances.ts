// Each thread's own compiled copies of programs.
import type { Heap } from '../memory/heap.ts';
import { callLanes, laneFunctionNamed } from './lane-functions.ts';
import { MOST_PROGRAMS_KEPT } from './program.ts';
import { QUEUE, type KernelFunction } from './wasm/abi.ts';

const SMALLEST_QUEUE_BYTES = 1024;

/** Where a thread finds a program that it has not compiled yet. */
export interface ProgramSource {
  id: number;
  address: number;
  length: number;
  callees: readonly string[];
}

const instances = new WeakMap<Heap, Map<number, KernelFunction>>();

function growQueue(heap: Heap, header: number, neededBytes: number): void {
  const old = heap.data.getUint32(header + QUEUE.address, true);
  const used = heap.data.getUint32(header + QUEUE.used, true);
  const capacity = Math.max(SMALLEST_QUEUE_BYTES, 2 * neededBytes);
  const address = heap.allocate(capacity);
  heap.u8.copyWithin(address, old, old + used);
  if (old !== 0) heap.free(old);
  heap.data.setUint32(header + QUEUE.address, address, true);
  heap.data.setUint32(header + QUEUE.capacity, capacity, true);
}

function instantiate(heap: Heap, { address, length, callees }: ProgramSource): KernelFunction {
  const functions = callees.map(laneFunctionNamed);
  const host = {
    memory: heap.memory,
    growQueue: (header: number, bytes: number) => growQueue(heap, header >>> 0, bytes >>> 0),
    callLanes: (index: number, lanes: number, area: number) =>
      callLanes(functions[index], lanes, area >>> 0, heap),
  };
  const module = new WebAssembly.Module(heap.u8.slice(address, address + length));
  return new WebAssembly.Instance(module, { host }).exports.run as KernelFunction;
}

export function instanceOf(heap: Heap, source: ProgramSource): KernelFunction {
  const kept = instances.get(heap) ?? new Map<number, KernelFunction>();
  instances.set(heap, kept);
  const instance = kept.get(source.id) ?? instantiate(heap, source);
  // A map keeps its keys in the order of insertion, so the first is the one unused for longest.
  kept.delete(source.id);
  kept.set(source.id, instance);
  if (kept.size > MOST_PROGRAMS_KEPT) kept.delete(kept.keys().next().value!);
  return instance;
}
