import { resolve } from 'node:path';

import { InvalidArgumentError, type Command } from 'commander';

import { allGroupIds } from '../../engine/graph/document/tree.ts';
import { ROOT_GROUP, type Graph } from '../../engine/graph/document/types.ts';
import { parameterNamed, parseParameterText } from '../../engine/graph/overrides.ts';
import { namesAnOutput } from '../../engine/graph/paths.ts';
import { LIMITS } from '../../engine/limits.ts';
import { blaming, SpindriftError } from '../../engine/problem.ts';
import { registry } from '../../nodes/index.ts';
import { loadGraph } from '../library/files.ts';
import { Simulation, type SimulationOptions } from '../library/simulation.ts';
import { clearProgress, counted, print, printJson, report, showProgress } from './terminal.ts';

type Range = [first: number, last: number];

interface RunOptions {
  frames?: Range;
  out?: string;
  set?: [name: string, text: string][];
  threads?: number;
  json?: boolean;
}

interface FrameReport {
  frame: number;
  particles: number;
  groups: Record<string, number>;
  /** To simulate, without writing. */
  milliseconds: number;
  files: string[];
}

function parseFrames(text: string): Range {
  const [, first, last = first] = /^(-?\d+)(?:-(-?\d+))?$/.exec(text.trim()) ?? [];
  const range: Range = [Number(first), Number(last)];
  if (range[0] <= range[1] && range.every((frame) => Math.abs(frame) <= LIMITS.frame)) return range;
  throw new InvalidArgumentError(
    `Give one frame or a range such as 1-120, within ${LIMITS.frame} of frame 0.`,
  );
}

function parseThreads(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= LIMITS.threads) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${LIMITS.threads}.`);
}

function collectSetting(text: string, earlier: RunOptions['set'] = []): RunOptions['set'] {
  const equals = text.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as NAME=VALUE.');
  return [...earlier, [text.slice(0, equals).trim(), text.slice(equals + 1)]];
}

function parametersFrom(graph: Graph, settings: RunOptions['set'] = []): SimulationOptions['parameters'] {
  const values = settings.map(([name, text]) => {
    const parameter = parameterNamed(graph, name);
    const isInput = parameter.type === 'path' && text !== '' && !namesAnOutput(graph, registry, name);
    return [name, isInput ? resolve(text) : parseParameterText(parameter, text)];
  });
  return Object.fromEntries(values);
}

async function simulate(
  simulation: Simulation,
  [from, to]: Range,
  out: string | undefined,
): Promise<FrameReport[]> {
  const groups = allGroupIds(simulation.graph).map((id) => simulation.group(id, { subgroups: false }));
  const everything = simulation.group(ROOT_GROUP);
  const [first] = simulation.graph.settings.frames;
  const reports: FrameReport[] = [];
  for (let frame = first; frame <= to; frame++) {
    const started = performance.now();
    await simulation.step();
    const milliseconds = Math.round(1000 * (performance.now() - started)) / 1000;
    const particles = everything.count;
    if (frame >= from) {
      const files = out === undefined ? simulation.outputPaths() : await simulation.writeOutputs(out);
      const counts = groups
        .filter(({ id, count }) => id !== ROOT_GROUP || count > 0)
        .map(({ id, count }) => [id, count]);
      reports.push({ frame, particles, groups: Object.fromEntries(counts), milliseconds, files });
    }
    showProgress(
      (frame - first + 1) / (to - first + 1),
      `frame ${frame} of ${to}, ${counted(particles, 'particle')}`,
    );
  }
  return reports;
}

function summarize(
  file: string,
  frames: FrameReport[],
  seconds: number,
  threads: number,
  out?: string,
): string {
  const last = frames[frames.length - 1];
  const files = counted(new Set(frames.flatMap((frame) => frame.files)).size, 'file');
  return [
    `${file}: frames ${frames[0].frame} to ${last.frame} in ${seconds.toFixed(2)} s on ${counted(threads, 'thread')}.`,
    `At frame ${last.frame}: ${counted(last.particles, 'particle')}.`,
    ...Object.entries(last.groups).map(([id, count]) => `  ${id}: ${count.toLocaleString('en-US')}`),
    out === undefined ? `Wrote nothing. With --out DIR it writes ${files}.` : `Wrote ${files} to ${out}.`,
  ].join('\n');
}

async function run(file: string, { frames, out, set, threads, json }: RunOptions): Promise<void> {
  const started = performance.now();
  const graph = await loadGraph(file);
  const range = frames ?? graph.settings.frames;
  if (range[0] < graph.settings.frames[0]) {
    const message = `--frames starts at ${range[0]}, but the scene's first frame is ${graph.settings.frames[0]}.`;
    throw new SpindriftError(message, { file });
  }
  const parameters = blaming({ file }, () => parametersFrom(graph, set));
  const simulation = await Simulation.create(graph, { file, parameters, threads });
  const earlyWarnings = simulation.warnings;
  report(earlyWarnings, file);
  let reports: FrameReport[];
  try {
    reports = await simulate(simulation, range, out);
  } finally {
    clearProgress();
    report(simulation.warnings.slice(earlyWarnings.length), file);
    simulation.dispose();
  }
  if (out !== undefined && reports.every(({ files }) => files.length === 0)) {
    report(
      [{ severity: 'warning', message: 'No output node wrote a file. Add one, such as ParticleOut.' }],
      file,
    );
  }
  const seconds = Math.round(performance.now() - started) / 1000;
  const { warnings } = simulation;
  if (json)
    printJson({ file, out: out ?? null, threads: simulation.threads, seconds, warnings, frames: reports });
  else print(summarize(file, reports, seconds, simulation.threads, out));
}

export function registerRun(program: Command): void {
  program
    .command('run')
    .description("simulate a graph, and write its output nodes' files")
    .argument('<file>', 'the graph')
    .option(
      '--frames <a-b>',
      "the frames to write; simulation starts at the scene's first all the same",
      parseFrames,
    )
    .option('--out <dir>', 'the folder to write to; without it, nothing is written')
    .option('--set <name=value>', 'give an exposed parameter another value; may be repeated', collectSetting)
    .option('--threads <n>', 'how many threads to use (default: one for each core)', parseThreads)
    .option('--json', 'print a report of each frame as JSON')
    .action(run);
}
