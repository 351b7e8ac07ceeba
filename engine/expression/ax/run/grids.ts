// Which grid each of a script's attributes stands for.
import type { Heap } from '../../../memory/heap.ts';
import { SpindriftError } from '../../../problem.ts';
import { suggest } from '../../../suggest.ts';
import type { Field, Grid } from '../../../volume/grid.ts';
import { uniformMapping } from '../../../volume/mapping.ts';
import { LEAF, NODE, originOf } from '../../../volume/tree/layout.ts';
import { activeTiles } from '../../../volume/tree/survey.ts';
import { Tree } from '../../../volume/tree/tree.ts';
import type { ValueType } from '../../../volume/tree/values.ts';
import type { RegistryEntry } from '../syntax/dependencies.ts';
import { boundName, type Surroundings } from './launcher.ts';

/** `empty` is OpenVDB's way: a new grid has no active voxel, and so nothing is written to it. */
export const CREATIONS = ['matching', 'empty', 'never'] as const;
export type Creation = (typeof CREATIONS)[number];

const typeOf = ({ tree }: Grid): string => (tree.type === 'mask' ? 'bool' : tree.type);

/** Zeros, with the places and the active voxels of the model if there is one. */
function gridLike(heap: Heap, name: string, type: ValueType, model: Grid | undefined): Grid {
  const tree = Tree.create(heap, type);
  for (const leaf of model?.tree.leaves() ?? []) {
    const twin = tree.attach(LEAF, tree.makeNode(LEAF, ...originOf(heap, leaf), [0]));
    heap.u8.copyWithin(twin + NODE.mask, leaf + NODE.mask, leaf + LEAF.children);
  }
  for (const tile of model ? activeTiles(model.tree) : []) tree.setTile({ ...tile, value: [0] });
  return { name, gridClass: 'unknown', mapping: model?.mapping ?? uniformMapping(1), tree };
}

/** A grid must have the name and the type. Gives them by the script's names; new ones are not in the field. */
export function matchGrids(
  heap: Heap,
  field: Field,
  registry: readonly RegistryEntry[],
  creation: Creation,
  surroundings: Surroundings,
): Map<string, Grid> {
  const all = [...field];
  const find = ({ name, type }: RegistryEntry): Grid | undefined =>
    all.find((grid) => grid.name === boundName(surroundings, name) && typeOf(grid) === type);
  const model = registry.map(find).find(Boolean) ?? field.at(0);
  const matched = new Map<string, Grid>();
  for (const entry of registry) {
    const [name, { type }] = [boundName(surroundings, entry.name), entry];
    if (!find(entry)) {
      const namesake = all.find((grid) => grid.name === name);
      const absence = namesake
        ? `The grid "${name}" holds ${typeOf(namesake)} values, not ${type}. Write ${typeOf(namesake)}@${entry.name}.`
        : `There is no grid "${name}". ${suggest(name, new Set(field.map((grid) => grid.name)))}`;
      const isWanted = creation === 'empty' || (creation === 'matching' && entry.isAssigned && !namesake);
      if (!isWanted) throw new SpindriftError(absence);
      if (namesake) surroundings.warn?.(absence);
      if (type === 'int16')
        throw new SpindriftError(`Only points hold int16 values. Write int32@${entry.name}.`);
      all.push(gridLike(heap, name, type, creation === 'matching' ? model : undefined));
    }
    matched.set(entry.name, find(entry)!);
  }
  return matched;
}
