import { cos, sin } from '../math/elementary.ts';
import { cross, normalize, subtract, type Vector3 } from '../math/vector.ts';
import type { Mesh, MeshPart } from './mesh.ts';

type Pair = [number, number];

/** A point of an outline that is turned about an axis. Its normal need not have unit length. */
export interface ProfilePoint {
  radius: number;
  height: number;
  normal: [outward: number, upward: number];
}

/** The cosine and sine of a share of a whole turn. They are exact at each quarter, so that seams close. */
export function onCircle(turns: number): Pair {
  const pair: Pair = [cos(turns * 2 * Math.PI), sin(turns * 2 * Math.PI)];
  return Number.isInteger(turns * 4) ? [Math.round(pair[0]) + 0, Math.round(pair[1]) + 0] : pair;
}

/** A straight piece of a profile, from one radius and height to another. The outside is on its right. */
export function straight(from: Pair, to: Pair): ProfilePoint[] {
  const normal: Pair = [to[1] - from[1], from[0] - to[0]];
  return [from, to].map(([radius, height]) => ({ radius, height, normal }));
}

/** A round piece of a profile. Its ends are in turns, anticlockwise from the outward direction. */
export function arc(center: Pair, radius: number, [from, to]: Pair, steps: number): ProfilePoint[] {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const normal = onCircle(step === steps ? to : from + ((to - from) * step) / steps);
    return { radius: center[0] + radius * normal[0], height: center[1] + radius * normal[1], normal };
  });
}

/** Straight pieces through the corners, with a hard edge at each. */
export function creased(corners: Pair[]): ProfilePoint[][] {
  return corners.slice(1).map((corner, index) => straight(corners[index], corner));
}

/** Gathers surfaces into one mesh. Each gets the next material id, and a unit square of UVs. */
export class MeshBuilder {
  private readonly positions: number[] = [];
  private readonly normals: number[] = [];
  private readonly uvs: number[] = [];
  private readonly triangles: number[] = [];
  private readonly materialIds: number[] = [];
  private surfaces = 0;

  /** Turns each profile about an axis. Within a profile the shading is smooth. */
  revolve(profiles: ProfilePoint[][], segments: number, axis: 'y' | 'z' = 'y'): this {
    const place = (radius: number, height: number, [c, s]: Pair): Vector3 =>
      axis === 'y' ? [radius * c, height, -radius * s] : [radius * c, radius * s, height];
    const around = Array.from({ length: segments + 1 }, (_, step) => onCircle(step / segments));
    for (const profile of profiles) {
      this.sheet(segments, profile.length - 1, (column, row) => {
        const { radius, height, normal } = profile[row];
        return [place(radius, height, around[column]), place(normal[0], normal[1], around[column])];
      });
    }
    return this;
  }

  /** A flat triangle or quadrilateral, with its corners anticlockwise. */
  face(corners: Vector3[]): this {
    const [a, b, c, d = c] = corners;
    const normal = cross(subtract(b, a), subtract(c, a));
    return this.sheet(1, 1, (column, row) => [[a, b, d, c][row * 2 + column], normal]);
  }

  /** A grid of quadrilaterals, whose columns run to the right and rows upwards when seen from outside. */
  sheet(
    columns: number,
    rows: number,
    vertexAt: (column: number, row: number) => [position: Vector3, normal: Vector3],
  ): this {
    const first = this.positions.length / 3;
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const [position, normal] = vertexAt(column, row);
        this.positions.push(...position);
        this.normals.push(...normalize(normal));
        this.uvs.push(column / columns, row / rows);
      }
    }
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const below = first + row * (columns + 1) + column;
        const above = below + columns + 1;
        this.triangle(below, below + 1, above + 1);
        this.triangle(below, above + 1, above);
      }
    }
    this.surfaces++;
    return this;
  }

  build(name: string): Mesh {
    const part: MeshPart = { name, firstTriangle: 0, triangleCount: this.materialIds.length };
    return {
      positions: new Float32Array(this.positions),
      triangles: new Uint32Array(this.triangles),
      normals: new Float32Array(this.normals),
      uvSets: [new Float32Array(this.uvs)],
      materialIds: new Uint32Array(this.materialIds),
      parts: [part],
    };
  }

  /** Leaves out a triangle with two corners in one place, as at a pole. */
  private triangle(a: number, b: number, c: number): void {
    if (this.coincide(a, b) || this.coincide(b, c) || this.coincide(c, a)) return;
    this.triangles.push(a, b, c);
    this.materialIds.push(this.surfaces);
  }

  private coincide(a: number, b: number): boolean {
    return [0, 1, 2].every((axis) => this.positions[a * 3 + axis] === this.positions[b * 3 + axis]);
  }
}
