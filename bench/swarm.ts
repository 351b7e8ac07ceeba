import { NO_BLENDER, runInBlender, runScript, type Timing } from './processes.ts';
import { figure, median, ROUNDS, type Benchmark, type Row } from './report.ts';

const MILLION = 1_000_000;
const QUARKS_COUNT = 200_000;

type Ours = Timing & { peakBytes: number; threads: number };

async function run(): Promise<Row[]> {
  // Taking turns spreads the machine's moods over all of them alike.
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: runScript<Ours>('jobs/swarm.js', MILLION),
    single: runScript<Ours>('jobs/swarm.js', MILLION, 1),
    large: runScript<Ours>('jobs/swarm.js', 10 * MILLION),
    quarks: runScript<Timing>('peers/quarks-swarm.js', QUARKS_COUNT),
    blender: runInBlender<Timing & { version: string }>('peers/blender-particles.py', 'swarm', MILLION),
  }));
  const timeOf = (name: keyof (typeof rounds)[number]): number =>
    median(rounds.map((round) => round[name]!.milliseconds));
  const [ours, single, large] = [timeOf('ours'), timeOf('single'), timeOf('large')];
  const quarks = (timeOf('quarks') * MILLION) / QUARKS_COUNT;
  const [
    {
      blender,
      ours: { threads },
    },
  ] = rounds;
  const peakBytes = Math.max(...rounds.map((round) => round.large.peakBytes));
  return [
    {
      measure: 'Swarm, a million particles: speed over Blender',
      value: blender && timeOf('blender') / ours,
      unit: '×',
      target: { atLeast: 100 },
      detail: blender
        ? `${figure(ours)} ms a frame on ${threads} threads; Blender ${blender.version} ${figure(timeOf('blender'))} ms`
        : NO_BLENDER,
    },
    {
      measure: 'Swarm: speed over three.quarks',
      value: quarks / ours,
      unit: '×',
      target: { atLeast: 30 },
      detail: `three.quarks ${figure(quarks)} ms, scaled from ${figure(QUARKS_COUNT)}; ours on one thread ${figure(single)} ms`,
    },
    {
      measure: 'Swarm: time of ten million over one million',
      value: large / ours,
      unit: '×',
      target: { atMost: 12 },
      detail: `${figure(large)} ms a frame`,
    },
    {
      measure: 'Swarm, ten million: peak memory for each',
      value: peakBytes / (10 * MILLION),
      unit: ' bytes',
      target: { atMost: 150 },
      detail: `${figure(peakBytes / 2 ** 20)} MiB for the whole process, with a frame written`,
    },
  ];
}

export const swarm: Benchmark = { name: 'swarm', run };
