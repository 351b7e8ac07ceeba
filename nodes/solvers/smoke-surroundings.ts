// A SmokeSolver's particles, objects and fields, as the grids that the solver takes.
import { closeShell, enclosesAnything } from '../../engine/geometry/closing.ts';
import { transformMesh } from '../../engine/geometry/combine.ts';
import { areaOf } from '../../engine/geometry/measure.ts';
import {
  composeTransforms,
  IDENTITY_TRANSFORM,
  invertTransform,
  transformFrom,
  type Transform,
} from '../../engine/geometry/transform.ts';
import { LIMITS } from '../../engine/limits.ts';
import { add, length, scale, subtract, type Vector3 } from '../../engine/math/vector.ts';
import { CHANNELS } from '../../engine/particles/channels.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { meshNamed } from '../../engine/scene/solid.ts';
import { identityOf } from '../../engine/simulation/results.ts';
import type { NodeStep } from '../../engine/simulation/step.ts';
import type { Body, Source } from '../../engine/solvers/smoke/bodies.ts';
import { checkSmokeVoxels } from '../../engine/solvers/smoke/region.ts';
import type { SmokeStep } from '../../engine/solvers/smoke/solver.ts';
import { asFloats, type Field, type Grid } from '../../engine/volume/grid.ts';
import { uniformMapping } from '../../engine/volume/mapping.ts';
import { isLevelSet, requireLevelSet, USUAL_HALF_WIDTH } from '../../engine/volume/tools/band.ts';
import { asRegular } from '../../engine/volume/tools/rebuild.ts';
import { splat } from '../../engine/volume/tools/splat.ts';
import { skinLevelSet, solidLevelSet } from '../../engine/volume/tools/voxelizing/level-set.ts';
import { ParticleColumns } from '../fields/particle-columns.ts';
import { vectorsOf } from '../fields/shared.ts';

type Given = Record<
  'voxelSize' | 'radius' | 'density' | 'temperature' | 'fuel' | 'inherit' | 'fromParticles',
  number
> &
  Partial<Record<'source' | 'obstacleField' | 'force', Field>> &
  Partial<Record<'objects' | 'obstacles', readonly string[]>> & {
    group: string;
    amountChannel?: string;
    velocity: Vector3;
  };

/** Balls along the way that a particle goes in one step, so that a fast one leaves a trail and not dots. */
const MOST_BALLS = 16;
const PARTS = ['x', 'y', 'z', 'origin'] as const;

function motionOf(part: (name: (typeof PARTS)[number]) => Vector3): Transform {
  const [x, y, z, origin] = PARTS.map(part);
  return { x, y, z, origin };
}

const steadyMotion = (velocity: Vector3): Transform =>
  motionOf((name) => (name === 'origin' ? velocity : [0, 0, 0]));

/** It is voxelised once, in its own space at its size in the world, and moves by its mapping. */
function bodyOfObject(
  step: NodeStep,
  id: string,
  voxelSize: number,
  from: number,
  to: number,
): Required<Omit<Body, 'flow'>>[] {
  const mesh = meshNamed(step, id);
  const [start, end] = [from, to].map((share) => step.object(id, share).worldFromLocal);
  // Rounded, or an object that turns would seem to change its size.
  const sizes = [end.x, end.y, end.z].map((axis) => Number(length(axis).toPrecision(2))) as Vector3;
  const localFromWorld = invertTransform(end);
  if (!localFromWorld.origin.every(Number.isFinite)) return [];
  const stretch = transformFrom([0, 0, 0], [0, 0, 0, 1], sizes);
  const [grid] = step.cachedField(
    `object ${id}`,
    JSON.stringify([identityOf(mesh), sizes, voxelSize]),
    () => {
      const shell = transformMesh(mesh, stretch);
      if (2 * USUAL_HALF_WIDTH * areaOf(shell) > LIMITS.smokeVoxels * voxelSize * voxelSize) {
        throw new SpindriftError(
          `The surface of "${id}" needs more than ${LIMITS.smokeVoxels / 1e6} million voxels, which is the limit. ` +
            'Use a larger Voxel Size or a smaller object, and Floor for the ground.',
        );
      }
      const [closed, mapping] = [closeShell(shell), uniformMapping(voxelSize)];
      return enclosesAnything(closed)
        ? [solidLevelSet(step.machine, closed, mapping, USUAL_HALF_WIDTH)]
        : [skinLevelSet(step.machine, shell, mapping, USUAL_HALF_WIDTH, voxelSize)];
    },
  );
  const worldFromObject = composeTransforms(end, invertTransform(stretch));
  const earlier = composeTransforms(start, localFromWorld);
  const motion = motionOf((name) =>
    scale(subtract(IDENTITY_TRANSFORM[name], earlier[name]), 1 / ((to - from) * step.dt)),
  );
  return [{ shape: { ...grid, mapping: { ...grid.mapping, worldFromObject } }, motion }];
}

/** A position, a radius, an amount and a velocity. */
const BALL_SIZE = 8;

