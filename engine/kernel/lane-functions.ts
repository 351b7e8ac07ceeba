// Functions that a kernel calls one element at a time, for work that cannot be vectorised.
import type { Heap } from '../memory/heap.ts';
import type { Type } from './ir.ts';

type LaneType = Exclude<Type, 'i64'>;

export interface LaneFunction {
  name: string;
  parameters: readonly LaneType[];
  results: readonly LaneType[];
  /** Must depend on nothing but its arguments and the heap. An address comes as an `i32`: use `>>> 0`. */
  run(args: Float64Array, results: Float64Array, heap: Heap): void;
}

/** How many arguments and results one function may have between them. */
export const MOST_CALL_VALUES = 64;

/** Each of them is passed as four lanes of up to eight bytes, at the start of the thread's scratch memory. */
export const CALL_VALUE_BYTES = 32;
export const CALL_AREA_BYTES = MOST_CALL_VALUES * CALL_VALUE_BYTES;

const functions = new Map<string, LaneFunction>();

/** Call it at the top of a module that the nodes import, so that every thread knows the function by name. */
export function defineLaneFunction(definition: LaneFunction): LaneFunction {
  if (definition.parameters.length + definition.results.length > MOST_CALL_VALUES) {
    throw new Error(`The lane function "${definition.name}" has more than ${MOST_CALL_VALUES} values.`);
  }
  functions.set(definition.name, definition);
  return definition;
}

export function laneFunctionNamed(name: string): LaneFunction {
  const definition = functions.get(name);
  if (!definition) throw new Error(`This thread does not know the lane function "${name}".`);
  return definition;
}

const args = new Float64Array(MOST_CALL_VALUES);
const results = new Float64Array(MOST_CALL_VALUES);

/** Runs a function for each lane whose bit is set, on the values that a kernel has put at `area`. */
export function callLanes(callee: LaneFunction, lanes: number, area: number, heap: Heap): void {
  const { parameters } = callee;
  for (let lane = 0; lane < 4; lane++) {
    if ((lanes & (1 << lane)) === 0) continue;
    for (let index = 0; index < parameters.length; index++) {
      const address = area + index * CALL_VALUE_BYTES;
      const type = parameters[index];
      if (type === 'f32') args[index] = heap.f32[address / 4 + lane];
      else if (type === 'f64') args[index] = heap.f64[address / 8 + lane];
      else args[index] = heap.i32[address / 4 + lane] & (type === 'bool' ? 1 : -1);
    }
    callee.run(args, results, heap);
    for (let index = 0; index < callee.results.length; index++) {
      const address = area + (parameters.length + index) * CALL_VALUE_BYTES;
      const type = callee.results[index];
      if (type === 'f32') heap.f32[address / 4 + lane] = results[index];
      else if (type === 'f64') heap.f64[address / 8 + lane] = results[index];
      else heap.i32[address / 4 + lane] = type === 'bool' ? -Number(results[index] !== 0) : results[index];
    }
  }
}
