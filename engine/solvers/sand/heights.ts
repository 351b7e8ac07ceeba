const TILE_BITS = 4;
const TILE_MASK = (1 << TILE_BITS) - 1;
/** Columns further out than this are all one, so that a tile's key is a small whole number. */
const FURTHEST = 2 ** 18 - 1;

/** The height of the ground and all that lies on it, for square columns with no bounds. */
export class Heights {
  /** No column that has been raised is higher. */
  highest = -Infinity;
  private readonly tiles = new Map<number, Float64Array>();
  private key = NaN;
  private tile: Float64Array = new Float64Array();

  /** `groundAt` is asked once for the middle of each column that is used. */
  constructor(
    readonly side: number,
    private readonly groundAt: (x: number, z: number) => number,
  ) {}

  columnOf(coordinate: number): number {
    return Math.max(-FURTHEST, Math.min(FURTHEST, Math.floor(coordinate / this.side)));
  }

  at(i: number, k: number): number {
    const cell = this.find(i, k);
    const { tile, side } = this;
    if (Number.isNaN(tile[cell])) tile[cell] = this.groundAt((i + 0.5) * side, (k + 0.5) * side);
    return tile[cell];
  }

  raise(i: number, k: number, height: number): void {
    if (height <= this.at(i, k)) return;
    this.tile[this.find(i, k)] = height;
    this.highest = Math.max(this.highest, height);
  }

  /** Makes a column's tile the present one, and gives its cell there. */
  private find(i: number, k: number): number {
    const key = ((i >> TILE_BITS) << 15) + (k >> TILE_BITS);
    if (key !== this.key) {
      if (!this.tiles.has(key)) this.tiles.set(key, new Float64Array(1 << (2 * TILE_BITS)).fill(NaN));
      this.tile = this.tiles.get(key)!;
      this.key = key;
    }
    return ((i & TILE_MASK) << TILE_BITS) + (k & TILE_MASK);
  }
}
