import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { combineHash, unitFromHash } from '../engine/math/random.ts';
import { COMMAND, costOf, inScratchFolder, runScript, type Timing } from './processes.ts';
import { figure, median, ROUNDS, type Benchmark, type Row } from './report.ts';

const EXAMPLE = join(import.meta.dirname, '../examples/surface-points.drift.json');
const NO_TOOLS = 'No vdb_tool or GNU time; on Debian, `apt-get install libopenvdb-tools time`';
const POINTS = 1_000_000;
const [VOXEL_SIZE, RADIUS_IN_VOXELS] = [0.01, 2];

/** Each takes three random numbers to a point. Both have about a point in eight voxels, as a liquid would. */
const CLOUDS: Record<string, (a: number, b: number, c: number) => number[]> = {
  pool: (a, b, c) => [4 * a, 0.5 * b, 4 * c],
  bubble(a, b, c) {
    const [height, angle, radius] = [2 * a - 1, 2 * Math.PI * b, 2.5 + 0.1 * c];
    const ring = radius * Math.sqrt(1 - height * height);
    return [ring * Math.cos(angle), radius * height, ring * Math.sin(angle)];
  },
};

function writeCloud(file: string, name: string): void {
  const positions = new Float32Array(3 * POINTS);
  for (let point = 0; point < POINTS; point++) {
    const [a, b, c] = [0, 1, 2].map((draw) => unitFromHash(combineHash(point, draw)));
    positions.set(CLOUDS[name](a, b, c), 3 * point);
  }
  const properties = [...'xyz'].map((axis) => `property float ${axis}\n`).join('');
  const header = `ply\nformat binary_little_endian 1.0\nelement vertex ${POINTS}\n${properties}end_header\n`;
  writeFileSync(file, Buffer.concat([Buffer.from(header), Buffer.from(positions.buffer)]));
}

function compare(folder: string, name: string): Row[] {
  const input = join(folder, `${name}.ply`);
  writeCloud(input, name);
  const radius = RADIUS_IN_VOXELS * VOXEL_SIZE;
  const ours = (method: string): number | undefined => {
    const settings = Object.entries({ input, method, radius, voxelSize: VOXEL_SIZE }).flatMap((pair) => [
      '--set',
      pair.join('='),
    ]);
    return costOf(...COMMAND, 'run', EXAMPLE, '--out', folder, ...settings)?.seconds;
  };
  const actions = [
    '-points2ls',
    `voxel=${VOXEL_SIZE}`,
    `radius=${RADIUS_IN_VOXELS}`,
    '-write',
    join(folder, 'peer.vdb'),
    'keep=true',
    '-ls2mesh',
  ];
  const rounds = Array.from({ length: ROUNDS }, () => [
    ours('spheres'),
    ours('ellipsoids'),
    costOf('vdb_tool', '-read', input, ...actions, '-write', join(folder, 'peer.ply'))?.seconds,
    ...['spheres', 'ellipsoids'].map(
      (method) => runScript<Timing>('jobs/surfacing.js', input, method, radius, VOXEL_SIZE).milliseconds,
    ),
  ]);
  const [spheres, ellipsoids, peer, spheresAlone, ellipsoidsAlone] = rounds[0].map((_, side) =>
    median(rounds.map((round) => round[side] ?? NaN)),
  );
  return [
    {
      measure: `A million points in a ${name} to a level set and a mesh: speed over vdb_tool's`,
      value: peer / spheres || undefined,
      unit: '×',
      target: { atLeast: 4 },
      detail: peer ? `${figure(spheres)} and ${figure(peer)} s, whole processes` : NO_TOOLS,
    },
    {
      measure: 'The same: time of ellipsoids over spheres',
      value: ellipsoids / spheres || undefined,
      unit: '×',
      target: { atMost: 4 },
      detail: `${figure(ellipsoids)} s; ParticlesToSurface alone takes ${figure(ellipsoidsAlone)} and ${figure(spheresAlone)} ms`,
    },
  ];
}

const run = async (): Promise<Row[]> =>
  inScratchFolder((folder) => Object.keys(CLOUDS).flatMap((name) => compare(folder, name)));

export const surfacing: Benchmark = { name: 'surfacing', run };
