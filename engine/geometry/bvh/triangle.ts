/** One triangle at a time, in doubles. Queries leave their results in its fields, so they allocate nothing. */
export class Triangle {
  /** Its first corner, and its edges from there to the second and to the third. */
  private ax = 0;
  private ay = 0;
  private az = 0;
  private bx = 0;
  private by = 0;
  private bz = 0;
  private cx = 0;
  private cy = 0;
  private cz = 0;

  /** The weights of the second and the third corner at the point found. */
  u = 0;
  v = 0;
  /** From the nearest point to the point asked about. */
  awayX = 0;
  awayY = 0;
  awayZ = 0;
  /** Whether the last ray met its front. */
  isFront = false;

  load(corners: Float32Array, at: number, scale: Float64Array): void {
    this.ax = corners[at] * scale[0];
    this.ay = corners[at + 1] * scale[1];
    this.az = corners[at + 2] * scale[2];
    this.bx = corners[at + 3] * scale[0] - this.ax;
    this.by = corners[at + 4] * scale[1] - this.ay;
    this.bz = corners[at + 5] * scale[2] - this.az;
    this.cx = corners[at + 6] * scale[0] - this.ax;
    this.cy = corners[at + 7] * scale[1] - this.ay;
    this.cz = corners[at + 8] * scale[2] - this.az;
  }

  /** Puts the normal of its front, with length 1, in the `away` fields. */
  faceAway(): void {
    const { bx, by, bz, cx, cy, cz } = this;
    const [x, y, z] = [by * cz - bz * cy, bz * cx - bx * cz, bx * cy - by * cx];
    const length = Math.sqrt(x * x + y * y + z * z);
    [this.awayX, this.awayY, this.awayZ] = [x / length, y / length, z / length];
  }

  /** The squared distance to a point. */
  nearest(x: number, y: number, z: number): number {
    const { bx, by, bz, cx, cy, cz } = this;
    const px = x - this.ax;
    const py = y - this.ay;
    const pz = z - this.az;
    const bb = bx * bx + by * by + bz * bz;
    const bc = bx * cx + by * cy + bz * cz;
    const cc = cx * cx + cy * cy + cz * cz;
    const pb = px * bx + py * by + pz * bz;
    const pc = px * cx + py * cy + pz * cz;
    const area = bb * cc - bc * bc;
    let u = (pb * cc - pc * bc) / area;
    let v = (pc * bb - pb * bc) / area;
    if (!(u >= 0 && v >= 0 && u + v <= 1)) {
      // The nearest point is on an edge. Each edge's squared distance is compared less that of the first corner.
      const onB = Math.max(0, Math.min(1, pb / bb));
      const onC = Math.max(0, Math.min(1, pc / cc));
      const far = bb - 2 * bc + cc;
      const onFar = Math.max(0, Math.min(1, (pc - pb + bb - bc) / far));
      const byB = onB * (onB * bb - 2 * pb);
      const byC = onC * (onC * cc - 2 * pc);
      const byFar = bb - 2 * pb + onFar * (onFar * far - 2 * (pc - pb + bb - bc));
      const isFar = byFar < byB && byFar < byC;
      u = isFar ? 1 - onFar : byB <= byC ? onB : 0;
      v = isFar ? onFar : byB <= byC ? 0 : onC;
    }
    this.u = u;
    this.v = v;
    this.awayX = px - u * bx - v * cx;
    this.awayY = py - u * by - v * cy;
    this.awayZ = pz - u * bz - v * cz;
    return this.awayX * this.awayX + this.awayY * this.awayY + this.awayZ * this.awayZ;
  }

  /**
   * How many times `direction` a ray goes until it meets either side, or NaN (Möller and Trumbore, 1997).
   * `margin` widens the triangle by that share, so that no ray slips between two.
   */
  cross(origin: Float64Array, direction: Float64Array, margin: number): number {
    const { bx, by, bz, cx, cy, cz } = this;
    const hx = direction[1] * cz - direction[2] * cy;
    const hy = direction[2] * cx - direction[0] * cz;
    const hz = direction[0] * cy - direction[1] * cx;
    const determinant = bx * hx + by * hy + bz * hz;
    const px = origin[0] - this.ax;
    const py = origin[1] - this.ay;
    const pz = origin[2] - this.az;
    const u = (px * hx + py * hy + pz * hz) / determinant;
    if (!(u >= -margin && u <= 1 + margin)) return NaN;
    const qx = py * bz - pz * by;
    const qy = pz * bx - px * bz;
    const qz = px * by - py * bx;
    const v = (direction[0] * qx + direction[1] * qy + direction[2] * qz) / determinant;
    if (!(v >= -margin && u + v <= 1 + margin)) return NaN;
    this.u = u;
    this.v = v;
    this.isFront = determinant > 0;
    return (cx * qx + cy * qy + cz * qz) / determinant;
  }
}
