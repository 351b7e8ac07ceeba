import { runScript, type Timing } from './processes.ts';
import { figure, type Benchmark, type Row } from './report.ts';

async function run(): Promise<Row[]> {
  const { milliseconds, inside, hits, frames } = runScript<
    Timing & Record<'inside' | 'hits' | 'frames', number>
  >('jobs/collision.js');
  return [
    {
      measure: '100,000 particles against a tumbling 100,000-triangle torus: ever inside',
      value: inside,
      unit: '',
      target: { atMost: 0 },
      detail: `${figure(hits)} hits in ${frames} frames, at ${figure(milliseconds)} ms a frame`,
    },
  ];
}

export const collision: Benchmark = { name: 'collision', run };
