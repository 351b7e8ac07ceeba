import { join } from 'node:path';

import { COMMAND, costOf, inScratchFolder, makeBall, type Cost } from './processes.ts';
import { figure, median, ROUNDS, type Benchmark, type Row } from './report.ts';

const NO_TOOLS =
  'No vdb_ax, vdb_tool or GNU time; on Debian, `apt-get install libopenvdb-ax-tools libopenvdb-tools time`';

const KERNELS = {
  arithmetic: 'vec3f p = getvoxelpws(); @sphere = @sphere * 0.5f + p.x * p.y - p.z * 0.25f;',
  trigonometry: 'vec3f p = getvoxelpws(); @sphere += 0.01f * sin(p.x * 20.0f) * cos(p.y * 20.0f);',
  'a loop':
    'float x = @sphere; for (int i = 0; i < 16; ++i) x = x * 0.9f + x * x * 0.01f + 0.1f; @sphere = x;',
  'one multiplication': '@sphere *= 2.0f;',
};

/** Both say how long the script took to run. vdb_ax switches to seconds for a long time. */
function millisecondsIn(report: string): number {
  const [, seconds = '0', milliseconds] =
    /(?:Execute: |Execution success\.\n\[INFO\] \| )(?:(\d+)s )?([\d.]+) ?ms/.exec(report)!;
  return 1000 * Number(seconds) + Number(milliseconds);
}

function rowsFor(name: string, script: string, input: string | undefined, output: string): Row[] {
  const words = ['-i', input!, '-s', script, '-o', output, '--opt', 'O3', '-v'];
  // Otherwise vdb_ax would read the voxels while it runs the script, and count that too.
  const peer = ['env', 'OPENVDB_DISABLE_DELAYED_LOAD=1', 'vdb_ax'];
  const rounds = Array.from({ length: input ? ROUNDS : 0 }, () => [
    costOf(...COMMAND, 'ax', ...words),
    costOf(...peer, ...words),
  ]);
  const hasPeer = rounds[0]?.[1] !== undefined;
  const medians = (read: (cost: Cost) => number): number[] =>
    hasPeer ? [0, 1].map((side) => median(rounds.map((round) => read(round[side]!)))) : [];
  const [running, whole] = [
    medians(({ report }) => millisecondsIn(report)),
    medians(({ seconds }) => seconds),
  ];
  return [
    {
      measure: `AX with ${name}, 19.5 million voxels: speed over vdb_ax's`,
      value: hasPeer ? running[1] / running[0] : undefined,
      unit: '×',
      target: name === 'one multiplication' ? undefined : { atLeast: 4 },
      detail: hasPeer ? `${figure(running[0])} and ${figure(running[1])} ms` : NO_TOOLS,
    },
    {
      measure: "The same, with reading and writing: time over vdb_ax's",
      value: hasPeer ? whole[0] / whole[1] : undefined,
      unit: '×',
      target: { atMost: 1 },
      detail: hasPeer ? `${figure(whole[0])} and ${figure(whole[1])} s, whole processes` : NO_TOOLS,
    },
  ];
}

async function run(): Promise<Row[]> {
  return inScratchFolder((folder) => {
    const input = makeBall(folder);
    return Object.entries(KERNELS).flatMap(([name, script]) =>
      rowsFor(name, script, input, join(folder, 'out.vdb')),
    );
  });
}

export const ax: Benchmark = { name: 'ax', run };
