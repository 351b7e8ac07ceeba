import { readVdb, VolumeGrid, writeVdb } from '../../app/volume/index.ts';
import { expect, test } from './command.ts';

test('ax runs a script from a file, with the same results on any number of threads, and points at a mistake', ({
  folder,
}) => {
  const grid = VolumeGrid.create('float', { name: 'density' });
  const accessor = grid.accessor();
  for (let x = 0; x < 2000; x++) accessor.set(x, 0, 0, x);
  folder.write('in.vdb', writeVdb([grid]));
  folder.write(
    'script.ax',
    Buffer.from('\ufeff@density = @density * 2 + float(rand());\r\nprint(getcoordx());', 'utf16le'),
  );
  for (const threads of ['1', '3']) {
    const { stdout } = folder.spindrift(
      'ax',
      '-i',
      'in.vdb',
      '-f',
      'script.ax',
      '-o',
      `${threads}.vdb`,
      '--threads',
      threads,
    );
    expect(stdout).toBe(Array.from({ length: 2000 }, (_, x) => `${x}\n`).join(''));
  }
  expect(folder.read('1.vdb').equals(folder.read('3.vdb'))).toBe(true);
  expect(Math.floor(readVdb(folder.read('1.vdb')).grids[0].accessor().get(50, 0, 0))).toBe(100);

  expect(folder.spindrift('ax', '-i', 'in.vdb', '-s', '@density = sqrr(1);', '-o', 'bad.vdb')).toMatchObject({
    status: 1,
    stderr:
      'error: line 1, column 12: There is no function "sqrr". Did you mean "sqrt"?\n@density = sqrr(1);\n           ^~~~\n',
  });
  expect(folder.spindrift('ax', '-i', 'in.vdb', '-s', ';', '--node-iter', 'SOME').status).toBe(2);
  expect(folder.list()).not.toContain('bad.vdb');
});

test('threads that make the same texts at once write the same file as one thread', ({ folder }) => {
  const script = 'for (int n = @id % 3000; n > 0; n /= 2) s@bits += n % 2 ? "i" : "o";';
  const nodes = [
    { id: 'born', type: 'PositionBorn', params: { group: 'a', mode: 'once', count: 60_000 } },
    { id: 'each', type: 'PPass', params: { group: 'a' } },
    { id: 'name', type: 'ParticleAX', params: { script } },
    { id: 'save', type: 'ParticleOut', params: { group: 'a', path: 'a.csv' } },
  ];
  const sets = [{ id: 'main', nodes, wires: [['each.particle', 'name.particle']] }];
  folder.write('a.drift.json', { spindrift: 1, settings: { frames: [1, 1] }, groups: [{ id: 'a' }], sets });
  for (const threads of ['1', '4'])
    folder.spindrift('run', 'a.drift.json', '--threads', threads, '--out', threads);
  const lastCells = folder
    .read('4/a.csv')
    .toString()
    .trim()
    .split('\n')
    .slice(1)
    .map((row) => row.split(',').at(-1));
  const bitsOf = (n) => (n > 0 ? 'oi'[n % 2] + bitsOf(n >> 1) : '');
  expect(lastCells).toEqual(Array.from({ length: 60_000 }, (_, id) => `"${bitsOf(id % 3000)}"`));
  expect(folder.read('1/a.csv').equals(folder.read('4/a.csv'))).toBe(true);
});
