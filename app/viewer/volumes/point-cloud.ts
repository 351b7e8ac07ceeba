import type { GroupFrame } from '../../../engine/simulation/frame.ts';
import { ParticleView } from '../particles/particle-view.ts';

export interface Points {
  positions: Float32Array;
  /** Diameters. */
  sizes: Float32Array;
  /** sRGB. */
  colors?: Float32Array;
}

/** Points drawn as particles are: as lit balls. */
export class PointCloud extends ParticleView {
  show({ positions, sizes, colors }: Points, color: GroupFrame['color'] = [1, 1, 1]): this {
    const channels: GroupFrame['channels'] = {
      position: { type: 'vector', values: positions },
      size: { type: 'scalar', values: sizes },
      ...(colors && { color: { type: 'color', values: colors } }),
    };
    const groups = [{ id: 'points', count: sizes.length, color, available: {}, channels }];
    const rest = { shapes: [], guides: [], exhibits: [], rules: [], warnings: [] };
    this.update({ frame: 0, time: 0, milliseconds: 0, groups, ...rest });
    return this;
  }
}
