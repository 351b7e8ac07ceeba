// A tree of strings holds addresses that mean nothing outside its heap. It leaves as indices into a list of texts.
import { keeperOf, numberTexts, textAt } from '../../memory/texts.ts';
import { LEAF, NODE, originOf } from './layout.ts';
import { Tree } from './tree.ts';

function mapWords(source: Tree, type: 'string' | 'int32', change: (word: number) => number): Tree {
  const { heap } = source;
  const tree = Tree.create(heap, type, [change(Number(source.background[0]))]);
  for (const tile of source.tiles()) tree.setTile({ ...tile, value: [change(Number(tile.value[0]))] });
  for (const from of source.leaves()) {
    const leaf = tree.attach(LEAF, tree.makeNode(LEAF, ...originOf(heap, from)));
    heap.u8.copyWithin(leaf + NODE.mask, from + NODE.mask, from + LEAF.children);
    heap.i32.set(heap.ints(from + LEAF.values, LEAF.entries).map(change), (leaf + LEAF.values) / 4);
  }
  return tree;
}

/** A new tree of whole numbers, and the texts that they stand for. */
export function numberedTree(source: Tree): { tree: Tree; texts: string[] } {
  const { heap } = source;
  const words = [
    source.background.map(Number),
    ...[...source.tiles()].map(({ value }) => value.map(Number)),
    ...source.leaves().map((leaf) => heap.ints(leaf + LEAF.values, LEAF.entries)),
  ];
  const { texts, indexOf } = numberTexts(words, (block) => textAt(heap, block));
  return { tree: mapWords(source, 'int32', indexOf), texts };
}

/** It takes the place of the tree of numbers, which is freed. */
export function treeOfTexts(numbered: Tree, textOf: (index: number) => string | undefined): Tree {
  try {
    return mapWords(numbered, 'string', keeperOf(numbered.heap, textOf));
  } finally {
    numbered.free();
  }
}
