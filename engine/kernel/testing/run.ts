import { Heap, withArena } from '../../memory/heap.ts';
import { serialMachine } from '../../memory/tasks.ts';
import { Arguments } from '../arguments.ts';
import { KernelBuilder } from '../builder.ts';
import { launch } from '../launch.ts';
import { compileKernel } from '../program.ts';

export const machine = serialMachine(new Heap());
export const ARRAYS = { i32: Int32Array, i64: BigInt64Array, f32: Float32Array, f64: Float64Array };

/** Runs a program on `values`, a number for each uniform and an array for each column, which it updates. */
export function runProgram(program, types, values, start, end) {
  const { heap } = machine;
  return withArena(heap, (arena) => {
    const args = new Arguments(program, arena);
    const views = values.map((value, slot) => {
      if (!Array.isArray(value)) return void args.uniform(slot, types[slot], value);
      const padded = new ARRAYS[types[slot]](value.length + 3);
      padded.set(value);
      const address = arena.store(padded);
      args.column(slot, address);
      return new ARRAYS[types[slot]](heap.u8.buffer, address, value.length);
    });
    const queues = launch(machine, args, start, end);
    views.forEach((view, slot) => view && (values[slot] = [...view]));
    return queues.map((records, queue) =>
      Array.from({ length: records.count }, (_, record) =>
        program.queues[queue].map((_, field) => records.number(record, field)),
      ),
    );
  });
}

/** Runs `build` on each row of inputs, and gives a row of its results for each. */
export function mapRows(type, rows, build) {
  const kernel = new KernelBuilder();
  const inputs = rows[0].map(() => kernel.load(type, kernel.slot()));
  kernel.append([build(...inputs)].flat());
  const columns = inputs.map((_, index) => rows.map((row) => row[index]));
  const types = inputs.map(() => type);
  return runProgram(compileKernel(kernel.finish()), types, columns, 0, rows.length)[0];
}
