// The part of an emitter's opening that its gates leave free, in the emitter's own plane.
import { asin } from '../../math/elementary.ts';

export interface OpeningSettings {
  circular: boolean;
  /** Half the opening's width along X and along Y, in metres. */
  radii: readonly [number, number];
  /** The share of the area that each gate covers, coming in from +X and from +Y. */
  gates: readonly [number, number];
}

/** The area of the unit disc's right half between height 0 and `y`. */
function halfDiscArea(y: number): number {
  return (y * Math.sqrt(1 - y * y) + asin(y)) / 2;
}

/** A step asks for the same few gates many times, and each answer takes forty arcsines. */
const circleEdges = new Map<number, number>();
const MOST_EDGES_KEPT = 1024;

/** Where, from -1 to 1, a gate's edge stands when it covers a share of the area. */
function edgeOf(gate: number, circular: boolean): number {
  if (!circular || gate === 0 || gate === 1) return 1 - 2 * gate;
  if (!circleEdges.has(gate)) {
    if (circleEdges.size === MOST_EDGES_KEPT) circleEdges.clear();
    circleEdges.set(gate, edgeInCircle(gate));
  }
  return circleEdges.get(gate)!;
}

function edgeInCircle(gate: number): number {
  let [low, high] = [-1, 1];
  for (let halving = 0; halving < 40; halving++) {
    const middle = (low + high) / 2;
    if (0.5 - (2 * halfDiscArea(middle)) / Math.PI > gate) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

const otherSide = (y: number): number => Math.sqrt(Math.max(0, 1 - y * y));

/** Its methods work in units of the radii, in which the whole opening spans -1 to 1. */
export class Opening {
  readonly circular: boolean;
  readonly radii: readonly [number, number];
  readonly edges: readonly [number, number];
  /** The free part lies within these. */
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;

  constructor(private readonly settings: OpeningSettings) {
    const { circular, radii, gates } = settings;
    const [edgeX, edgeY] = [edgeOf(gates[0], circular), edgeOf(gates[1], circular)];
    const reach = (edge: number): number => (circular && edge < 0 ? otherSide(edge) : 1);
    this.circular = circular;
    this.radii = radii;
    this.edges = [edgeX, edgeY];
    this.left = -reach(edgeY);
    this.right = Math.max(this.left, Math.min(edgeX, reach(edgeY)));
    this.bottom = -reach(edgeX);
    this.top = Math.max(this.bottom, Math.min(edgeY, reach(edgeX)));
  }

  /** In square metres. */
  get area(): number {
    return this.areaBetween(this.bottom, this.top) * this.radii[0] * this.radii[1];
  }

  /** The same opening with X and Y exchanged. */
  transposed(): Opening {
    const { circular, radii, gates } = this.settings;
    return new Opening({ circular, radii: [radii[1], radii[0]], gates: [gates[1], gates[0]] });
  }

  contains(x: number, y: number): boolean {
    const inBounds = x >= this.left && x <= this.right && y >= this.bottom && y <= this.top;
    return inBounds && (!this.circular || x * x + y * y <= 1);
  }

  /** Where the free part starts and ends at a height. */
  spanAt(y: number): [start: number, end: number] {
    const half = this.circular ? otherSide(y) : 1;
    return [-half, Math.max(-half, Math.min(half, this.edges[0]))];
  }

  /** Both heights must be from `bottom` to `top`. */
  areaBetween(low: number, high: number): number {
    const [edge] = this.edges;
    if (!this.circular) return (high - low) * (edge + 1);
    const half = halfDiscArea(high) - halfDiscArea(low);
    // Within this band the gate's edge, and not the rim, is the right-hand side.
    const band = otherSide(edge);
    const [from, to] = [low, high].map((y) => Math.max(-band, Math.min(band, y)));
    const covered = halfDiscArea(to) - halfDiscArea(from) - edge * (to - from);
    return Math.max(0, 2 * half - covered);
  }
}
