// Gets a fog ready to draw: its atlases, its box, and the light within it.
import { Box3, MathUtils, Matrix3, Matrix4, Vector3 } from 'three';

import type { Vector3 as Triple } from '../../../engine/math/vector.ts';
import type { PackedGrid } from '../../../engine/volume/grid.ts';
import { affinePart, voxelSizeOf } from '../../../engine/volume/mapping.ts';
import { matrixOf, vectorOf } from '../convert.ts';
import { activeExtentOf, cornersOf } from './extent.ts';
import { FogMesh } from './fog-mesh.ts';
import { glowRamp, layerOf, layerUniforms, lightTexture, placingOf, type Layer } from './fog-textures.ts';
import { linearColor, type Job, type Reveal } from './job.ts';
import type { Lamp } from './lamps.ts';
import { lightOf } from './light-grid.ts';
import { identityOf } from './shelf.ts';
import type { Work } from './work.ts';

/** A fitted fog's optical depth, from side to side, is kept between these. */
const FITTED_DEPTH = { least: 10, most: 40 };
/** Flame that is all at its peak, and has no smoke, is this bright from side to side. */
const GLOW_ACROSS = 12;
const GLOW_IN_SMOKE = 4;
/** A few very hot voxels should not leave all the others dark. */
const PEAK_OVER_TYPICAL = 1.5;
/** Enough for a first picture, and quick enough for every frame of a moving fog. */
const ROUGH_LIGHT_CELLS = 50_000;

export interface FogGrids {
  density: PackedGrid;
  glow?: PackedGrid;
  tint?: PackedGrid;
  mask?: PackedGrid;
}

export interface FogSetting {
  lamps: readonly Lamp[];
  worldFromField: Matrix4;
  opacity: number;
  isFine: boolean;
}

/** Along the first layer's own axes, and wide enough for all that is interpolated. */
function boxAround(layers: readonly Layer[]): Matrix4 | undefined {
  const fieldFromAxes = matrixOf(affinePart(layers[0].grid.mapping));
  const axesFromField = fieldFromAxes.clone().invert();
  const corners = layers.flatMap(({ grid, bricks }) => {
    const extent = activeExtentOf(grid.tree);
    return extent ? cornersOf(grid.mapping, extent, 2 * bricks.stride - 1) : [];
  });
  const box = new Box3().setFromPoints(corners.map((corner) => vectorOf(corner).applyMatrix4(axesFromField)));
  if (box.isEmpty() || fieldFromAxes.determinant() === 0) return undefined;
  return fieldFromAxes.multiply(new Matrix4().scale(box.getSize(new Vector3())).setPosition(box.min));
}

/** The value that most of a grid's substance has, and the side of the cube that it would fill at that value. */
function bulkOf({ tally, grid }: Layer): { typical: number; side: number } {
  if (tally.sum === 0) return { typical: 1, side: 1 };
  const typical = tally.sumOfSquares / tally.sum;
  const [x, y, z] = voxelSizeOf(grid.mapping);
  return { typical, side: Math.cbrt((tally.sum / typical) * x * y * z) };
}

function fittingFactor(layer: Layer): number {
  const { typical, side } = bulkOf(layer);
  return MathUtils.clamp(typical * side, FITTED_DEPTH.least, FITTED_DEPTH.most) / (typical * side);
}

/** Light for each metre. Thick smoke shows only its outermost, so that must glow the more. */
function fittingGlow(glow: Layer, extinction: number): number {
  return Math.max(GLOW_ACROSS / bulkOf(glow).side, GLOW_IN_SMOKE * extinction);
}

function* densitiesOf(
  layer: Layer,
  fieldFromCell: Matrix4,
  size: Triple,
  cutoff: number,
): Work<Float32Array> {
  const { fromBox, frustum, centre } = placingOf(layer, fieldFromCell);
  const { bricks } = layer;
  const densities = new Float32Array(size[0] * size[1] * size[2]);
  const point = new Vector3();
  for (let z = 0, cell = 0; z < size[2]; z++) {
    for (let y = 0; y < size[1]; y++) {
      for (let x = 0; x < size[0]; x++, cell++) {
        point.set(x, y, z).applyMatrix4(fromBox);
        const width = frustum[0] + frustum[1] * point.z;
        const thickness = frustum[2] + frustum[3] * point.z;
        point.set(point.x / width + centre[0], point.y / width + centre[1], point.z / thickness + centre[2]);
        let value = bricks.sample(point.x, point.y, point.z);
        for (let part = 1; part < bricks.components; part++)
          value = Math.hypot(value, bricks.sample(point.x, point.y, point.z, part));
        if (value > cutoff && value < Infinity) densities[cell] = value - cutoff;
      }
      yield;
    }
  }
  return densities;
}

