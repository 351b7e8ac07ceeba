// Automatic layout: dagre lays out each wired cluster, and the clusters are set in rows like words.
import { Graph as Diagram, layout } from '@dagrejs/dagre';

import type { Point, Rectangle } from '../../../../engine/graph/document/types.ts';
import { dependencyOrder } from '../../../../engine/graph/wiring.ts';
import { unionOf } from './geometry.ts';

export interface Piece {
  id: string;
  width: number;
  height: number;
  /** Pieces with an order are stacked in it, where they share a column. */
  order?: number;
}

export type Link = readonly [from: string, to: string];

const COLUMN_GAP = 64;
/** Leaves room for the counts above a card. */
const ROW_GAP = 26;
const CLUSTER_GAP = 48;
/** The graph's panel is wide and low. */
const PANEL_ASPECT = 2.6;
/** Dagre takes seconds on a larger cluster, and recurses as deep as the cluster is long. */
const LARGEST_FOR_DAGRE = 150;

type Placed = Map<string, Rectangle>;

function clustersOf(pieces: readonly Piece[], links: readonly Link[]): { pieces: Piece[]; links: Link[] }[] {
  const neighbors = new Map<string, string[]>(pieces.map(({ id }) => [id, []]));
  const real = links.filter(([from, to]) => from !== to && neighbors.has(from) && neighbors.has(to));
  for (const [from, to] of real) {
    neighbors.get(from)!.push(to);
    neighbors.get(to)!.push(from);
  }
  const clusterOf = new Map<string, { pieces: Piece[]; links: Link[] }>();
  for (const piece of pieces) {
    if (!clusterOf.has(piece.id)) {
      const cluster = { pieces: [], links: [] };
      const members = new Set([piece.id]);
      for (const id of members) for (const other of neighbors.get(id)!) members.add(other);
      for (const id of members) clusterOf.set(id, cluster);
    }
    clusterOf.get(piece.id)!.pieces.push(piece);
  }
  for (const link of real) clusterOf.get(link[0])!.links.push(link);
  return [...new Set(clusterOf.values())];
}

/** Each piece's centre. Dagre keeps its nodes in plain objects, so it gets numbers and not users' ids. */
function centersByDagre(pieces: readonly Piece[], links: readonly Link[]): Point[] {
  const keys = new Map(pieces.map(({ id }, index) => [id, `n${index}`]));
  const diagram = new Diagram();
  diagram.setGraph({ rankdir: 'LR', ranksep: COLUMN_GAP, nodesep: ROW_GAP, edgesep: 8 });
  for (const { id, width, height } of pieces) diagram.setNode(keys.get(id)!, { width, height });
  for (const [from, to] of links) diagram.setEdge(keys.get(from)!, keys.get(to)!, {});
  layout(diagram);
  return pieces.map(({ id }) => diagram.node(keys.get(id)!)).map(({ x, y }): Point => [x!, y!]);
}

/** Each piece one column after its last source. `stack` then moves those in a column apart. */
function centersByDepth(pieces: readonly Piece[], links: readonly Link[]): Point[] {
  const sources = new Map<string, string[]>(pieces.map(({ id }) => [id, []]));
  for (const [from, to] of links) sources.get(to)!.push(from);
  const depths = new Map<string, number>();
  for (const id of dependencyOrder([...sources.keys()], (id) => sources.get(id)!).order) {
    depths.set(id, 1 + sources.get(id)!.reduce((most, source) => Math.max(most, depths.get(source)!), 0));
  }
  const pitch = COLUMN_GAP + pieces.reduce((most, { width }) => Math.max(most, width), 0);
  return pieces.map(({ id }) => [(depths.get(id) ?? 0) * pitch, 0]);
}

function stack(pieces: readonly Piece[], centers: readonly Point[]): Placed {
  const columns = new Map<number, { piece: Piece; top: number }[]>(centers.map(([x]) => [x, []]));
  pieces.forEach((piece, index) => {
    const [x, y] = centers[index];
    columns.get(x)!.push({ piece, top: y - piece.height / 2 });
  });
  const placed: Placed = new Map();
  for (const [x, slots] of columns) {
    slots.sort((a, b) => a.top - b.top);
    const ordered = slots.map(({ piece }) => piece).filter(({ order }) => order !== undefined);
    ordered.sort((a, b) => b.order! - a.order!);
    let [free, oldFree] = [-Infinity, -Infinity];
    for (const slot of slots) {
      const { id, width, height } = slot.piece.order === undefined ? slot.piece : ordered.pop()!;
      const top = free === -Infinity ? slot.top : free + Math.max(0, slot.top - oldFree);
      placed.set(id, [x - width / 2, top, width, height]);
      free = top + height + ROW_GAP;
      oldFree = slot.top + slot.piece.height + ROW_GAP;
    }
  }
  return placed;
}

/** The blocks' corners when they are set in rows of a width, and the scale at which that fills the panel. */
function setInRows(blocks: readonly Rectangle[], rowWidth: number): { corners: Point[]; scale: number } {
  let [x, y, right, bottom] = [0, 0, 1, 1];
  const corners = blocks.map(([, , width, height]): Point => {
    if (x > 0 && x + width > rowWidth) [x, y] = [0, bottom + CLUSTER_GAP];
    const corner: Point = [x, y];
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
    x += width + CLUSTER_GAP;
    return corner;
  });
  return { corners, scale: Math.min(PANEL_ASPECT / right, 1 / bottom) };
}

/** Gives each piece's top left corner, from `origin` rightward and down. Wires run from left to right. */
export function arrange(pieces: readonly Piece[], links: readonly Link[], origin: Point): Map<string, Point> {
  const clusters = clustersOf(pieces, links).map((cluster) => {
    const isForDagre = cluster.pieces.length > 1 && cluster.pieces.length <= LARGEST_FOR_DAGRE;
    return stack(
      cluster.pieces,
      (isForDagre ? centersByDagre : centersByDepth)(cluster.pieces, cluster.links),
    );
  });
  const blocks = clusters.map((placed) => unionOf(placed.values())!);
  const total = blocks.reduce((sum, block) => sum + block[2] + CLUSTER_GAP, 0);
  let best = setInRows(blocks, total);
  for (let rowWidth = total * 0.9; rowWidth > 200; rowWidth *= 0.9) {
    const attempt = setInRows(blocks, rowWidth);
    if (attempt.scale > best.scale) best = attempt;
  }

  const places = new Map<string, Point>();
  clusters.forEach((placed, index) => {
    const shift = (axis: 0 | 1): number => origin[axis] + best.corners[index][axis] - blocks[index][axis];
    for (const [id, [x, y]] of placed) places.set(id, [Math.round(x + shift(0)), Math.round(y + shift(1))]);
  });
  return places;
}
