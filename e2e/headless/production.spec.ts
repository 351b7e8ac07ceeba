import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync } from 'node:fs';
import { join } from 'node:path';

import { decode } from 'fast-png';

import { GraphBuilder } from '../../app/library/index.ts';
import { expect, readPly, ROOT, test } from './command.ts';

function spray(change = (_set, _graph) => {}) {
  const graph = new GraphBuilder({ frames: [1, 9] });
  const speed = graph.parameter('speed', { type: 'scalar', value: 2, min: 0 });
  const direction = graph.parameter('way', { type: 'vector', value: [0, 1, 0] });
  const set = graph.set('main');
  set.add('PositionBorn', { rate: 300, speed, direction, spreadAngle: 20, size: 0.2 });
  set.add('ParticleOut', { path: 'p.####.ply' });
  change(set, graph);
  return graph.build();
}

test('a run goes on from its checkpoint, and refuses one of another graph or other inputs', ({ folder }) => {
  const withMesh = (set, graph) =>
    set.add('SurfaceBorn', { object: graph.object('leaf', 'Mesh', { path: 'leaf.obj' }) });
  const leaf = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';
  folder.write('leaf.obj', leaf);
  folder.write('a.drift.json', spray(withMesh));
  folder.write('b.drift.json', spray());
  folder.spindrift('run', 'a.drift.json', '--out', 'whole');
  folder.spindrift('run', 'a.drift.json', '--out', 'out', '--frames', '1-5', '--checkpoint-every', '2');
  const resume = (file, ...words) => folder.spindrift('run', file, '--out', 'out', '--resume', ...words);
  expect(resume('b.drift.json')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('from another graph'),
  });
  expect(resume('a.drift.json', '--set', 'speed=3').stderr).toContain('"speed" at 2, and it is now 3');
  folder.write('leaf.obj', `${leaf}f 3 2 1\n`);
  expect(resume('a.drift.json').stderr).toContain('The input "leaf.obj" has changed');
  folder.write('leaf.obj', leaf);
  const { resumedFrom, frames } = JSON.parse(resume('a.drift.json', '--json').stdout);
  expect([resumedFrom, frames.map(({ frame }) => frame)]).toEqual([5, [6, 7, 8, 9]]);
  expect(folder.read('out/p.0009.ply')).toEqual(folder.read('whole/p.0009.ply'));
  expect(resume('a.drift.json', '--frames', '1-5')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('nothing was left to do'),
  });
});

test('Ctrl+C ends the frame, and leaves a checkpoint', async ({ folder }) => {
  folder.write('a.drift.json', spray());
  const words = [
    'run',
    'a.drift.json',
    '--out',
    'out',
    '--frames',
    '1-100000',
    '--checkpoint-every',
    '50000',
  ];
  const child = spawn(process.execPath, [join(ROOT, 'dist/cli.js'), ...words], { cwd: folder.path });
  await expect.poll(() => existsSync(join(folder.path, 'out/p.0002.ply'))).toBe(true);
  child.kill('SIGINT');
  const [said, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
  const last = Number(/Stopped after frame (\d+)\. Add --resume/.exec(said.join(''))[1]);
  expect([status, folder.list('out').length]).toEqual([1, last + 1]);
  expect(folder.spindrift(...words.with(5, `1-${last + 1}`), '--resume').stdout).toContain(
    `checkpoint of frame ${last}.`,
  );
});

test('wedges run every combination, and one that fails stops no other', ({ folder }) => {
  folder.write('a.drift.json', spray());
  const wedges = ['--wedge', 'speed=-1,3', '--wedge', 'way=1,0,0,0,0,1'];
  const { status, stderr } = folder.spindrift(
    'run',
    'a.drift.json',
    '--out',
    'out',
    '--frames',
    '9',
    ...wedges,
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('2 of 4 wedges failed')]);
  const listed = JSON.parse(String(folder.read('out/manifest.json'))).wedges;
  expect(listed.map(({ error }) => Boolean(error))).toEqual([true, true, false, false]);
  expect(listed[3]).toEqual({ folder: '004_speed-3_way-0_0_1', parameters: { speed: 3, way: [0, 0, 1] } });
  expect(Math.min(...readPly(folder.read(`out/${listed[3].folder}/p.0009.ply`)).vz)).toBeGreaterThan(2.7);
  const { width, height, data } = decode(folder.read('out/contact-sheet.png'));
  // A failed wedge's cell is clear.
  expect([width, height, data[3], data[4 * 800 * 310 + 3]]).toEqual([800, 600, 0, 255]);
});

