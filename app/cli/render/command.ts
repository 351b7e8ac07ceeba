import { basename, dirname, extname, join } from 'node:path';

import { InvalidArgumentError, type Command } from 'commander';

import { Assets } from '../../../engine/assets.ts';
import { counted } from '../../../engine/count.ts';
import { hasFrameMarks, pathAtFrame } from '../../../engine/graph/paths.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { AnimatedShapes } from '../../../engine/scene/animated-shapes.ts';
import { Scene } from '../../../engine/scene/scene.ts';
import { registry } from '../../../nodes/index.ts';
import { writeWholeFile } from '../../library/files.ts';
import type { Simulation } from '../../library/simulation.ts';
import {
  loadJob,
  openSimulation,
  parseCount,
  parseSize,
  withJobOptions,
  type Job,
  type JobOptions,
} from '../runs/job.ts';
import { stepThrough } from '../runs/stepping.ts';
import { print } from '../terminal.ts';

interface RenderOptions extends JobOptions {
  out: string;
  size?: [number, number];
  camera?: string;
  alpha?: boolean;
  flipbook?: boolean;
  columns?: number;
  every: number;
}

const KINDS = ['png', 'webm', 'mp4', 'glb'] as const;

/** A folder stands for a sequence in it. */
function parseTarget(text: string): string {
  const extension = extname(text).slice(1).toLowerCase();
  if (extension === '' || /[\\/]$/.test(text)) return join(text, 'frame.####.png');
  if (KINDS.some((kind) => kind === extension)) return text;
  throw new InvalidArgumentError(
    `Give a folder, or a file that ends in ${KINDS.map((kind) => `.${kind}`).join(', ')}.`,
  );
}

async function writeAnimation(
  job: Job,
  simulation: Simulation,
  { out }: RenderOptions,
  isWanted: (frame: number) => boolean,
): Promise<void> {
  const { filesBeside } = await import('./pictures.ts');
  const animation = new AnimatedShapes(
    new Scene(simulation.graph, registry.objects, undefined, new Assets(filesBeside(job.file))),
  );
  await stepThrough(simulation, job, (frame) => isWanted(frame) && animation.add(simulation.displayFrame()));
  await writeWholeFile(out, animation.toGlb());
}

async function render(file: string, options: RenderOptions): Promise<void> {
  const { out, flipbook, every, columns, camera } = options;
  const job = await loadJob(file, options);
  const [from, to] = job.range;
  const count = Math.floor((to - from) / every) + 1;
  const isWanted = (frame: number): boolean => frame >= from && (frame - from) % every === 0;
  const format = extname(out).slice(1).toLowerCase() as (typeof KINDS)[number];
  if (flipbook && format !== 'png') throw new SpindriftError('A flipbook is one .png file.');
  if (options.alpha && format !== 'png') throw new SpindriftError('Only PNG files can have --alpha.');
  if (format === 'png' && !flipbook && count > 1 && !hasFrameMarks(basename(out)))
    throw new SpindriftError(
      'Each frame needs a name of its own. Put #### in it, as in shot.####.png, or choose one frame.',
      { file: out },
    );
  const named = (frame: number): string => join(dirname(out), pathAtFrame(basename(out), frame));

  const simulation = await openSimulation(job);
  try {
    if (format === 'glb') await writeAnimation(job, simulation, options, isWanted);
    else {
      const { cameraOf, withCamera } = await import('./pictures.ts');
      const [width, height] = options.size ?? (flipbook ? [256, 256] : [1280, 720]);
      const reel = {
        kind: flipbook ? ('sheet' as const) : format,
        width,
        height,
        count,
        columns,
        fps: simulation.graph.settings.fps / every,
      };
      cameraOf(simulation.graph, camera);
      await withCamera(
        file,
        reel,
        { camera, alpha: flipbook || options.alpha },
        async ({ stage, shoot, finish }) => {
          await stage(simulation.graph);
          await stepThrough(simulation, job, async (frame) => {
            const picture = isWanted(frame) && (await shoot(simulation.displayFrame()));
            if (picture && reel.kind === 'png') await writeWholeFile(named(frame), [picture]);
          });
          if (reel.kind !== 'png') await writeWholeFile(named(from), [await finish()]);
        },
      );
    }
  } finally {
    simulation.dispose();
  }
  print(`Wrote ${counted(count, 'frame')} to ${out}.`);
}

export function registerRender(program: Command): void {
  const command = program
    .command('render')
    .description('write a graph as PNG frames, a video, a flipbook or an animated GLB')
    .argument('<file>', 'the graph')
    .requiredOption('--out <path>', 'a folder, or a file: NAME.####.png, .webm, .mp4 or .glb', parseTarget);
  withJobOptions(command)
    .option('--camera <id>', "a Camera object (default: the graph's opening view, or its first camera)")
    .option(
      '--size <wxh>',
      'of one frame, in pixels (default: 1280x720, or 256x256 in a flipbook)',
      parseSize,
    )
    .option('--every <n>', 'take only every nth frame', parseCount, 1)
    .option('--alpha', 'leave the background clear')
    .option('--flipbook', 'put all the frames on one sheet, with alpha')
    .option('--columns <n>', "the flipbook's cells across (default: about square)", parseCount)
    .action(render);
}
