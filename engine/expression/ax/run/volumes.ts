// Runs a script on grids: once over the values of each grid that it writes to. Every pass reads the other
// grids as they were before the first.
import type { Machine } from '../../../memory/tasks.ts';
import { SpindriftError } from '../../../problem.ts';
import type { Field } from '../../../volume/grid.ts';
import { LEAF, type Level } from '../../../volume/tree/layout.ts';
import { activeTiles } from '../../../volume/tree/survey.ts';
import type { Tree } from '../../../volume/tree/tree.ts';
import type { Parsed } from '../compile/lower.ts';
import { FUNCTIONS } from '../functions/index.ts';
import { attributeRegistry, type RegistryEntry } from '../syntax/dependencies.ts';
import { collectNodeTypes } from '../syntax/queries.ts';
import { matchGrids, type Creation } from './grids.ts';
import { externalsKey, type Surroundings } from './launcher.ts';
import { runOnTiles, streamTiles, type RunOnNodes } from './tiles.ts';
import { layoutOf, VolumePass, type Iteration, type PassInputs } from './volume-pass.ts';

export const STREAMINGS = ['auto', 'on', 'off'] as const;
export const ROOT_LEVEL = 3;

export interface VolumeSettings extends Surroundings {
  /** Left out, `active`. */
  values?: Iteration;
  /** The lowest and the highest level to run on, where 0 is voxels and 3 the root's tiles. Left out, all. */
  levels?: readonly [number, number];
  /** `auto` streams where voxels may come to differ, and `grids` only where another grid may make them differ. */
  tileStreaming?: (typeof STREAMINGS)[number] | 'grids';
  /** Left out, `empty`. */
  createMissing?: Creation;
}

export class VolumeProgram {
  readonly registry: readonly RegistryEntry[];
  /** Whether it calls a function that gives each voxel something else. */
  readonly varies: boolean;
  private readonly passes = new Map<string, VolumePass>();

  constructor(private readonly parsed: Parsed) {
    this.registry = attributeRegistry(parsed.tree);
    this.varies = collectNodeTypes(parsed.tree, 'FunctionCall').some(
      ({ name }) => FUNCTIONS.get(name)?.varies,
    );
  }

  streams(
    { token, dependencies }: RegistryEntry,
    setting: VolumeSettings['tileStreaming'] = 'auto',
  ): boolean {
    if (setting === 'on' || setting === 'off') return setting === 'on';
    return (setting === 'auto' && this.varies) || dependencies.some((other) => other !== token);
  }

  /** Gives the field with any new grids after the rest. Unless it works `inPlace`, those that change are copies. */
  run(machine: Machine, field: Field, settings: VolumeSettings, inPlace: boolean): Field {
    const [lowest, highest] = settings.levels ?? [0, ROOT_LEVEL];
    if (![lowest, highest].every(Number.isInteger) || lowest < 0 || lowest > highest || highest > ROOT_LEVEL)
      throw new SpindriftError(
        `The tree levels must be a range within 0 to ${ROOT_LEVEL}, and not ${lowest} to ${highest}.`,
      );
    const matched = matchGrids(
      machine.heap,
      field,
      this.registry,
      settings.createMissing ?? 'empty',
      settings,
    );
    const sources = new Map(matched);
    const passes = this.registry
      .filter(({ writes }) => writes)
      .map((entry) => {
        const inputs = {
          name: entry.name,
          target: matched.get(entry.name)!,
          sources,
          surroundings: settings,
        };
        return { entry, inputs, pass: this.passFor(inputs, LEAF, settings.values) };
      })
      .filter(({ pass }) => pass.writes || pass.prints);

    const results = new Map([...field, ...matched.values()].map((grid) => [grid, grid]));
    const snapshots: Tree[] = [];
    try {
      passes.forEach(({ entry, inputs, pass }, index) => {
        const { target } = inputs;
        if (pass.writes && !inPlace && results.get(target) === target)
          results.set(target, { ...target, tree: target.tree.copy() });
        for (const [name, source] of sources) {
          const isOverwritten = inPlace && pass.writes && source.tree === target.tree;
          if (isOverwritten && passes.slice(index).some((later) => later.pass.reads(name)))
            sources.set(name, { ...source, tree: snapshots[snapshots.push(source.tree.copy()) - 1] });
        }
        this.runPass(machine, { ...inputs, target: results.get(target)! }, entry, settings);
      });
    } finally {
      for (const tree of snapshots) tree.free();
    }
    return [
      ...field.map((grid) => results.get(grid)!),
      ...[...results].flatMap(([grid, result]) => (field.includes(grid) ? [] : [result])),
    ];
  }

  private passFor(inputs: PassInputs, level: Level, iteration: Iteration = 'active'): VolumePass {
    const layout = layoutOf(inputs, level, iteration);
    const key = JSON.stringify(layout) + externalsKey(inputs.surroundings);
    if (!this.passes.has(key))
      this.passes.set(key, new VolumePass(this.parsed, layout, inputs.surroundings.externals));
    return this.passes.get(key)!;
  }

  private runPass(
    machine: Machine,
    inputs: PassInputs,
    entry: RegistryEntry,
    settings: VolumeSettings,
  ): void {
    const { tree } = inputs.target;
    const { values = 'active', levels: [lowest, highest] = [0, ROOT_LEVEL] } = settings;
    const run: RunOnNodes = (level, nodes, iteration) => {
      if (nodes.length > 0) this.passFor(inputs, level, iteration).run(machine, inputs, nodes);
    };
    const isChosen = (level: number): boolean => level >= lowest && level <= highest;
    const streams = values !== 'inactive' && this.streams(entry, settings.tileStreaming);
    if (isChosen(0))
      run(LEAF, this.passFor(inputs, LEAF, values).writes ? tree.writableLeaves() : tree.leaves(), values);
    for (const level of ([1, 2, 3] as const).filter(isChosen))
      if (!streams || values === 'all') runOnTiles(tree, level, streams ? 'inactive' : values, run);
    if (streams)
      streamTiles(
        tree,
        activeTiles(tree).filter(({ level }) => isChosen(level)),
        run,
      );
  }
}
