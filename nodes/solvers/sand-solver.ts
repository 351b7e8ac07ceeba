import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { tan } from '../../engine/math/elementary.ts';
import { combineHash } from '../../engine/math/random.ts';
import { RADIANS_PER_DEGREE } from '../../engine/math/series.ts';
import { CHANNELS, type Channel } from '../../engine/particles/channels.ts';
import type { ParticleGroup } from '../../engine/particles/group.ts';
import { groundOf } from '../../engine/scene/ground.ts';
import { Heights } from '../../engine/solvers/sand/heights.ts';
import { moveGrains, stackResting, type Grains } from '../../engine/solvers/sand/solver.ts';
import { MESHES } from '../scene.ts';
import { ACCELERATION, METRES, SPEED } from '../shared.ts';
import { warnOfLateForces } from './order.ts';

const RESTING: Channel = { name: 'resting', type: 'scalar', initial: [0] };

/** Narrower columns make a rough heap, and wider ones show as steps. */
const GRAINS_ACROSS_A_COLUMN = 1.5;

function grainsOf(group: ParticleGroup): Grains {
  const { position, velocity, size, id, _travel } = CHANNELS;
  const [positions, velocities, [sizes], [ids], [travels], [resting]] = [
    position,
    velocity,
    size,
    id,
    _travel,
    RESTING,
  ].map((channel) => group.writable(channel));
  return { positions, velocities, sizes, ids, travels, resting };
}

function meanSize(all: readonly Grains[]): number {
  const sizes = all.flatMap((grains) => [...grains.sizes]).filter((size) => size > 0 && size < Infinity);
  return sizes.reduce((sum, size) => sum + size, 0) / sizes.length || 0;
}

export const SandSolver = defineNode({
  type: 'SandSolver',
  category: 'Solvers',
  role: 'data',
  help: 'Lets a group fall, slide and heap up as sand.',
  details:
    'Each grain adds a cube of its size to the heap. One that lies still has 1 in the channel resting, and no ' +
    'force moves it until a rule sets that to 0. Put forces before this node.',
  keywords: ['granular', 'grains', 'pile', 'heap', 'dune', 'snow', 'gravel', 'crumble', 'accumulate'],
  inputs: {
    group: input.group('The grains, with its subgroups.'),
    gravity: input.scalar(9.81, 'Pulls them down.', { ...ACCELERATION, min: 0, softMin: 0 }),
    angle: input.scalar(32, 'The steepest slope that holds. Dry sand has about 32°.', {
      unit: '°',
      min: 5,
      max: 80,
    }),
    slideSpeed: input.scalar(1.5, 'How fast they run down a slope that is too steep.', {
      ...SPEED,
      min: 0.001,
    }),
    floor: input.scalar(0, 'The height of the ground.', { ...METRES, section: 'Obstacles' }),
    obstacles: input.optional(
      'objects',
      'What sand lies on. Each counts as solid from its top down to the floor.',
      {
        ...MESHES,
        section: 'Obstacles',
      },
    ),
  },
  keepsState: true,
  actsAlone: true,
  writesChannels: [RESTING.name],
  run({ group, gravity, angle, slideSpeed, floor, obstacles = [] }, step) {
    const members = step.groups(group);
    warnOfLateForces(step, members, 'the sand has');
    const all = members.filter(({ count }) => count > 0).map(grainsOf);
    const kept = step.state('columns', () => ({ side: 0 }));
    kept.side ||= GRAINS_ACROSS_A_COLUMN * meanSize(all);
    if (kept.side === 0) {
      if (all.length > 0) step.warn('The grains have no size, so they cannot heap up.');
      return {};
    }
    const ground = groundOf(step, floor, obstacles);
    const heights = new Heights(kept.side, ground.heightAt);
    const settings = {
      gravity,
      slope: tan(angle * RADIANS_PER_DEGREE),
      slideSpeed,
      groundTop: ground.top,
      dt: step.dt,
      seed: combineHash(step.seed, step.index),
    };
    for (const grains of all) stackResting(grains, heights);
    for (const grains of all) {
      moveGrains(grains, heights, settings);
      grains.travels.fill(0);
    }
    return {};
  },
});
