// Gaussian splats as particles: the channels that every splat format is read into, and written from.
import { CHANNELS, COMPONENTS } from '../../particles/channels.ts';
import type { ParticleSource } from '../../particles/group.ts';
import { SIGMAS_IN_SIZE, SPLAT_CHANNELS, splatsFrom, type Splats } from '../../splats/splats.ts';
import { damaged } from '../binary.ts';
import { checkTableSize, type ParticleTable, type TableChannel } from '../particle-table.ts';
import { joinedColumns, totalCount } from '../rows.ts';

/** The spherical harmonic of degree 0. A colour is a half, plus this times its coefficient. */
export const FLAT_HARMONIC = 0.28209479177387814;

export function floatColumns(columns: number, count: number): Float32Array[] {
  return Array.from({ length: columns }, () => new Float32Array(count));
}

export function scalarChannel(name: string, column: Float32Array): TableChannel {
  return { name, type: 'scalar', columns: [column] };
}

/** For a reader to fill. It puts standard deviations in `scale`, and `finishSplats` takes the size out of them. */
export function blankSplats(count: number): Splats {
  checkTableSize(count, 0);
  return splatsFrom(count, ({ type }) => floatColumns(COMPONENTS[type].length, count));
}

export function finishSplats(splats: Splats, others: readonly TableChannel[] = []): ParticleTable {
  const { count, scale, alignment, size } = splats;
  const [x, y, z, w] = alignment;
  for (let row = 0; row < count; row++) {
    const widest = Math.max(scale[0][row], scale[1][row], scale[2][row]);
    if (scale[0][row] < 0 || scale[1][row] < 0 || scale[2][row] < 0)
      throw damaged(`splat ${row + 1} has a negative size`);
    size[0][row] = SIGMAS_IN_SIZE * widest;
    for (const column of scale) column[row] = widest > 0 ? column[row] / widest : 1;
    const norm = Math.sqrt(x[row] * x[row] + y[row] * y[row] + z[row] * z[row] + w[row] * w[row]);
    if (norm === 0) w[row] = 1;
    else for (const column of alignment) column[row] /= norm;
  }
  const own = SPLAT_CHANNELS.map((name) => ({ name, type: CHANNELS[name].type, columns: splats[name] }));
  return { count, channels: [...own, ...others], isSplats: true };
}

export function splatsOfGroups(groups: readonly ParticleSource[]): Splats {
  return splatsFrom(totalCount(groups), (channel) => joinedColumns(groups, channel) as Float32Array[]);
}

export const toByte = (value: number): number => Math.max(0, Math.min(255, Math.round(value)));
