import { sourceOf, type ParticleTable } from '../../engine/formats/particle-table.ts';
import { pointGridOf } from '../../engine/formats/vdb/points/from-particles.ts';
import { membersOf, numbersOf, particlesOf, textsOf } from '../../engine/formats/vdb/points/particles.ts';
import type { PointGrid } from '../../engine/formats/vdb/points/point-grid.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { suggest } from '../../engine/suggest.ts';
import type { Metadatum } from '../../engine/volume/grid.ts';

/** A grid of points. It is ordinary arrays, so there is nothing to dispose of. */
export class PointCloud {
  name: string;
  readonly count: number;
  readonly metadata: Map<string, Metadatum>;
  readonly attributes: string[];
  readonly groups: string[];

  /** Programs call `fromParticles` or `readVdb`. */
  constructor(private readonly grid: PointGrid) {
    const { count, attributes, groups } = grid.points;
    this.name = grid.name;
    this.count = count;
    this.metadata = new Map(grid.metadata);
    this.attributes = attributes.filter(({ codec }) => codec !== 'grp').map(({ name }) => name);
    this.groups = [...groups.keys()];
  }

  static fromParticles(particles: ParticleTable, name = 'points'): PointCloud {
    const source = sourceOf(particles);
    return new PointCloud({ ...pointGridOf([source], source.channels), name });
  }

  /** What the engine's writers take. */
  static unwrap({ grid, name, metadata }: PointCloud): PointGrid {
    return { ...grid, name, metadata };
  }

  /** A column for each component. `P` is in the world. */
  numbers(name: string): (Float32Array | Int32Array | Float64Array)[] {
    const attributes = numbersOf(this.grid, (other) => other === name);
    if (attributes.length > 0) return attributes[0].columns;
    throw new SpindriftError(
      `The points have no numbers named "${name}". ${suggest(name, new Set(this.attributes))}`,
    );
  }

  texts(name: string): string[] {
    const { attributes } = this.grid.points;
    const attribute = attributes.find((other) => other.name === name && other.codec === 'str');
    if (!attribute) throw new SpindriftError(`The points have no text named "${name}".`);
    const { columns, texts } = textsOf(this.grid.points, attribute);
    return Array.from(columns[0], (index) => texts[index]);
  }

  /** 1 for each point that is in the group, and 0 for the others. */
  group(name: string): Int32Array {
    const bit = this.grid.points.groups.get(name);
    if (bit !== undefined) return membersOf(this.grid.points, bit);
    throw new SpindriftError(`The points have no group "${name}". ${suggest(name, new Set(this.groups))}`);
  }

  /** Under Spindrift's names for channels. */
  toParticles(): ParticleTable {
    return particlesOf([this.grid], { warn: () => undefined });
  }
}
