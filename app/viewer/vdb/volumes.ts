// FieldView under the names and options that users of the npm package `openvdb` know.
import { Color, Group, type ColorRepresentation } from 'three';

import type { Vector3 } from '../../../engine/math/vector.ts';
import type { FieldLook } from '../../../engine/scene/field-look.ts';
import type { PackedGrid } from '../../../engine/volume/grid.ts';
import { LEAF } from '../../../engine/volume/tree/layout.ts';
import { PointCloud } from '../volumes/point-cloud.ts';
import { FieldView, gridsIn, type FieldSource, type FieldViewOptions } from './field-view.ts';
import type { VDB, VDBPoints } from './grids.ts';

export interface Conversion {
  convertedVoxels: number;
  totalVoxels: number;
  convertedGrids: number;
  totalGrids: number;
}

export interface FogOptions extends FieldViewOptions {
  absorbance?: number;
  densityScale?: number;
  densityCutoff?: number;
  baseColor?: ColorRepresentation;
  emissiveGrid?: PackedGrid;
  baseColorGrid?: PackedGrid;
  /** Anything else that a FieldDisplay has. */
  look?: Partial<FieldLook>;
}

function srgbOf(color: ColorRepresentation): Vector3 {
  return new Color(color).convertLinearToSRGB().toArray() as Vector3;
}

/** Voxels are those of the grids' leaves, shared evenly among the grids that are drawn. */
function watch(
  view: FieldView,
  grids: readonly PackedGrid[],
  onConverted?: () => void,
  onProgress?: (conversion: Conversion) => void,
): void {
  const totalVoxels = grids.reduce((sum, { tree }) => sum + (tree.origins.length / 3) * LEAF.entries, 0);
  const listener = ({ done, total }: { done: number; total: number }): void => {
    const convertedVoxels = done < total ? Math.floor((totalVoxels * done) / total) : totalVoxels;
    onProgress?.({ convertedVoxels, totalVoxels, convertedGrids: done, totalGrids: total });
    if (done < total) return;
    view.removeEventListener('progress', listener);
    onConverted?.();
  };
  view.addEventListener('progress', listener);
}

export class FogVolume extends FieldView {
  constructor(
    source: FieldSource,
    options: FogOptions = {},
    onConverted?: () => void,
    onProgress?: (conversion: Conversion) => void,
  ) {
    const { emissiveGrid, baseColorGrid, baseColor, progressive = false } = options;
    const own = gridsIn(source);
    const grids = [...own];
    if (emissiveGrid) grids.push({ ...emissiveGrid, name: 'emissiveGrid' });
    if (baseColorGrid) grids.push({ ...baseColorGrid, name: 'baseColorGrid' });
    const look: Partial<FieldLook> = {
      mode: 'fog',
      // A lone grid is the fog, whatever it is called.
      grids: own.length === 1 ? own[0].name : undefined,
      shadow: options.absorbance,
      density: options.densityScale,
      cutoff: options.densityCutoff,
      color: baseColor === undefined ? undefined : srgbOf(baseColor),
      emissionGrid: emissiveGrid && 'emissiveGrid',
      colorGrid: baseColorGrid && 'baseColorGrid',
    };
    super(grids, { ...look, ...options.look }, { ...options, progressive });
    watch(this, own, onConverted, onProgress);
  }
}

export class VolumeToLevelSet extends FieldView {
  constructor(source: FieldSource, onConverted?: () => void, onProgress?: (conversion: Conversion) => void) {
    super(source, { mode: 'surface' });
    watch(this, gridsIn(source), onConverted, onProgress);
  }
}

export class VolumeToBbox extends FieldView {
  constructor(source: FieldSource) {
    super(source, { mode: 'none', grids: '*', boxes: 'leaves' }, { progressive: false });
  }
}

/** A file's grids of points, as lit balls. `size` and `color` stand in for their own. */
export class VolumeToPoints extends Group {
  constructor(source: VDB | VDBPoints, { size, color }: { size?: number; color?: ColorRepresentation } = {}) {
    super();
    for (const { positions, sizes, colors } of 'points' in source ? source.points : [source]) {
      const points = {
        positions,
        sizes: size === undefined ? sizes : sizes.map(() => size),
        colors: color === undefined ? colors : undefined,
      };
      this.add(new PointCloud().show(points, srgbOf(color ?? 'white')));
    }
  }

  override dispose(): void {
    for (const child of this.children) if (child instanceof PointCloud) child.dispose();
    super.dispose();
  }
}
