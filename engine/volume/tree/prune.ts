// Trading leaves for tiles, and tiles for leaves.
import { countActiveEntries, LEAF, LEVELS, originOf, type Level, type TileLevel } from './layout.ts';
import { activeTiles, voxelsIn } from './survey.ts';
import { checkLeafCount, spanOf, type Tree } from './tree.ts';

export function isUniform(tree: Tree, node: number, level: Level, tolerance = 0): boolean {
  const values = tree.valuesOf(node, level);
  for (let first = 0; first < values.length; first += level.entries) {
    const model = values[first];
    for (let at = first + 1; at < first + level.entries; at++) {
      if (
        values[at] !== model &&
        !(tolerance > 0 && Math.abs(Number(values[at]) - Number(model)) <= tolerance)
      )
        return false;
    }
  }
  return true;
}

/** Replaces a node by a tile if it has no children, and its entries have one state and values within a tolerance of the first. */
export function pruneNode(tree: Tree, node: number, level: Level, tolerance = 0): void {
  const count = countActiveEntries(tree.heap, node, level);
  let hasChildren = false;
  if (level !== LEAF) tree.forEachChild(node, level, () => (hasChildren = true));
  if (hasChildren || count % level.entries !== 0 || !isUniform(tree, node, level, tolerance)) return;
  tree.setTile({
    level: (LEVELS.indexOf(level) + 1) as TileLevel,
    origin: originOf(tree.heap, node),
    value: tree.read(node + level.values, tree.strideOf(level)),
    active: count > 0,
  });
}

export function prune(tree: Tree, tolerance = 0): void {
  const allowed = tree.type === 'string' ? 0 : tolerance;
  for (const level of LEVELS) for (const node of tree.nodes(level)) pruneNode(tree, node, level, allowed);
}

/** Calls `visit` with the origin of each leaf that a cube would hold. */
export function forEachLeafIn(
  [x, y, z]: readonly number[],
  span: number,
  visit: (x: number, y: number, z: number) => void,
): void {
  for (let i = 0; i < span; i += LEAF.span) {
    for (let j = 0; j < span; j += LEAF.span)
      for (let k = 0; k < span; k += LEAF.span) visit(x + i, y + j, z + k);
  }
}

/** Turns every active tile into leaves. */
export function voxelize(tree: Tree): void {
  const tiles = activeTiles(tree);
  checkLeafCount(tiles.reduce((sum, tile) => sum + voxelsIn(tile) / LEAF.entries, 0));
  for (const { origin, level } of tiles)
    forEachLeafIn(origin, spanOf(level), (x, y, z) => tree.touch(LEAF, x, y, z));
}
