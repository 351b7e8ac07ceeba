import { describe, expect, test } from 'vitest';

import { withArena } from '../memory/heap.ts';
import { STOP_CANCELLED } from '../memory/layout.ts';
import { CHUNK_SIZE } from '../memory/tasks.ts';
import { Cancelled } from '../problem.ts';
import { KernelBuilder } from './builder.ts';
import { walk } from './ir.ts';
import { defineLaneFunction } from './lane-functions.ts';
import { optimize } from './passes/optimize.ts';
import { compileKernel, emitProgram } from './program.ts';
import { evaluatePlainly } from './testing/plain-evaluator.ts';
import { randomProgram, randomScalar, seededRandom } from './testing/random-program.ts';
import { machine, mapRows, runProgram } from './testing/run.ts';

const byElement = (queues) => queues.map((records) => records.toSorted((a, b) => a[0] - b[0]));

test('random programs give the same bits as SIMD, optimised or not, as in a plain evaluator', () => {
  for (let seed = 1; seed <= Number(process.env.KERNEL_SEEDS ?? 80); seed++) {
    const random = seededRandom(seed);
    const { kernel, slots } = randomProgram(random);
    const [start, end] = [seed % 3, 9 + (seed % 7)];
    const inputs = slots.map(({ type, isColumn }) =>
      isColumn ? Array.from({ length: end }, () => randomScalar(random, type)) : randomScalar(random, type),
    );
    const expected = structuredClone(inputs);
    const expectedQueues = evaluatePlainly(kernel, expected, start, end);
    for (const compile of [emitProgram, compileKernel]) {
      const actual = structuredClone(inputs);
      const types = slots.map(({ type }) => type);
      const queues = runProgram(compile(kernel), types, actual, start, end);
      expect(actual, `seed ${seed}, ${compile.name}`).toEqual(expected);
      expect(byElement(queues), `seed ${seed}, ${compile.name}`).toEqual(expectedQueues);
    }
  }
  expect(machine.heap.use.usedBytes).toBe(0);
}, 600_000);

test('under a sieve, random programs run on the chosen elements alone', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = seededRandom(seed);
    const { kernel, slots } = randomProgram(random);
    const inputs = slots.map(({ type, isColumn }) =>
      isColumn ? Array.from({ length: 64 }, () => randomScalar(random, type)) : randomScalar(random, type),
    );
    const masks = [0, 1].map(() => (random() * 2 ** 32) & (random() * 2 ** 32) & (seed % 5 > 0 ? -1 : 0));
    const sieve = { slot: kernel.slots, log2: 5, offset: 4, isInverted: seed % 2 === 0, busyBytes: 4 };
    const isChosen = (element) => ((masks[element >> 5] >> element) & 1) !== Number(sieve.isInverted);
    const expected = structuredClone(inputs);
    const expectedQueues = evaluatePlainly(kernel, expected, 0, 64, isChosen);
    withArena(machine.heap, (arena) => {
      const list = arena.store(Uint32Array.from(masks, (mask) => arena.store(Int32Array.of(0, mask))));
      const program = compileKernel({ ...kernel, sieve, slots: kernel.slots + 1 });
      const actual = [...inputs, list];
      const queues = runProgram(program, [...slots.map(({ type }) => type), 'i32'], actual, 0, 64);
      expect([actual.slice(0, -1), byElement(queues)], `seed ${seed}`).toEqual([expected, expectedQueues]);
    });
  }
});

describe('the passes', () => {
  function optimized(build) {
    const kernel = new KernelBuilder();
    kernel.store(kernel.slot(), build(kernel, kernel.load('f32', kernel.slot())));
    const { setup, body } = optimize(kernel.finish());
    const names = (statements) => {
      const found = [];
      walk(statements, (statement) => found.push(statement.operator ?? statement.value ?? statement.kind));
      return found;
    };
    return { setup: names(setup), body: names(body) };
  }

  test('fold constants, through variables and branches too', () => {
    const result = optimized((kernel, x) => {
      const factor = kernel.cell(kernel.float(2));
      kernel.when(factor.get().less(3), () => factor.set(factor.get().add(4).multiply(7)));
      return x.multiply(1).multiply(factor.get());
    });
    expect(result).toEqual({ setup: [42], body: ['load', 'multiply', 'store'] });
  });

  test('share equal subexpressions', () => {
    const { body } = optimized((_, x) => x.square().sqrt().add(x.square().sqrt()));
    expect(body).toEqual(['load', 'multiply', 'sqrt', 'add', 'store']);
  });

  test('remove dead values, variables and loops', () => {
    const { body } = optimized((kernel, x) => {
      const sum = kernel.cell(x.sqrt());
      kernel.repeat(kernel.int(0), kernel.int(9), () => sum.set(sum.get().add(x)));
      return x.negate();
    });
    expect(body).toEqual(['load', 'negate', 'store']);
  });

  test('take uniform work out of the loop over elements', () => {
    const result = optimized((kernel, x) => x.add(kernel.uniform('f32', kernel.slot()).sqrt()));
    expect(result).toEqual({ setup: ['uniform', 'sqrt'], body: ['load', 'add', 'store'] });
  });
});

