import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

import { sampleFile } from '../../engine/graph/testing/sample.ts';
import { examplePath, expect, readPly, ROOT, test } from './command.ts';

const FILE = 'mon été/scene one.drift.json';

test('run writes the frames asked for, with the particles that the graph describes', ({ folder }) => {
  folder.write(FILE, sampleFile());
  const { status, stdout, stderr } = folder.spindrift(
    'run',
    FILE,
    '--frames',
    '14-15',
    '--out',
    'out',
    '--set',
    'speed=3',
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('Wrote 2 files to out');
  expect(folder.list('out')).toEqual(['water.0014.ply', 'water.0015.ply']);

  const points = readPly(folder.read('out/water.0015.ply'));
  expect(Object.keys(points).slice(0, 7)).toEqual(['x', 'y', 'z', 'vx', 'vy', 'vz', 'id']);
  // Thirty layers of a hundred, less what the gate has covered by then.
  expect(Math.abs(points.x.length - 3000 * (1 - (0.8 * 14 * 14) / (2 * 119 * 15)))).toBeLessThan(3);
  const ages = points.birthTime.map((time) => 0.5 - time);
  expect(Math.max(...ages.map((age, row) => Math.abs(points.z[row] - 3 * age)))).toBeLessThan(1e-5);
  expect(Math.max(...ages.map((age, row) => Math.abs(points.vy[row] + 9.81 * age)))).toBeLessThan(1e-4);
});

test('without --out it writes nothing, and --json reports each frame', ({ folder }) => {
  const { stdout } = folder.spindrift(
    'run',
    examplePath('swarm'),
    '--set',
    'count=1e3',
    '--frames',
    '2-3',
    '--json',
  );
  expect(JSON.parse(stdout).frames).toMatchObject([
    { frame: 2, particles: 1000, groups: { swarm: 1000 }, files: ['swarm.0002.ply'] },
    { frame: 3, particles: 1000 },
  ]);
  expect(folder.list()).toEqual([]);
});

for (const name of readdirSync(join(ROOT, 'examples')).filter((file) => file.endsWith('.drift.json'))) {
  test(`${name} has no problems, and writes from its first frame`, ({ folder }) => {
    const { status, stdout, stderr } = folder.spindrift(
      'run',
      join(ROOT, 'examples', name),
      '--frames',
      '1-3',
      '--out',
      '.',
      '--json',
    );
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    expect(folder.list()).toEqual(expect.arrayContaining([JSON.parse(stdout).frames[0].files[0]]));
  });
}

test('a file saved on Windows gives the same bytes', ({ folder }) => {
  const text = JSON.stringify(sampleFile(), null, 2);
  folder.write('plain.json', text);
  folder.write('windows.json', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'));
  for (const name of ['plain', 'windows'])
    folder.spindrift('run', `${name}.json`, '--frames', '5', '--out', name);
  expect(folder.read('windows/water.0005.ply')).toEqual(folder.read('plain/water.0005.ply'));
});

test('bad input gives status 1, a message that names the cause, and no files', ({ folder }) => {
  const changed = (change) => {
    const file = sampleFile();
    change(file);
    return file;
  };
  const cases: [object | string, string[], RegExp][] = [
    ['{\n  "spindrift": 1,,\n}', [], /scene one.drift.json: line 2, column 18: Broken JSON/],
    [
      changed((file) => (file.sets[1].nodes[1].type = 'Forse')),
      [],
      /node "gravity" in set "fall".*Did you mean "Force"/,
    ],
    [changed((file) => (file.sets[1].nodes[3].params.path = '../x.ply')), [], /leaves the output folder/],
    [
      changed((file) => (file.sets[0].nodes[2].params.rasterSize = 0.001)),
      [],
      /node "tap".*raster size of 0.001 m/,
    ],
    [sampleFile(), ['--set', 'sped=3'], /no parameter "sped". Did you mean "speed"/],
    [sampleFile(), ['--set', 'speed=2,5'], /must be a number.*decimal point/],
    [sampleFile(), ['--frames', '0-3'], /first frame is 1/],
  ];
  for (const [content, words, message] of cases) {
    folder.write(FILE, content);
    const { status, stdout, stderr } = folder.spindrift('run', FILE, '--out', 'out', ...words);
    expect({ status, stdout, stderr }).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect(stderr).not.toMatch(/^\s+at /m);
  }
  expect(folder.list()).toEqual(['mon été']);
  expect(folder.spindrift('check', 'absent.json').stderr).toContain(
    'absent.json: It cannot be read: there is no such file',
  );
});

test('a link in the output folder does not lead files out of it', ({ folder }) => {
  const file = sampleFile();
  file.sets[1].nodes[3].params.path = 'link/deeper/water.ply';
  folder.write(FILE, file);
  for (const name of ['out', 'elsewhere']) mkdirSync(join(folder.path, name));
  symlinkSync('../elsewhere', join(folder.path, 'out/link'));
  expect(folder.spindrift('run', FILE, '--out', 'out').stderr).toContain('leaves the output folder');
  expect(folder.list('elsewhere')).toEqual([]);
});

test('bad usage gives status 2', ({ folder }) => {
  const usages = [
    [],
    ['rnu'],
    ['run'],
    ['run', FILE, '--frames', '9-1'],
    ['run', FILE, '--threads', '0'],
    ['run', FILE, '--set', 'x'],
  ];
  expect(usages.map((words) => folder.spindrift(...words).status)).toEqual(usages.map(() => 2));
  expect(folder.spindrift('--help').status).toBe(0);
});

test('check passes a graph with only warnings, and nodes lists the ports', ({ folder }) => {
  const file = sampleFile();
  file.sets[1].wires.pop();
  folder.write(FILE, file);
  expect(folder.spindrift('check', FILE)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('is valid: 7 nodes in 2 sets, with 1 warning'),
    stderr: expect.stringMatching(/^warning: .*node "aim".*needs a wire/),
  });
  const flow = JSON.parse(folder.spindrift('nodes', '--json').stdout).find(
    ({ type }) => type === 'FlowEmitter',
  );
  expect(flow.inputs.filter(({ wirable }) => !wirable).map(({ name }) => name)).toEqual(['group']);
  expect(folder.spindrift('nodes', 'Force').stdout).toMatch(/in +acceleration +vector = \[0,-9.81,0\] m\/s²/);
});
