import type { Command } from 'commander';

import { counted, formatCount } from '../../engine/count.ts';
import type { Summary } from '../../engine/formats/summary.ts';
import type { GridSummary } from '../../engine/formats/volume-summary.ts';
import { createNodePool } from '../../workers/node/pool.ts';
import { loadFile } from '../library/geometry-files.ts';
import { print, printJson, reportWarnings } from './terminal.ts';

/** `--json` lists them all. */
const MOST_NAMES = 20;

type Fact = [label: string, text: string | false | undefined];

const rounded = (value: number): number => Number(value.toPrecision(7));

function listed(names: readonly string[]): string {
  const more = names.length > MOST_NAMES ? `, and ${names.length - MOST_NAMES} more` : '';
  return names.slice(0, MOST_NAMES).join(', ') + more;
}

function spanning(min?: readonly number[], max?: readonly number[]): string | undefined {
  return min && max && [min, max].map((corner) => `(${corner.map(rounded).join(', ')})`).join(' to ');
}

function printFacts(facts: readonly Fact[], indent: string): void {
  for (const [label, text] of facts) if (text) print(`${indent}${label.padEnd(10)} ${text}`);
}

function printGrid(grid: GridSummary): void {
  const { name, type, half, voxelSize, activeVoxels, background, points, attributes, groups } = grid;
  const kind = [type, half && 'saved as half', grid.class !== 'unknown' && grid.class].filter(Boolean);
  print(`  ${JSON.stringify(name)}: ${kind.join(', ')}`);
  const sides = voxelSize.map(rounded);
  const facts: Fact[] = [
    ['points', points === undefined ? undefined : formatCount(points)],
    [
      'attributes',
      attributes &&
        listed(
          attributes.map(
            ({ name, type, codec }) => `${name} (${type}${codec === 'null' ? '' : `, ${codec}`})`,
          ),
        ),
    ],
    ['groups', groups && listed(groups)],
    ['active', counted(activeVoxels, 'voxel')],
    ['voxel size', `${new Set(sides).size === 1 ? sides[0] : sides.join(' × ')} (${grid.map})`],
    ['partition', grid.metadata.partition?.toString()],
    ['slices', grid.slices],
    ['moves', grid.times && `at times ${listed(grid.times.map((time) => String(rounded(time))))}`],
    ['indices', spanning(grid.indexMin, grid.indexMax)],
    ['bounds', spanning(grid.min, grid.max)],
    ['background', background?.map(rounded).join(', ')],
    ['metadata', listed(Object.keys(grid.metadata))],
  ];
  printFacts(facts, '    ');
}

function factsOf(summary: Exclude<Summary, { kind: 'volume' }>): Fact[] {
  if (summary.kind === 'particles') {
    const channels = summary.channels.map(
      ({ name, type, from }) => `${name} (${type}${from ? `, from ${from}` : ''})`,
    );
    return [
      [summary.splats ? 'splats' : 'points', formatCount(summary.points)],
      ['channels', listed(channels)],
    ];
  }
  const { triangles, vertices, area, normals, colors, uvSets, materials, parts } = summary;
  const layers = [normals && 'normals', colors && 'colours', uvSets > 0 && counted(uvSets, 'UV set')];
  return [
    ['triangles', formatCount(triangles)],
    ['vertices', [formatCount(vertices), layers.filter(Boolean).join(', ')].filter(Boolean).join(', with ')],
    ['area', String(rounded(area))],
    ['materials', listed(materials.map(({ name }) => name))],
    ['parts', listed(parts.map(({ name }) => name))],
  ];
}

async function info(file: string, { json }: { json?: boolean }): Promise<void> {
  const { summarize } = await import('../../engine/formats/summary.ts');
  const contents = await loadFile(file);
  const pool = contents.kind === 'volume' ? createNodePool() : undefined;
  let summary: Summary;
  try {
    summary = summarize(contents, pool);
  } finally {
    pool?.dispose();
  }
  reportWarnings(summary.warnings, file);
  if (json) return printJson(summary);
  if (summary.kind === 'volume') {
    print(`${file}: ${summary.format}, ${counted(summary.grids.length, 'grid')}`);
    return summary.grids.forEach(printGrid);
  }
  const { format, kind, min, max, upAxis, metersPerUnit } = summary;
  const facts: Fact[] = [
    ...factsOf(summary),
    ['bounds', spanning(min, max)],
    ['up axis', upAxis?.toUpperCase()],
    ['unit', metersPerUnit !== undefined && `${rounded(metersPerUnit)} m`],
  ];
  print(`${file}: ${format}, ${kind}`);
  printFacts(facts, '  ');
}

export function registerInfo(program: Command): void {
  program
    .command('info')
    .description('say what a volume, mesh or particle file holds')
    .argument('<file>', 'the file; its format is told by its content')
    .option('--json', 'print the facts as JSON')
    .action(info);
}
