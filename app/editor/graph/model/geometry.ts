// The sizes of cards and the shapes of wires. Sizes are computed and never measured, so that a graph can be
// arranged before it is drawn. The styles take them from `GEOMETRY_STYLE`.
import type { Point, Rectangle } from '../../../../engine/graph/document/types.ts';
import type { Card } from './cards.ts';

export const CARD_WIDTH = 184;
export const HEADER_HEIGHT = 28;
export const DOT_SIZE = 16;
export const PORT_SIZE = 10;
const TERMINAL_WIDTH = 150;
const ROW_HEIGHT = 20;
const LINE_HEIGHT = 17;
const PADDING = 4;
/** From a card's top to the middle of its first row of ports. */
export const FIRST_PORT = HEADER_HEIGHT + PADDING + ROW_HEIGHT / 2;

export const GEOMETRY_STYLE: Record<string, string> = {
  '--card-header': `${HEADER_HEIGHT}px`,
  '--card-row': `${ROW_HEIGHT}px`,
  '--card-line': `${LINE_HEIGHT}px`,
  '--card-padding': `${PADDING}px`,
  '--card-port': `${PORT_SIZE}px`,
};

export type Side = 'inputs' | 'outputs';

export const opposite = (side: Side): Side => (side === 'inputs' ? 'outputs' : 'inputs');

export function sizeOf(card: Card): [width: number, height: number] {
  if (card.kind === 'dot') return [DOT_SIZE, DOT_SIZE];
  const rows = Math.max(card.inputs.length, card.outputs.length);
  const lines = Math.max(card.summary.length, card.kind === 'terminal' ? 0 : 1);
  const width = card.kind === 'terminal' ? TERMINAL_WIDTH : CARD_WIDTH;
  return [width, HEADER_HEIGHT + 2 * PADDING + rows * ROW_HEIGHT + lines * LINE_HEIGHT];
}

/** The centre of a port, from the card's top left corner. */
export function portOffset(card: Card, side: Side, index: number): Point {
  const x = side === 'inputs' ? 0 : sizeOf(card)[0];
  return [x, card.kind === 'dot' ? DOT_SIZE / 2 : FIRST_PORT + index * ROW_HEIGHT];
}

const BOW_REACH = 28;
const BOW_CLEARANCE = 16;

/**
 * The height at which a wire that runs leftward passes under its two cards and any others in its way. A wire
 * that runs rightward, or between cards that stand one above the other, has none.
 */
export function floorOfWire(
  source: Rectangle,
  target: Rectangle,
  cards: () => Iterable<Rectangle>,
): number | undefined {
  const [left, right] = [target[0], source[0] + source[2]];
  const bottoms = [source[1] + source[3], target[1] + target[3]];
  const gap = Math.max(source[1], target[1]) - Math.min(...bottoms);
  if (left >= right || gap >= BOW_CLEARANCE) return undefined;
  let floor = Math.max(...bottoms) + BOW_CLEARANCE;
  for (const card of [...cards()].sort((a, b) => a[1] - b[1])) {
    if (overlaps(card, [left, floor - BOW_CLEARANCE / 2, right - left, BOW_CLEARANCE]))
      floor = card[1] + card[3] + BOW_CLEARANCE;
  }
  return floor;
}

type Cubic = [Point, Point, Point, Point];

function cubicsOf(from: Point, to: Point, floor: number | undefined): Cubic[] {
  const beside = ([x, y]: Point, distance: number): Point => [x + distance, y];
  if (floor !== undefined) {
    const [down, up] = [from, to].map(([x]): Point => [x, floor]);
    const third = (to[0] - from[0]) / 3;
    return [
      [from, beside(from, BOW_REACH), beside(down, BOW_REACH), down],
      [down, beside(down, third), beside(up, -third), up],
      [up, beside(up, -BOW_REACH), beside(to, -BOW_REACH), to],
    ];
  }
  const across = to[0] - from[0];
  const reach =
    across >= 0 ? Math.max(across / 2, Math.min(40, Math.abs(to[1] - from[1]))) : 40 + Math.sqrt(-across) * 4;
  return [[from, beside(from, reach), beside(to, -reach), to]];
}

export function wirePath(from: Point, to: Point, floor?: number): string {
  const curves = cubicsOf(from, to, floor).map(([, ...rest]) => `C${rest.join(' ')}`);
  return `M${from} ${curves.join(' ')}`;
}

const WIRE_STEPS = 24;

/** A wire as a line of short straight pieces. */
export function wirePoints(from: Point, to: Point, floor?: number): Point[] {
  const pointsOf = ([a, b, c, d]: Cubic): Point[] =>
    Array.from({ length: WIRE_STEPS }, (_, step): Point => {
      const t = (step + 1) / WIRE_STEPS;
      const s = 1 - t;
      const along = (axis: 0 | 1): number =>
        s * s * s * a[axis] + 3 * s * s * t * b[axis] + 3 * s * t * t * c[axis] + t * t * t * d[axis];
      return [along(0), along(1)];
    });
  return [from, ...cubicsOf(from, to, floor).flatMap(pointsOf)];
}

function turn(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

export function linesCross(first: readonly Point[], second: readonly Point[]): boolean {
  const splits = (a: Point, b: Point, c: Point, d: Point): boolean => turn(a, b, c) > 0 !== turn(a, b, d) > 0;
  return first
    .slice(1)
    .some((b, i) =>
      second.slice(1).some((d, j) => splits(first[i], b, second[j], d) && splits(second[j], d, first[i], b)),
    );
}

export function centerOf([x, y, width, height]: Rectangle): Point {
  return [x + width / 2, y + height / 2];
}

export function holdsPoint([x, y, width, height]: Rectangle, [pointX, pointY]: Point): boolean {
  return pointX >= x && pointX <= x + width && pointY >= y && pointY <= y + height;
}

export function holds(outer: Rectangle, [x, y, width, height]: Rectangle): boolean {
  return holdsPoint(outer, [x, y]) && holdsPoint(outer, [x + width, y + height]);
}

export function overlaps(a: Rectangle, b: Rectangle): boolean {
  return a[0] < b[0] + b[2] && b[0] < a[0] + a[2] && a[1] < b[1] + b[3] && b[1] < a[1] + a[3];
}

export function unionOf(rectangles: Iterable<Rectangle>): Rectangle | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y, width, height] of rectangles) {
    left = Math.min(left, x);
    top = Math.min(top, y);
    right = Math.max(right, x + width);
    bottom = Math.max(bottom, y + height);
  }
  return left === Infinity ? undefined : [left, top, right - left, bottom - top];
}

/** A rectangle around another, with room above it for a frame's label. */
export function frameAround([x, y, width, height]: Rectangle): Rectangle {
  const margin = 20;
  return [x - margin, y - margin - HEADER_HEIGHT, width + 2 * margin, height + 2 * margin + HEADER_HEIGHT];
}
