import { NO_BLENDER, runInBlender, runScript, type Timing } from './processes.ts';
import { figure, median, ROUNDS, type Benchmark, type Row } from './report.ts';

const SMALL = 100_000;
const LARGE = 1_000_000;

function timesOf(node: string): { small: number; large: number } {
  const rounds = Array.from({ length: ROUNDS }, () =>
    [SMALL, LARGE].map((count) => runScript<Timing>('jobs/neighbors.js', node, count).milliseconds),
  );
  return { small: median(rounds.map(([small]) => small)), large: median(rounds.map(([, large]) => large)) };
}

function growth(what: string, { small, large }: ReturnType<typeof timesOf>): Row {
  return {
    measure: `${what}: time of a million over 100,000`,
    value: large / small,
    unit: '×',
    target: { atMost: 13 },
    detail: `${figure(small)} and ${figure(large)} ms a frame, with about 20 neighbours each`,
  };
}

async function run(): Promise<Row[]> {
  const [pairs, flock] = [timesOf('PPassAB'), timesOf('Flock')];
  const blender = runInBlender<Timing>('peers/blender-particles.py', 'boids', SMALL);
  return [
    growth('Pair search', pairs),
    growth('Flocking', flock),
    {
      measure: "Flocking, 100,000: speed over Blender's boids",
      value: blender && blender.milliseconds / flock.small,
      unit: '×',
      target: { atLeast: 20 },
      detail: blender
        ? `Blender ${figure(blender.milliseconds)} ms a frame at the same count, run once`
        : NO_BLENDER,
    },
  ];
}

export const neighbors: Benchmark = { name: 'neighbors', run };
