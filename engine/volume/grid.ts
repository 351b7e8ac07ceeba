import type { Heap } from '../memory/heap.ts';
import { SpindriftError } from '../problem.ts';
import { suggest } from '../suggest.ts';
import type { Mapping } from './mapping.ts';
import { convertTree } from './tree/convert.ts';
import type { PackedTree } from './tree/packed.ts';
import type { Pages } from './tree/pages.ts';
import { treesIn, type Tree } from './tree/tree.ts';
import { isPlainType } from './tree/values.ts';

/**
 * A `level set` holds distances in the world, negative inside, in a band around a surface; its background
 * is the band's half width. A `staggered` vector's components lie on the voxel's three lower faces.
 */
export type GridClass = 'unknown' | 'level set' | 'fog volume' | 'staggered';

/** An item of metadata, with OpenVDB's name for its type. One of a type that we do not know is its bytes. */
export interface Metadatum {
  type: string;
  value: string | number | bigint | boolean | readonly number[] | Uint8Array;
}

/** In 16 bits: floats that were `saved` so, or a grid whose `type` is half. In the heap, both are floats. */
export type Halving = 'saved' | 'type';

export interface GridDescription {
  readonly name: string;
  readonly gridClass: GridClass;
  readonly mapping: Mapping;
  /** All else that a file said of it. */
  readonly metadata?: ReadonlyMap<string, Metadatum>;
  /** OpenVDB's name for the kind of transform that it had in its file, and how its floats were saved. */
  readonly stored?: { map: string; halving?: Halving };
  /** The level of detail of one that stands in the viewport for a larger. */
  readonly shownLevel?: number;
}

/** Once a grid is on a wire, nothing changes its tree: a tool works on `tree.copy()`, or makes a new one. */
export interface Grid extends GridDescription {
  readonly tree: Tree;
}

export interface PackedGrid extends GridDescription {
  readonly tree: PackedTree;
}

/** What a field wire carries. Names need not differ, and may be empty. */
export type Field = readonly Grid[];

/** The first grid of a name, or with no name the first of all. `undefined` only if the field is empty. */
export function gridNamed<G extends GridDescription>(field: readonly G[], name: string): G | undefined {
  const grid = name === '' ? field[0] : field.find((candidate) => candidate.name === name);
  if (grid || field.length === 0) return grid;
  throw new SpindriftError(
    `The field has no grid "${name}". ${suggest(name, new Set(field.map((other) => other.name)))}`,
  );
}

/** Takes names with spaces or commas between them, in which `*` is any text. With none, every grid matches. */
export function gridMatcher(patterns: string): (name: string) => boolean {
  const all = [patterns.trim(), ...patterns.split(/[\s,]+/)]
    .filter(Boolean)
    .map((pattern) => pattern.split('*'));
  const matches = (name: string, [first, ...rest]: string[]): boolean => {
    if (rest.length === 0) return name === first;
    let at = name.startsWith(first) ? first.length : Infinity;
    for (const piece of rest.slice(0, -1))
      at = name.includes(piece, at) ? name.indexOf(piece, at) + piece.length : Infinity;
    return name.endsWith(rest[rest.length - 1]) && name.length - rest[rest.length - 1].length >= at;
  };
  return (name) => all.length === 0 || all.some((pieces) => matches(name, pieces));
}

/** For a tool that does sums with a grid's values. */
export function requirePlain({ name, tree }: Grid): void {
  if (isPlainType(tree.type)) return;
  throw new SpindriftError(
    `The grid "${name}" holds ${tree.type} values, and this works on numbers and on vectors of three. ` +
      'Leave that grid out, or let FieldAX make such a grid from it.',
  );
}

const floatTwins = new WeakMap<Tree, Tree>();

/** The grid itself if it holds 32-bit floats, and otherwise a copy that does, which is made once. */
export function asFloats(grid: Grid): Grid {
  const { tree } = grid;
  requirePlain(grid);
  if (tree.storage === 'f32') return grid;
  const twin = floatTwins.get(tree);
  if (!twin || !treesIn(tree.heap).has(twin))
    floatTwins.set(tree, convertTree(tree, tree.components === 3 ? 'vec3f' : 'float'));
  return { ...grid, tree: floatTwins.get(tree)! };
}

const wholeTwins = new WeakMap<Tree, Tree>();
const wholeGrids = new WeakMap<Grid, Grid>();

/** A paged tree with all its leaves, in a new one. */
export function loadWhole({ source, pager }: Pages): Tree {
  try {
    return source.readWhole();
  } catch (error) {
    throw pager.explain(error);
  }
}

/** The grid itself unless it is paged, and otherwise one with all its leaves, which is made once. */
export function wholeGrid(grid: Grid): Grid {
  const { tree } = grid;
  if (!tree.pages) return grid;
  if (!treesIn(tree.heap).has(wholeTwins.get(tree)!)) wholeTwins.set(tree, loadWhole(tree.pages));
  if (wholeGrids.get(grid)?.tree !== wholeTwins.get(tree))
    wholeGrids.set(grid, { ...grid, tree: wholeTwins.get(tree)! });
  return wholeGrids.get(grid)!;
}

function withTwins(tree: Tree | undefined): Tree[] {
  return tree ? [tree, ...withTwins(floatTwins.get(tree)), ...withTwins(wholeTwins.get(tree))] : [];
}

/** Frees every tree of a heap that is in none of these fields. A simulation does so after each step. */
export function freeAllBut(heap: Heap, fields: Iterable<Field>): void {
  const kept = new Set([...fields].flat().flatMap(({ tree }) => withTwins(tree)));
  for (const tree of treesIn(heap)) if (!kept.has(tree)) tree.free();
}
