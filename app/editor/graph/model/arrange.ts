// Automatic layout: dagre lays out each wired cluster, and the clusters are packed into the panel's shape.
import { Graph as Diagram, layout } from '@dagrejs/dagre';

import type { Point, Rectangle } from '../../../../engine/graph/document/types.ts';
import { dependencyOrder } from '../../../../engine/graph/wiring.ts';
import { FIRST_PORT, holdsPoint, overlaps, unionOf, wirePoints } from './geometry.ts';

export interface Piece {
  id: string;
  width: number;
  height: number;
  /** Pieces with an order are stacked in it, where they share a column. */
  order?: number;
}

export type Link = readonly [from: string, to: string];

const COLUMN_GAP = 52;
/** Leaves room for the counts above a card. */
const ROW_GAP = 26;
const CLUSTER_GAP = 36;
const LEVELING_REACH = 40;
const MOST_PACKED_WITH_CARE = 100;
/** The graph's panel is wide and low. */
const PANEL_ASPECT = 3.4;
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
  diagram.setGraph({ rankdir: 'LR', align: 'UL', ranksep: COLUMN_GAP, nodesep: ROW_GAP, edgesep: 8 });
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

/** Dagre lines up centres, but ports hang from the top. Where there is room, this makes a wire level. */
function level(placed: Placed, links: readonly Link[]): void {
  const rightward = links.toSorted((a, b) => placed.get(a[1])![0] - placed.get(b[1])![0]);
  for (const pass of [rightward, rightward.map(([from, to]): Link => [to, from]).reverse()]) {
    const leveled = new Set<string>();
    for (const [fixed, moved] of pass) {
      const [[x, y, width, height], top] = [placed.get(moved)!, placed.get(fixed)![1]];
      const room: Rectangle = [x, top - ROW_GAP, width, height + 2 * ROW_GAP];
      if (leveled.has(moved) || Math.abs(top - y) > LEVELING_REACH) continue;
      if ([...placed].some(([id, other]) => id !== moved && overlaps(room, other))) continue;
      placed.set(moved, [x, top, width, height]);
      leveled.add(moved);
    }
  }
}

/** Dagre leaves room for a long wire to bend, but ours run direct. This lowers the pieces in their way. */
function clearWires(placed: Placed, links: readonly Link[]): void {
  const lower = ([x, y, width]: Rectangle, distance: number): void => {
    for (const [id, other] of placed) {
      if (overlaps([x, y, width, Infinity], other))
        placed.set(id, [other[0], other[1] + distance, other[2], other[3]]);
    }
  };
  for (const [from, to] of links) {
    const [source, target] = [placed.get(from)!, placed.get(to)!];
    const [left, right] = [source[0] + source[2], target[0]];
    const line = wirePoints([left, source[1] + FIRST_PORT], [right, target[1] + FIRST_PORT]);
    for (const id of placed.keys()) {
      const piece = placed.get(id)!;
      const inside =
        piece[0] > left && piece[0] < right ? line.filter((point) => holdsPoint(piece, point)) : [];
      if (inside.length > 0) lower(piece, Math.max(...inside.map(([, y]) => y)) + ROW_GAP - piece[1]);
    }
  }
}

/** Sets each block at the highest free place within a width. Also gives the scale that fits them in the panel. */
function pack(blocks: readonly Rectangle[], widest: number): { corners: Point[]; scale: number } {
  // The lower edge of what is set: each step runs from its x to the next one's.
  let skyline: Point[] = [[0, 0]];
  let [right, bottom] = [1, 1];
  const corners = blocks.map(([, , width, height]): Point => {
    const reach = width + CLUSTER_GAP;
    const under = (left: number): Point[] =>
      skyline.filter(([x], index) => x < left + reach && (skyline[index + 1]?.[0] ?? Infinity) > left);
    const [left, top] = skyline
      .filter(([x]) => x === 0 || x + width <= widest)
      .map(([x]): Point => [x, Math.max(...under(x).map(([, y]) => y))])
      .reduce((best, place) => (place[1] < best[1] ? place : best));
    skyline = [
      ...skyline.filter(([x]) => x < left),
      [left, top + height + CLUSTER_GAP],
      [left + reach, skyline.findLast(([x]) => x <= left + reach)![1]],
      ...skyline.filter(([x]) => x > left + reach),
    ];
    right = Math.max(right, left + width);
    bottom = Math.max(bottom, top + height);
    return [left, top];
  });
  return { corners, scale: Math.min(PANEL_ASPECT / right, 1 / bottom) };
}

/** Gives each piece's top left corner, from `origin` rightward and down. Wires run from left to right. */
export function arrange(pieces: readonly Piece[], links: readonly Link[], origin: Point): Map<string, Point> {
  const clusters = clustersOf(pieces, links).map(({ pieces: members, links: wires }) => {
    if (members.length === 1 || members.length > LARGEST_FOR_DAGRE)
      return stack(members, centersByDepth(members, wires));
    const placed = stack(members, centersByDagre(members, wires));
    level(placed, wires);
    clearWires(placed, wires);
    return placed;
  });
  const blocks = clusters.map((placed) => unionOf(placed.values())!);
  const area = blocks.reduce((sum, block) => sum + (block[2] + CLUSTER_GAP) * (block[3] + CLUSTER_GAP), 0);
  const widths = blocks.length > MOST_PACKED_WITH_CARE ? [1] : [0.8, 1, 1.2, 1.4, 1.7, 2];
  const best = widths
    .map((factor) => pack(blocks, factor * Math.sqrt(area * PANEL_ASPECT)))
    .reduce((better, attempt) => (attempt.scale > better.scale ? attempt : better));

  const places = new Map<string, Point>();
  clusters.forEach((placed, index) => {
    const shift = (axis: 0 | 1): number => origin[axis] + best.corners[index][axis] - blocks[index][axis];
    for (const [id, [x, y]] of placed) places.set(id, [Math.round(x + shift(0)), Math.round(y + shift(1))]);
  });
  return places;
}
