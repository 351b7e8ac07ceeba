import { expect, readPly, test } from './command.ts';

test('info tells a format by its content, and convert by the extension', ({ folder }) => {
  folder.write('scan.dat', 'x;y;z;radius\n1,5;2;3;0,25\n4;5;6;0,5\n');
  expect(folder.spindrift('info', 'scan.dat').stdout).toContain('(1.5, 2, 3) to (4, 5, 6)');
  expect(folder.spindrift('convert', 'scan.dat', 'out/SCAN.PLY').status).toBe(0);
  expect(readPly(folder.read('out/SCAN.PLY'))).toEqual({
    x: [1.5, 4],
    y: [2, 5],
    z: [3, 6],
    radius: [0.25, 0.5],
  });
  const facts = JSON.parse(folder.spindrift('info', 'out/SCAN.PLY', '--json').stdout);
  expect(facts).toMatchObject({
    format: 'PLY',
    kind: 'particles',
    points: 2,
    min: [1.5, 2, 3],
    max: [4, 5, 6],
  });
});

test('a conversion that fails says why, and writes nothing', ({ folder }) => {
  folder.write('cut.obj', 'v 0 0 0\nv 1 0');
  folder.write('long.csv', `x,y,z,${'n'.repeat(40)}\n1,2,3,4`);
  for (const [from, to, message] of [
    ['cut.obj', 'a.stl', 'cut.obj: line 2, column 6: The file is cut short'],
    ['long.csv', 'a.stl', 'a.stl: To hold particles, its name must end in one of .vdb, .ply'],
    ['long.csv', 'a.prt', 'a.prt: PRT allows 31 letters'],
    ['gone.obj', 'a.stl', 'gone.obj: It cannot be read: there is no such file.'],
  ]) {
    expect(folder.spindrift('convert', from, to)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  }
  expect(folder.list()).toEqual(['cut.obj', 'long.csv']);
});
