import type { Command } from 'commander';

import { formatByExtension } from '../../engine/formats/list.ts';
import { asInFile } from '../../engine/formats/particle-table.ts';
import { loadFile, saveFile } from '../library/geometry-files.ts';
import { print, reportWarnings } from './terminal.ts';

async function convert(input: string, output: string): Promise<void> {
  const contents = await loadFile(input);
  // Into a format with names of its own, a radius goes under that format's name for it.
  if (contents.kind === 'particles' && !formatByExtension(output)?.convention) {
    contents.particles = asInFile(contents.particles);
  }
  await saveFile(output, contents);
  reportWarnings(contents.warnings, input);
  print(`Wrote ${output}.`);
}

export function registerConvert(program: Command): void {
  program
    .command('convert')
    .description('write a mesh or particle file in another format')
    .argument('<in>', 'the file to read; its format is told by its content')
    .argument('<out>', 'the file to write; its format is told by its extension')
    .action(convert);
}