test('a queue keeps the order of its elements across chunks', () => {
  const rows = Array.from({ length: 2 * CHUNK_SIZE + 5 }, (_, index) => [index]);
  expect(mapRows('i32', rows, (x) => x.multiply(3))).toEqual(rows.map(([x]) => [3 * x]));
});

function spin(x, body = () => {}) {
  const count = x.kernel.cell(x);
  x.kernel.place = { set: 'main', node: 'script' };
  x.kernel.loop((exit) => {
    x.kernel.when(x.equal(0), exit);
    body(count);
    count.set(count.get().add(1));
  });
  return count.get();
}

test('an endless loop stops with an error on its node', () => {
  expect(() => mapRows('i32', [[0], [1]], spin)).toThrow(/node "script" in set "main": A loop ran more than/);
});

test('a loop notices that it has been cancelled', () => {
  let calls = 0;
  const cancel = defineLaneFunction({
    name: 'test.cancel',
    parameters: [],
    results: ['i32'],
    run: (_args, _results, heap) => void (++calls === 10 && heap.stopWord.fill(STOP_CANCELLED)),
  });
  const run = () => mapRows('i32', [[1]], (x) => spin(x, (count) => count.set(x.kernel.call(cancel, [])[0])));
  expect(run).toThrow(Cancelled);
  machine.heap.stopWord.fill(0);
  expect(calls).toBeLessThan(1000);
});

test('a failure happens only if an element reaches it', () => {
  const checked = (x) => (x.kernel.when(x.less(0), () => x.kernel.fail('Negative.')), x);
  expect(mapRows('f32', [[1], [2]], checked)).toEqual([[1], [2]]);
  expect(() => mapRows('f32', [[1], [-2]], checked)).toThrow('Negative.');
});

test('ill-typed and out-of-scope values are caught while compiling', () => {
  expect(() => mapRows('f32', [[1]], (x) => x.add(x.to('i32')))).toThrow(/add cannot take f32, i32/);
  const leak = (x) => {
    let inner;
    x.kernel.when(x.less(0), () => (inner = x.sqrt()));
    return inner;
  };
  expect(() => mapRows('f32', [[1]], leak)).toThrow(/outside the branch/);
});

test('any choice of neighbouring words is gathered rightly, also in a branch', () => {
  const words = Int32Array.from({ length: 64 }, (_, index) => 1000 + index);
  const rows = [3, 0, 41, 7, 8, 20, 1];
  withArena(machine.heap, (arena) => {
    const table = arena.store(words);
    for (let chosen = 1; chosen < 64; chosen++) {
      const places = [4, 0, 2, 5, 1, 3].filter((place) => chosen & (1 << place));
      const found = mapRows(
        'i32',
        rows.map((row) => [row]),
        (row) => {
          const { kernel } = row;
          const cells = places.map(() => kernel.cell(kernel.int(0)));
          const address = row.shiftLeft(2).add(table);
          kernel.when(row.notEqual(7), () =>
            places.forEach((place, at) => cells[at].set(kernel.gather('i32', address, 4 * place))),
          );
          return cells.map((cell) => cell.get());
        },
      );
      expect(found).toEqual(rows.map((row) => places.map((place) => (row === 7 ? 0 : words[row + place]))));
    }
  });
});

test('neighbouring words at the null address read as zeros', () => {
  const read = (address) => [0, 4].map((offset) => address.kernel.gather('i32', address, offset));
  expect(mapRows('i32', [[0]], read)).toEqual([[0, 0]]);
});
