import { join } from 'node:path';

import { COMMAND, costOf } from './processes.ts';
import { figure, median, type Benchmark, type Row } from './report.ts';

const GRAPH = join(import.meta.dirname, '../examples/tap.drift.json');
const STARTS = 11;

async function run(): Promise<Row[]> {
  const rounds = Array.from({ length: STARTS }, () => [
    costOf(...COMMAND, 'run', GRAPH, '--frames', '1-1'),
    costOf(process.execPath, '-e', '0'),
  ]);
  const hasTime = rounds[0][0] !== undefined;
  const [ours, bare] = hasTime
    ? [0, 1].map((side) => 1000 * median(rounds.map((round) => round[side]!.seconds)))
    : [];
  return [
    {
      measure: "The command line, from its start to the end of tap's first frame",
      value: ours,
      unit: ' ms',
      target: { atMost: 300 },
      detail: hasTime
        ? `${figure(ours / bare)} times the ${figure(bare)} ms of Node with nothing to do`
        : 'No GNU time; on Debian, `apt-get install time`',
    },
  ];
}

export const start: Benchmark = { name: 'start', run };
