import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, labelOf, output } from '../../engine/graph/declare/ports.ts';
import { add, scale } from '../../engine/math/vector.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { stepSmoke } from '../../engine/solvers/smoke/solver.ts';
import { checkSpeeds } from '../../engine/solvers/smoke/speeds.ts';
import { voxelSizeInput } from '../fields/shared.ts';
import { MESHES } from '../scene.ts';
import { ACCELERATION, LENGTH, METRES, SHARE } from '../shared.ts';
import { surroundingsOf } from './smoke-surroundings.ts';

const RATE = { unit: '/s', min: 0, softMax: 5 };
const SIZE = { unit: 'm', min: 1e-6, softMin: 0.05, softMax: 2 };
const [sources, emission, air, fire, obstacles, region] = [
  'Sources',
  'Emission',
  'Air',
  'Fire',
  'Obstacles',
  'Region',
].map((section) => ({ section }));
const particles = { ...sources, when: { fromParticles: [true] } };

export const SmokeSolver = defineNode({
  type: 'SmokeSolver',
  category: 'Solvers',
  role: 'data',
  help: 'Simulates smoke and fire, which come from particles, objects or a field.',
  details:
    'It gives the grids density, temperature and velocity, and flame once there has been Fuel. Wire them to ' +
    'FieldDisplay to see them, and to FieldFlow to carry particles along.',
  keywords: ['pyro', 'gas', 'fire', 'flame', 'plume', 'explosion', 'steam', 'trail', 'fluid'],
  inputs: {
    voxelSize: { ...voxelSizeInput, fixed: true },
    fromParticles: input.bool(false, 'Particles give off smoke.', { ...sources, fixed: true }),
    group: input.group('Those of this group and its subgroups.', particles),
    radius: input.scalar(0.1, "Each one's reach, besides half of its size.", {
      ...LENGTH,
      softMax: 1,
      ...particles,
    }),
    amountChannel: input.optional(
      'channel',
      'Multiplies what each gives off, from 0 to 1. Write it with SetChannel.',
      particles,
    ),
    objects: input.optional('objects', 'Meshes and primitives that give off smoke.', {
      ...MESHES,
      ...sources,
    }),
    source: input.optional(
      'field',
      'A level set or a fog that gives off smoke. Grids named temperature or fuel give just that, and vectors blow.',
      { ...sources, prominent: true },
    ),

    density: input.scalar(5, 'Added in a source each second.', { ...RATE, softMax: 50, ...emission }),
    temperature: input.scalar(1, 'Of a source, above the air around. Below 0, smoke sinks.', {
      softMin: -2,
      softMax: 4,
      ...emission,
    }),
    fuel: input.scalar(0, 'Kept up in a source. It burns as flame.', { min: 0, softMax: 2, ...emission }),
    velocity: input.vector([0, 0, 0], 'Sources blow the air at least this fast.', {
      unit: 'm/s',
      ...emission,
    }),
    inherit: input.scalar(1, "This share of a source's own velocity is added.", {
      softMin: 0,
      softMax: 2,
      ...emission,
    }),
    flicker: input.scalar(0, 'How much of a source is put out by moving noise.', { ...SHARE, ...emission }),
    flickerSize: input.scalar(0.2, 'Of that noise.', { ...SIZE, ...emission }),

    buoyancy: input.scalar(4, 'Lifts air that has a temperature of 1.', { ...ACCELERATION, ...air }),
    weight: input.scalar(0, 'Pulls down smoke that has a density of 1.', { ...ACCELERATION, ...air }),
    cooling: input.scalar(0.7, 'How fast temperature fades. At 1, 37% is left after a second.', {
      ...RATE,
      ...air,
    }),
    dissipation: input.scalar(0.3, 'How fast density fades.', { ...RATE, ...air }),
    vorticity: input.scalar(3, 'Keeps small eddies spinning.', { ...RATE, softMax: 20, ...air }),
    turbulence: input.scalar(2, 'Stirs the smoke with noise.', {
      ...ACCELERATION,
      min: 0,
      softMin: 0,
      ...air,
    }),
    turbulenceSize: input.scalar(0.4, 'Of its swirls.', { ...SIZE, ...air }),
    turbulenceSpeed: input.scalar(1, 'How fast they change.', { ...RATE, ...air }),
    wind: input.vector([0, 0, 0], 'The velocity of the air around.', { unit: 'm/s', ...air }),
    drag: input.scalar(0.1, "How fast smoke takes on the wind's velocity.", { ...RATE, ...air }),
    force: input.optional('field', 'A grid of vectors that accelerate the air.', air),

    burnTime: input.scalar(0.5, 'How long a Fuel of 1 burns. Longer makes taller flames.', {
      unit: 's',
      min: 1e-6,
      softMin: 0.05,
      softMax: 3,
      ...fire,
    }),
    heat: input.scalar(1, 'The temperature that it adds.', { min: 0, softMax: 5, ...fire }),
    soot: input.scalar(1, 'The density that it adds.', { min: 0, softMax: 10, ...fire }),
    expansion: input.scalar(0, 'How much it swells the air, for explosions. At 1, to 2.7 times its volume.', {
      min: 0,
      max: 100,
      softMax: 5,
      ...fire,
    }),

    obstacles: input.optional('objects', 'Meshes and primitives that smoke flows around, and is pushed by.', {
      ...MESHES,
      ...obstacles,
    }),
    obstacleField: input.optional(
      'field',
      'Level sets that do the same. A grid of vectors is their velocity.',
      obstacles,
    ),
    floor: input.optional('scalar', 'The height of the ground. Unset, there is none.', {
      ...METRES,
      ...obstacles,
    }),

    bounded: input.bool(false, 'Smoke that leaves a box is gone.', region),
    boundsPosition: input.vector([0, 2, 0], 'Its middle.', {
      ...METRES,
      ...region,
      when: { bounded: [true] },
    }),
    boundsSize: input.vector([4, 4, 4], 'Its size.', { ...LENGTH, ...region, when: { bounded: [true] } }),
    cutoff: input.scalar(0.005, 'Less than this counts as nothing, and is not followed.', {
      min: 1e-9,
      softMax: 0.1,
      ...region,
    }),
    margin: input.int(4, 'How much clear air is simulated around the smoke. More makes rounder billows.', {
      unit: 'voxels',
      min: 2,
      max: 32,
      ...region,
    }),
    mostSubsteps: input.int(4, 'Into how many a step may be cut when smoke is fast.', {
      min: 1,
      max: 64,
      softMax: 10,
      ...region,
    }),
  },
  outputs: { field: output('field', 'The smoke at the end of the step.', { prominent: true }) },
  keepsState: true,
  run(inputs, step) {
    for (const [name, value] of Object.entries(inputs)) {
      if ([value].flat().some((part) => typeof part === 'number' && !Number.isFinite(part)))
        throw new SpindriftError(`${labelOf(name, SmokeSolver.inputs[name])} is not a finite number.`);
    }
    const [min, max] = [-0.5, 0.5].map((side) => add(inputs.boundsPosition, scale(inputs.boundsSize, side)));
    const settings = { ...inputs, seed: step.seed, bounds: inputs.bounded ? { min, max } : undefined };
    checkSpeeds(settings, step.dt);
    const state = step.state('smoke', () => ({ fastest: 0 }));
    const { field, fastest } = stepSmoke(step.machine, { ...state, field: step.keptField }, settings, {
      dt: step.dt,
      time: step.time,
      surroundings: surroundingsOf(inputs, step),
      warn: (message) => step.warn(message),
    });
    state.fastest = fastest;
    step.keptField = field;
    return { field };
  },
});
