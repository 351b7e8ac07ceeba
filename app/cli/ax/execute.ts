import type { Domain } from '../../../engine/expression/ax/check.ts';
import type { Parsed } from '../../../engine/expression/ax/compile/lower.ts';
import type { Surroundings } from '../../../engine/expression/ax/run/launcher.ts';
import { runOnPoints } from '../../../engine/expression/ax/run/points.ts';
import { VolumeProgram } from '../../../engine/expression/ax/run/volumes.ts';
import { writeVdb } from '../../../engine/formats/vdb/write.ts';
import {
  isVolume,
  type FileGrid,
  type GridEntry,
  type VolumeFile,
} from '../../../engine/formats/volume-file.ts';
import { LIMITS } from '../../../engine/limits.ts';
import type { Machine } from '../../../engine/memory/tasks.ts';
import { blaming, SpindriftError } from '../../../engine/problem.ts';
import { createNodePool } from '../../../workers/node/pool.ts';
import { writeWholeFile } from '../../library/files.ts';
import { loadFile } from '../../library/geometry-files.ts';
import { printAsItIs, report } from '../terminal.ts';
import type { AxOptions } from './options.ts';
import { compile, readSource } from './source.ts';

const LINES_AT_ONCE = 4096;

const warn = (message: string): void => report([{ severity: 'warning', message }]);

async function open(file: string): Promise<VolumeFile> {
  const contents = await loadFile(file);
  if (contents.kind === 'volume') return contents.volumes;
  throw new SpindriftError('It holds no grids. To run on its particles, convert it to .vdb first.', { file });
}

/** OpenVDB lists a file's grids by name. */
const inOrder = ({ grids }: VolumeFile): GridEntry[] =>
  grids.toSorted((a, b) => Number(a.name > b.name) - Number(a.name < b.name));

/** Like `vdb_ax`, it leaves volumes alone if the first grid of all is points. */
function domainsOf(files: readonly VolumeFile[]): Domain[] {
  const isPoints = files.flatMap(inOrder).map(({ type }) => type === 'points');
  if (isPoints[0] && isPoints.includes(false))
    warn('The first grid by name is points, so the script runs on points only, as in vdb_ax.');
  return [
    ...(isPoints.includes(true) ? ['points' as const] : []),
    ...(isPoints[0] === false ? ['volumes' as const] : []),
  ];
}

function runOnVolumes(
  machine: Machine,
  parsed: Parsed,
  grids: readonly FileGrid[],
  surroundings: Surroundings,
  options: AxOptions,
): FileGrid[] {
  const [program, volumes] = [new VolumeProgram(parsed), grids.filter(isVolume)];
  if (options.tileStream === 'AUTO' && program.varies)
    warn(
      "As in vdb_ax, --tile-stream AUTO ignores that the script depends on a voxel's place. Leave the flag out to stream such tiles.",
    );
  const settings = {
    ...surroundings,
    values: ({ ON: 'active', OFF: 'inactive', ALL: 'all' } as const)[options.nodeIter ?? 'ON'],
    levels: options.treeLevel,
    tileStreaming:
      options.tileStream && ({ ON: 'on', OFF: 'off', AUTO: 'grids' } as const)[options.tileStream],
    createMissing: options.createMissing === 'OFF' ? ('never' as const) : ('empty' as const),
  };
  return [...grids, ...program.run(machine, volumes, settings, true).slice(volumes.length)];
}

export async function execute(
  inputs: readonly string[],
  output: string | undefined,
  options: AxOptions,
): Promise<void> {
  const timed = async <T>(stage: string, work: () => T | Promise<T>): Promise<T> => {
    const started = performance.now();
    const result = await work();
    if (options.verbose) process.stderr.write(`${stage}: ${(performance.now() - started).toFixed(1)} ms\n`);
    return result;
  };
  const isSerial = options.volumeGrain?.[0] === 0 || options.pointsGrain === 0;
  const pool = createNodePool(
    isSerial ? 1 : options.threads ? Math.min(options.threads, LIMITS.threads) : undefined,
  );
  const lines: string[] = [];
  const flush = (): void => printAsItIs(lines.splice(0));
  try {
    const [source, files] = [await readSource(options), await Promise.all(inputs.map(open))];
    const domains = domainsOf(files);
    const parsed = await timed('Check', () => compile(source, domains, options));
    let grids = await timed('Read', () =>
      files.flatMap((file, index) => blaming({ file: inputs[index] }, () => file.read(pool, inOrder(file)))),
    );
    const surroundings = {
      bindings: options.bindings,
      warn,
      print: (line: string) => lines.push(line) >= LINES_AT_ONCE && flush(),
    };
    const forPoints = {
      ...surroundings,
      group: options.group,
      createMissing: options.createMissing !== 'OFF',
    };
    await timed('Execute', () =>
      blaming({ file: source.file }, () => {
        grids = grids.map((grid) => (isVolume(grid) ? grid : runOnPoints(pool, parsed, grid, forPoints)));
        if (domains.includes('volumes')) grids = runOnVolumes(pool, parsed, grids, surroundings, options);
      }),
    );
    if (output === undefined) return;
    const metadata = options.copyFileMetadata ? files[0].metadata : undefined;
    await timed('Write', () => writeWholeFile(output, (amend) => writeVdb(pool, grids, { metadata, amend })));
  } finally {
    flush();
    pool.dispose();
  }
}
