import { spawnSync } from 'node:child_process';

import { runScript } from './processes.ts';
import { figure, median, ROUNDS, type Benchmark, type Row } from './report.ts';

type Times = Record<'toMesh' | 'toField', number>;

/** By vdb_tool's own clock, which leaves out making the ball. `undefined` if it is not installed. */
function peerTimes(width: number, back: boolean): Times | undefined {
  const words = [
    '-verbose',
    '-sphere',
    `d=${width}`,
    '-ls2mesh',
    ...(back ? ['-mesh2ls', `d=${width}`] : []),
  ];
  const { error, stdout, stderr } = spawnSync('vdb_tool', words, { encoding: 'utf8' });
  if (error) return undefined;
  const timeOf = (label: string): number => {
    const line = (stdout + stderr).split('\n').find((text) => text.startsWith(label)) ?? '';
    return Number(/([\d.]+)(ms\)| milliseconds)\s*$/.exec(line)?.[1]);
  };
  return { toMesh: timeOf('SDF -> mesh'), toField: timeOf('Mesh -> SDF') };
}

function compare(measure: string, step: keyof Times, width: number): Row {
  const back = step === 'toField';
  const rounds = Array.from({ length: ROUNDS }, () => [
    runScript<Times>('jobs/meshing.js', width, back ? 'back' : '')[step],
    peerTimes(width, back)?.[step] ?? NaN,
  ]);
  const [ours, peer] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  return {
    measure: `${measure}, a ball ${width} voxels wide: time over vdb_tool's`,
    value: Number.isNaN(peer) ? undefined : ours / peer,
    unit: '×',
    target: { atMost: 2 },
    detail: Number.isNaN(peer)
      ? 'No vdb_tool; on Debian, `apt-get install libopenvdb-tools`'
      : `${figure(ours)} and ${figure(peer)} ms`,
  };
}

// At the full width, vdb_tool takes minutes to voxelise the mesh.
const run = async (): Promise<Row[]> => [
  compare('Field to mesh', 'toMesh', 1024),
  compare('Mesh to level set', 'toField', 256),
];

export const meshing: Benchmark = { name: 'meshing', run };
