import type { Command } from 'commander';

import { counted } from '../../engine/count.ts';
import { allSets } from '../../engine/graph/document/tree.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { loadGraph } from '../library/files.ts';
import { checkGraph } from '../library/simulation.ts';
import { loadPlugins, PLUGIN_OPTION } from './plugins.ts';
import { print, report } from './terminal.ts';

async function check(file: string, { plugin }: { plugin?: string[] }): Promise<void> {
  const graph = await loadGraph(file);
  const problems = checkGraph(graph, { nodes: await loadPlugins(plugin) });
  if (problems.some(({ severity }) => severity === 'error')) throw new SpindriftError(problems, { file });
  report(problems, file);
  const sets = allSets(graph);
  const nodes = sets.reduce((sum, { set }) => sum + set.nodes.length, 0);
  const warnings = problems.length > 0 ? `, with ${counted(problems.length, 'warning')}` : '';
  print(`${file} is valid: ${counted(nodes, 'node')} in ${counted(sets.length, 'set')}${warnings}.`);
}

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description('validate a graph without running it')
    .argument('<file>', 'the graph')
    .addOption(PLUGIN_OPTION)
    .action(check);
}