test("a plug-in's node runs only when the command line names the plug-in", ({ folder }) => {
  folder.write(
    'lift.mjs',
    `export default ({ defineNode, input, Vector }) => defineNode({ type: 'Lift', category: 'Forces', role: 'operator', help: 'Lifts.',
      inputs: { particle: input.required('particle', 'The particles.') },
      lower: ({ particle }, { kernel }) => particle.stopAt(Vector.of(kernel, 0, 7, 0)) });`,
  );
  const graph = spray((set) => set.add('Freeze', { particle: set.add('PPass').particle }));
  graph.sets[0].nodes.at(-1).type = 'Lift';
  folder.write('a.drift.json', graph);
  expect(folder.spindrift('check', 'a.drift.json').status).toBe(1);
  expect(folder.spindrift('run', 'a.drift.json', '--plugin', 'lift.mjs', '--out', '.').stderr).toBe('');
  expect(new Set(readPly(folder.read('p.0009.ply')).y)).toEqual(new Set([7]));
});

test('a missing browser and a missing sbatch say how to get one', ({ folder }) => {
  folder.write('a.drift.json', spray());
  folder.env = { PATH: folder.path };
  expect(folder.spindrift('render', 'a.drift.json', '--out', 'out').stderr).toContain(
    'apt-get install chromium',
  );
  expect(folder.spindrift('farm', 'a.drift.json', '--out', 'out').stderr).toContain(
    'apt-get install slurm-client',
  );
});

test('a job on another, busy cluster is followed and cancelled there', ({ folder }) => {
  const standIns = {
    sbatch: 'echo "$@" >> sent; echo Charged to fx; echo "$(wc -l < sent);far"',
    squeue: `case "$* $SQUEUE_STATES" in --clusters=far*'--jobs=2,3 ') echo '2_0 RUNNING';; esac; seq 300000`,
    scancel: 'echo "$@" > cancelled',
  };
  for (const [name, script] of Object.entries(standIns)) {
    folder.write(name, `#!/bin/sh\n${script}\n`);
    chmodSync(join(folder.path, name), 0o755);
  }
  folder.write('a.drift.json', spray());
  folder.env = { PATH: `${folder.path}:${process.env.PATH}`, SQUEUE_STATES: 'PENDING' };
  folder.spindrift('farm', 'a.drift.json', '--out', 'out', '--sbatch=--clusters=near,far');
  expect(String(folder.read('sent'))).toMatch(/--output=frames-0-%a.log .*afterok:2_0 .*--clusters=far\n$/);
  expect(folder.spindrift('farm', 'cancel', 'out').stdout).toBe('Cancelled 1 task.\n');
  expect(String(folder.read('cancelled'))).toBe('--clusters=far 2\n');
});

test('a file that does not fit stops the run by its name, and earlier frames stay whole', ({ folder }) => {
  folder.write('a.drift.json', spray());
  const command = [process.execPath, join(ROOT, 'dist/cli.js'), 'run', 'a.drift.json', '--out', 'out'];
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -f 4; exec "$@"', 'sh', ...command], {
    cwd: folder.path,
    encoding: 'utf8',
  });
  const failed = Number(/p\.(\d+)\.ply: It cannot be written/.exec(stderr)[1]);
  expect([status, failed > 1]).toEqual([1, true]);
  expect(folder.list('out').map((name) => readPly(folder.read(`out/${name}`)).id.length)).toEqual(
    Array.from({ length: failed - 1 }, (_, index) => 10 * (index + 1)),
  );
});

test("an Open Job Description's tasks write a local run's files, and pictures", ({ folder }) => {
  folder.write('a.drift.json', spray());
  folder.spindrift(
    'farm',
    'a.drift.json',
    '--out',
    'out',
    '--batch',
    '5',
    '--render',
    '--size',
    '64x48',
    '--openjd',
    'job.json',
  );
  const { parameterDefinitions, steps } = JSON.parse(String(folder.read('job.json')));
  expect(steps[1].parameterSpace.taskParameterDefinitions.map(({ range }) => range)).toEqual(['0', '0-1']);
  for (const [step, batch] of [[0], [1, 1]]) {
    const values = {
      '{{Param.Out}}': parameterDefinitions[0].default,
      '{{Task.Param.Wedge}}': '0',
      '{{Task.Param.Batch}}': `${batch}`,
    };
    expect(
      folder.spindrift(...steps[step].script.actions.onRun.args.map((word) => values[word] ?? word)).stderr,
    ).toBe('');
  }
  folder.spindrift('run', 'a.drift.json', '--out', 'local');
  expect(folder.read('out/p.0009.ply')).toEqual(folder.read('local/p.0009.ply'));
  expect(decode(folder.read('out/frame.0006.png'))).toMatchObject({ width: 64, height: 48 });
  expect(folder.spindrift('farm', 'status', 'out').stdout).toBe(
    'out: simulation done; batches 1 pending, 1 done\n',
  );
});

test('a folder that cannot be made is named at once', ({ folder }) => {
  test.skip(process.platform !== 'linux', 'It needs a place where even root cannot write.');
  folder.write('a.drift.json', spray());
  expect(folder.spindrift('run', 'a.drift.json', '--out', '/proc/none/deeper')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(
      '/proc/none/deeper/p.0001.ply: It cannot be written: permission is denied.',
    ),
  });
});