function bodyOfParticles(
  step: NodeStep,
  { group, radius, amountChannel = '', voxelSize, inherit }: Given,
): Body {
  const balls: number[] = [];
  const particles = new ParticleColumns(step, group);
  const { position, velocity, _travel, size } = CHANNELS;
  const [places, speeds, [travels], [sizes]] = [position, velocity, _travel, size].map((channel) =>
    particles.of(channel),
  );
  const shares = particles.numbers(amountChannel);
  for (let row = 0; row < particles.count; row++) {
    const amount = Math.min(shares?.[row] ?? 1, 1);
    if (!(amount > 0)) continue;
    const speed: Vector3 = [speeds[0][row], speeds[1][row], speeds[2][row]];
    const [reach, time] = [radius + sizes[row] / 2, travels[row] * step.dt];
    const voxels = reach / voxelSize;
    if (voxels < Infinity) checkSmokeVoxels(4 * voxels * voxels * voxels);
    const count = Math.min(MOST_BALLS, Math.ceil((length(speed) * time) / Math.max(reach, voxelSize))) || 1;
    for (let ball = 1; ball <= count; ball++)
      balls.push(
        ...speed.map((part, axis) => places[axis][row] + (part * time * ball) / count),
        reach,
        amount,
        ...speed,
      );
  }
  const [x, y, z, radii, amounts, ...velocities] = Array.from({ length: BALL_SIZE }, (_, part) =>
    new Float32Array(balls.length / BALL_SIZE).map((_, ball) => balls[BALL_SIZE * ball + part]),
  );
  const gridOf = (values: Float32Array[], mode: 'sum' | 'average'): Grid =>
    splat(
      step.machine,
      { positions: [x, y, z], radii, values },
      { shape: 'ball', mode, mapping: uniformMapping(voxelSize) },
    );
  const shape = gridOf([amounts], 'sum');
  return inherit === 0 ? { shape } : { shape, flow: { grid: gridOf(velocities, 'average'), share: inherit } };
}

function usable(step: NodeStep, grid: Grid): Grid {
  return asFloats(isLevelSet(grid) ? asRegular(step.machine, grid) : grid);
}

function flowIn(field: Field, share: number): Body['flow'] {
  const grid = field.find(({ name, tree }) => tree.components === 3 && !/^(Cd|color)$/.test(name));
  return grid && { grid: asFloats(grid), share };
}

/** Each quantity comes from the grid of its name, or else from the shape, which is the first other grid of numbers. */
function sourcesOfField(step: NodeStep, field: Field, given: Given): Source[] {
  const numbers = field.filter(({ tree }) => tree.components === 1);
  const [temperature, fuel] = ['temperature', 'fuel'].map((name) =>
    numbers.find((grid) => grid.name === name),
  );
  const shape = numbers.find((grid) => grid !== temperature && grid !== fuel);
  if (field.length > 0 && numbers.length === 0)
    throw new SpindriftError(
      'The Source holds only vectors. Merge them with a level set or a fog, or wire them to Force.',
    );
  return [shape, temperature, fuel].flatMap((grid) =>
    grid
      ? {
          shape: usable(step, grid),
          motion: steadyMotion(given.velocity),
          flow: flowIn(field, given.inherit),
          density: grid === shape ? given.density : 0,
          temperature: grid === (temperature ?? shape) ? given.temperature : 0,
          fuel: grid === (fuel ?? shape) ? given.fuel : 0,
        }
      : [],
  );
}

export function surroundingsOf(given: Given, step: NodeStep): SmokeStep['surroundings'] {
  const {
    fromParticles,
    objects = [],
    obstacles = [],
    source,
    obstacleField = [],
    force = [],
    voxelSize,
  } = given;
  const { density, temperature, fuel, velocity, inherit } = given;
  if (!fromParticles && objects.length === 0 && !source)
    step.warn('Nothing gives off smoke. Turn on From Particles, choose some Objects, or wire in a Source.');
  const amounts = { density, temperature, fuel };
  const steadySources = sourcesOfField(step, source ?? [], given);
  if (fromParticles)
    steadySources.push({
      ...bodyOfParticles(step, given),
      ...amounts,
      motion: steadyMotion(velocity),
      most: 1,
    });
  if (obstacleField.length > 0 && !obstacleField.some(isLevelSet)) requireLevelSet(obstacleField[0]);
  const steadyObstacles = obstacleField
    .filter(isLevelSet)
    .map((grid) => ({ shape: usable(step, grid), flow: flowIn(obstacleField, 1) }));
  const forces = force.length > 0 ? vectorsOf(force, '', step) : undefined;

  return (from, to) => {
    const bodiesOf = (ids: readonly string[]) =>
      ids.flatMap((id) => bodyOfObject(step, id, voxelSize, from, to));
    const movingSources = bodiesOf(objects).map(({ shape, motion }) => ({
      ...amounts,
      shape,
      motion: motionOf((name) => add(scale(motion[name], inherit), steadyMotion(velocity)[name])),
    }));
    return {
      sources: [...steadySources, ...movingSources],
      obstacles: [...steadyObstacles, ...bodiesOf(obstacles)],
      force: forces,
    };
  };
}
