import { runScript } from './processes.ts';
import { figure, median, type Benchmark, type Row } from './report.ts';

const TIMES = 20;

async function run(): Promise<Row[]> {
  const { left, examples } = runScript<{ left: number[]; examples: number }>('jobs/reopen.js', TIMES);
  const fives = [0, 5, 10, 15].map((first) => median(left.slice(first, first + 5)));
  return [
    {
      measure: 'Every example opened 20 times: memory after the last five rounds over the second five',
      value: fives[3] / fives[1],
      unit: '×',
      target: { atMost: 1.05 },
      detail: `${fives.map((bytes) => figure(bytes / 2 ** 20)).join(', ')} MiB, with ${examples} examples`,
    },
  ];
}

export const reopen: Benchmark = { name: 'reopen', run };
