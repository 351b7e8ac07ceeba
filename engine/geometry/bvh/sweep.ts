import type { TreeSearch } from './search.ts';

const MOST_ADVANCES = 12;

/**
 * Moves a ball along a segment until it touches the mesh. The distance to a triangle is convex along a
 * line, so Newton's method closes in on the touch from before it and never steps past.
 *
 * `skin` must be a few times the rounding error of a particle's position. The ball is at least four skins
 * wide, and is left one skin clear, so rounding never takes its centre through a surface.
 */
export class BallSweep {
  /** How much of the segment is free. */
  share = 0;
  /** Where the centre is left, and the way out of the surface there. */
  readonly centre = new Float64Array(3);
  readonly normal = new Float64Array(3);

  private radius = 0;
  private skin = 0;
  /** The triangle that the ball starts deepest in, and the distance to it. */
  private overlapped = -1;
  private overlapDistance = 0;

  constructor(private readonly search: TreeSearch) {}

  /** The segment is the search's `origin` and `direction`. Says whether the ball touches. */
  run(radius: number, skin: number): boolean {
    const { search, centre, normal } = this;
    const { origin, direction, triangle } = search;
    this.skin = skin;
    this.radius = Math.max(radius, 4 * skin);
    this.overlapped = -1;
    this.overlapDistance = this.radius - skin;
    const touches = search.traverse(1, this.radius + skin, this.visit);
    const overlaps = this.overlapped >= 0;
    if (!touches && !overlaps) return false;

    this.share = overlaps ? 0 : search.best;
    for (let axis = 0; axis < 3; axis++) centre[axis] = origin[axis] + this.share * direction[axis];
    const distance = Math.sqrt(
      search.load(overlaps ? this.overlapped : search.found).nearest(centre[0], centre[1], centre[2]),
    );
    // A particle born on the surface is on neither side of it, as far as rounding can tell: it takes the front.
    const isOnSurface = distance < skin / 2;
    if (isOnSurface) triangle.faceAway();
    const length = isOnSurface ? 1 : distance;
    normal[0] = triangle.awayX / length;
    normal[1] = triangle.awayY / length;
    normal[2] = triangle.awayZ / length;

    const wanted = Math.max(0, this.radius + skin - distance);
    const push = overlaps ? this.roomFor(wanted) : wanted;
    for (let axis = 0; axis < 3; axis++) centre[axis] += push * normal[axis];
    return true;
  }

  /** As much of a push along the normal as takes the centre at most halfway to any other surface. */
  private roomFor(push: number): number {
    const { search, centre, normal, skin } = this;
    for (let axis = 0; axis < 3; axis++) search.origin[axis] = centre[axis] + skin * normal[axis];
    search.direction.set(normal);
    return search.cast(2 * push) ? (search.best + skin) / 2 : push;
  }

  private readonly visit = (entry: number): void => {
    const { search, radius } = this;
    const { origin, direction } = search;
    const triangle = search.load(entry);
    for (let share = 0, advance = 0; share <= search.best; advance++) {
      const x = origin[0] + share * direction[0];
      const y = origin[1] + share * direction[1];
      const z = origin[2] + share * direction[2];
      const distance = Math.sqrt(triangle.nearest(x, y, z));
      if (advance === 0 && distance < this.overlapDistance) {
        this.overlapped = entry;
        this.overlapDistance = distance;
      }
      const closing =
        -(triangle.awayX * direction[0] + triangle.awayY * direction[1] + triangle.awayZ * direction[2]) /
        distance;
      if (!(closing > 0)) return;
      if (distance <= radius + this.skin / 4 || advance === MOST_ADVANCES) return search.keep(entry, share);
      share += (distance - radius) / closing;
    }
  };
}