export function* prepareFog(grids: FogGrids, setting: FogSetting, job: Job): Work<Reveal | undefined> {
  const { look, shelf } = job;
  const glow = yield* layerOf(look.emission > 0 ? grids.glow : undefined, 1, job);
  const own = yield* layerOf(grids.density, 1, job);
  const density = own ?? glow;
  const fieldFromBox = density && boxAround(glow ? [density, glow] : [density]);
  if (!density || !fieldFromBox) return undefined;
  const tint = yield* layerOf(grids.tint, 4, job);
  const mask = yield* layerOf(grids.mask, 1, job);
  if (grids.mask && !mask) return undefined;

  // Flame with no smoke beside it hides little.
  const thinning = density.grid === glow?.grid ? 0.15 : 1;
  const extinction = own ? look.density * (look.fitDensity ? fittingFactor(own) * thinning : 1) : 0;
  const voxelSizes = voxelSizeOf(density.grid.mapping);
  const voxelsInBox = voxelSizes.map(
    (side, axis) =>
      new Vector3().setFromMatrixColumn(fieldFromBox, axis).length() / side / density.bricks.stride,
  );

  const { lamps, worldFromField } = setting;
  const source = [identityOf(density.bricks), density.grid.mapping, fieldFromBox.elements, look.cutoff];
  const lighting = ['light', source, extinction * look.shadow, lamps, worldFromField.elements];
  const isFine = setting.isFine || shelf.spare([...lighting, true]);
  const cells = isFine ? job.budget.lightCells : ROUGH_LIGHT_CELLS;
  const share = Math.min(1, Math.cbrt(cells / voxelsInBox.reduce((product, count) => product * count)));
  const size = voxelsInBox.map((count) => MathUtils.clamp(Math.round(count * share), 2, 512)) as Triple;
  const fieldFromCell = fieldFromBox
    .clone()
    .scale(new Vector3(1, 1, 1).divide(vectorOf(size)))
    .multiply(new Matrix4().makeTranslation(0.5, 0.5, 0.5));
  const densities = yield* shelf.obtain(['densities', source, size], () =>
    densitiesOf(density, fieldFromCell, size, look.cutoff),
  );
  const light = yield* shelf.obtain([...lighting, isFine], function* () {
    const worldFromCell = worldFromField.clone().multiply(fieldFromCell);
    // A fog that is scaled up keeps its look.
    const perMetre = (extinction * look.shadow) / Math.cbrt(Math.abs(worldFromField.determinant()));
    return yield* lightTexture(
      yield* lightOf({ size, worldFromCell, densities, extinction: perMetre }, lamps),
      size,
    );
  });

  const mesh = shelf.keep(['fog', job.slot], () => new FogMesh());
  const ramp =
    glow && shelf.keep(['ramp', look.glow, look.temperature, look.emissionColor], () => glowRamp(look));
  const layers = { density, glow, tint, mask };
  const defines = {
    GLOW: Boolean(glow),
    TINTED: Boolean(tint),
    MASKED: Boolean(mask),
    FRUSTUM: Object.values(layers).some((layer) => layer?.grid.mapping.frustum),
  };
  const uniforms = {
    light,
    sunColor: lamps.find(({ kind }) => kind === 'sun')?.color ?? [0, 0, 0],
    voxelsInBox,
    fieldFromBox: new Matrix3().setFromMatrix4(fieldFromBox),
    albedo: linearColor(look.color),
    extinction: extinction * density.unit,
    cutoff: look.cutoff / density.unit,
    opacity: setting.opacity,
    glowRamp: ramp,
    glowStrength:
      glow && look.emission * (look.fitDensity ? fittingGlow(glow, extinction * bulkOf(density).typical) : 1),
    glowScale:
      glow &&
      glow.unit / (look.emissionPeak || Math.min(glow.unit, PEAK_OVER_TYPICAL * bulkOf(glow).typical)),
    colorScale: tint?.unit,
    maskScale: mask?.unit,
  };
  for (const [name, layer] of Object.entries(layers))
    Object.assign(uniforms, layerUniforms(name, layer, fieldFromBox));
  return () => {
    mesh.show(fieldFromBox, defines, uniforms);
    return mesh;
  };
}
