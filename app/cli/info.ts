import type { Command } from 'commander';

import type { Summary } from '../../engine/formats/summary.ts';
import { loadFile } from '../library/geometry-files.ts';
import { counted, print, printJson, reportWarnings } from './terminal.ts';

/** `--json` lists them all. */
const MOST_NAMES = 20;

type Fact = [label: string, text: string | false | undefined];

const rounded = (value: number): number => Number(value.toPrecision(7));

function listed(names: readonly string[]): string {
  const more = names.length > MOST_NAMES ? `, and ${names.length - MOST_NAMES} more` : '';
  return names.slice(0, MOST_NAMES).join(', ') + more;
}

function factsOf(summary: Summary): Fact[] {
  if (summary.kind === 'particles') {
    const channels = summary.channels.map(
      ({ name, type, from }) => `${name} (${type}${from ? `, from ${from}` : ''})`,
    );
    return [
      ['points', summary.points.toLocaleString('en-US')],
      ['channels', listed(channels)],
    ];
  }
  const { triangles, vertices, area, normals, colors, uvSets, materials, parts } = summary;
  const layers = [normals && 'normals', colors && 'colours', uvSets > 0 && counted(uvSets, 'UV set')];
  return [
    ['triangles', triangles.toLocaleString('en-US')],
    [
      'vertices',
      [vertices.toLocaleString('en-US'), layers.filter(Boolean).join(', ')].filter(Boolean).join(', with '),
    ],
    ['area', String(rounded(area))],
    ['materials', listed(materials.map(({ name }) => name))],
    ['parts', listed(parts.map(({ name }) => name))],
  ];
}

async function info(file: string, { json }: { json?: boolean }): Promise<void> {
  const { summarize } = await import('../../engine/formats/summary.ts');
  const summary = summarize(await loadFile(file));
  reportWarnings(summary.warnings, file);
  if (json) return printJson(summary);
  const { format, kind, min, max, upAxis, metersPerUnit } = summary;
  const facts: Fact[] = [
    ...factsOf(summary),
    ['bounds', min && max && [min, max].map((corner) => `(${corner.map(rounded).join(', ')})`).join(' to ')],
    ['up axis', upAxis?.toUpperCase()],
    ['unit', metersPerUnit !== undefined && `${rounded(metersPerUnit)} m`],
  ];
  print(`${file}: ${format}, ${kind}`);
  for (const [label, text] of facts) if (text) print(`  ${label.padEnd(10)} ${text}`);
}

export function registerInfo(program: Command): void {
  program
    .command('info')
    .description('say what a mesh or particle file holds')
    .argument('<file>', 'the file; its format is told by its content')
    .option('--json', 'print the facts as JSON')
    .action(info);
}
