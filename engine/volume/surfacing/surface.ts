// Points to a level set: as balls, as smoothly blended balls, or as ellipsoids.
import { withArena, type Arena } from '../../memory/heap.ts';
import type { Machine } from '../../memory/tasks.ts';
import { SpindriftError } from '../../problem.ts';
import type { Grid } from '../grid.ts';
import { hasCubicVoxels, type Mapping } from '../mapping.ts';
import { emptyLevelSet, sideOf } from '../tools/band.ts';
import { finiteRows, pickRows, type Column, type Columns } from '../transfer/columns.ts';
import { STAMP, Stamps } from '../transfer/stamps.ts';
import { Tree } from '../tree/tree.ts';
import { analyzeSorted, type AnalysisSettings, type Ellipsoids } from './analysis.ts';
import { shapeEllipsoids } from './ellipsoids.ts';
import { transferSurface } from './scheme.ts';
import { PAYLOAD_WORDS, shortfallOf, type SurfaceMethod } from './stamping.ts';

export interface SurfacePoints {
  /** In the world. */
  positions: Columns;
  /** Each point's radius is this times the settings'. */
  radii?: Column;
  /** Only the points for which this is above zero count. */
  filter?: ArrayLike<number>;
  /** For ellipsoids. Left out, they come from an analysis. */
  shapes?: Omit<Ellipsoids<Column>, 'positions'>;
  /** Each becomes a grid of the closest point's value. It has one column or three. */
  channels?: readonly { name: string; columns: Columns }[];
}

/** A `searchRadius` of 0 is one that suits the method and the radii. */
export interface SurfaceSettings extends AnalysisSettings {
  method: SurfaceMethod;
  /** In metres. */
  radius: number;
  /** In voxels. */
  halfWidth: number;
  mapping: Mapping;
}

/** In voxels: half a diagonal, so that a ball always holds the centre of one. */
const SMALLEST_RADIUS = 0.87;

/** Search radii, in radii. */
const USUAL_SEARCH = { spheres: 0, smooth: 2.5, ellipsoids: 10 / 3 };

/** The points that count, each with its radius in voxels. */
function choosePoints(
  points: SurfacePoints,
  { radius, mapping }: SurfaceSettings,
  warn: (message: string) => void,
) {
  const { positions, radii: factors, shapes, filter } = points;
  const numbers = [
    ...positions,
    ...(factors ? [factors] : []),
    ...(shapes?.stretch ?? []),
    ...(shapes?.rotation ?? []),
  ];
  const finite = finiteRows(numbers);
  if (finite.length < positions[0].length)
    warn('Some particles have a position or a radius that is not a finite number, and are left out.');
  const [rows, radii] = [new Int32Array(finite.length), new Float32Array(finite.length)];
  const scale = radius / sideOf(mapping);
  let [count, sum, least] = [0, 0, Infinity];
  for (let at = 0; at < finite.length; at++) {
    const voxels = scale * (factors ? factors[finite[at]] : 1);
    if (!(voxels > 0) || (filter && !(filter[finite[at]] > 0))) continue;
    if (voxels < least) least = voxels;
    rows[count] = finite[at];
    sum += radii[count++] = Math.max(voxels, SMALLEST_RADIUS);
  }
  if (count === 0 && finite.some((row) => !filter || filter[row] > 0))
    warn('No particle has a radius above 0, so there is no surface. Raise Radius, or check its channel.');
  if (least < SMALLEST_RADIUS)
    warn(
      'Some particles would fall between the voxels, and are made larger. Use a larger radius or a smaller voxel size.',
    );
  return {
    rows: rows.subarray(0, count),
    radii: radii.subarray(0, count),
    meanRadius: count > 0 ? sum / count : 1,
  };
}

function storeChannel(arena: Arena, columns: Columns): number[] {
  const isWhole = columns[0] instanceof Int32Array;
  return columns.map((column) =>
    arena.store(isWhole || column instanceof Float32Array ? column : Float32Array.from(column)),
  );
}

/** Gives the level set, and then a grid for each channel, which is active where the level set is. */
export function pointsToSurface(
  machine: Machine,
  points: SurfacePoints,
  settings: SurfaceSettings,
  warn: (message: string) => void,
): Grid[] {
  const { method, halfWidth, mapping } = settings;
  if (!hasCubicVoxels(mapping))
    throw new SpindriftError(
      'A level set needs voxels that are cubes. Resample the grid to a voxel size first.',
    );
  const { channels = [], shapes } = points;
  const { rows, radii, meanRadius } = choosePoints(points, settings, warn);
  const voxelSize = sideOf(mapping);
  const searchRadius = settings.searchRadius || USUAL_SEARCH[method] * meanRadius * voxelSize;
  if (method === 'smooth' && searchRadius < meanRadius * voxelSize)
    warn(
      'The search radius is less than the radius, so it cuts the surface off. Use two or three times the radius.',
    );

  const grids = [
    emptyLevelSet(machine, mapping, halfWidth),
    ...channels.map(({ name, columns }): Grid => {
      const types =
        columns[0] instanceof Int32Array ? (['int32', 'vec3i'] as const) : (['float', 'vec3f'] as const);
      return {
        name,
        gridClass: 'unknown',
        mapping,
        tree: Tree.create(machine.heap, types[Number(columns.length === 3)]),
      };
    }),
  ];
  withArena(machine.heap, (arena) => {
    const positions = pickRows(points.positions, rows);
    const stamps = new Stamps(arena, rows.length, PAYLOAD_WORDS[method]);
    let leastRatio = 1;
    if (method !== 'ellipsoids') {
      stamps.place(positions, rows, mapping);
      for (let stamp = 0; stamp < rows.length; stamp++) {
        stamps.setReach(stamp, method === 'smooth' ? searchRadius / voxelSize : radii[stamp]);
        stamps.floats[stamp * stamps.stride + STAMP.payload] = radii[stamp];
      }
    } else if (shapes) {
      const given = {
        positions,
        stretch: pickRows(shapes.stretch, rows),
        rotation: pickRows(shapes.rotation, rows),
      };
      leastRatio = shapeEllipsoids(stamps.place(positions, rows, mapping), given, radii, mapping);
    } else {
      withArena(machine.heap, (scratch) => {
        const { order, ...found } = analyzeSorted(machine, scratch, positions, { ...settings, searchRadius });
        stamps.place(
          found.positions,
          order.map((index) => rows[index]),
          mapping,
        );
        leastRatio = shapeEllipsoids(
          stamps,
          found,
          radii.map((_, at) => radii[order[at]]),
          mapping,
        );
      });
    }
    // OpenVDB rounds an ellipsoid's box outwards to the nearest voxel.
    const margin = { spheres: halfWidth, smooth: 0, ellipsoids: halfWidth + 0.5 }[method];
    transferSurface(
      machine,
      stamps,
      margin,
      grids.map(({ tree }) => tree),
      {
        method,
        halfWidth,
        margin,
        shortfall: shortfallOf(leastRatio),
        meanRadius,
        radius: points.radii ? undefined : radii[0],
        voxelSize,
        channels: channels.map(({ columns }) => storeChannel(arena, columns)),
      },
    );
  });
  return grids;
}
