import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { SECONDS, SHARE, SPEED } from '../shared.ts';
import { birthOutputs } from './emission.ts';
import { flowCounters, runFlow } from './flow-run.ts';

const RASTER = { section: 'Raster', when: { type: ['raster'] } };
const RATE = { section: 'Rate per area', when: { type: ['ratePerArea'] } };

export const FlowEmitter = defineNode({
  type: 'FlowEmitter',
  category: 'Generators',
  role: 'generator',
  help: 'Pours an even stream from each particle wired in, with no bands as it changes.',
  details:
    "It emits along the emitter particle's own +Z. The opening's diameter is the particle's size times the " +
    "size factor, and the particle's scale stretches it to an ellipse or a rectangle. A gate covers its " +
    'share of the area, of a circle too, from +X or +Y.\n\n' +
    'In a raster the layers are one raster size apart, so the rate is the speed times the open area over ' +
    'the cube of the raster size. To keep that spacing while the emitter moves along its axis, set the ' +
    'motion inheritance to 1. Where the opening is not a whole number of cells wide, rows take turns to ' +
    'have one more point, which keeps the rate exact.\n\n' +
    'Where a step could pass the limit, particles come one by one from random places, at the rate or at ' +
    'the limit, whichever is less.\n\n' +
    "A counter may lead back to the node's own inputs, as through a Compare to ON. There it counts the births " +
    'of earlier steps.',
  keywords: ['tap', 'faucet', 'hose', 'liquid', 'water', 'stream', 'emit'],
  inputs: {
    particle: input.required('particle', 'The emitters: each gives an opening its place, aim and size.'),
    group: input.group('The group that the particles are born into.'),
    shape: input.choice(['circular', 'square'], 'circular', 'The shape of the opening.'),
    type: input.choice(
      ['ratePerArea', 'raster'],
      'ratePerArea',
      'At random places at a set rate, or on an even grid.',
    ),
    sizeFactor: input.scalar(1, "Times the emitter's size, the diameter of the opening.", {
      min: 0,
      softMax: 5,
    }),
    speed: input.scalar(1, 'The speed at birth.', { ...SPEED, min: 0 }),
    motionInheritance: input.scalar(0, "How much of the emitter's own velocity is added.", {
      softMin: 0,
      softMax: 2,
    }),
    spreadAngle: input.scalar(0, 'How far a particle may leave the axis.', {
      unit: '°',
      min: 0,
      max: 180,
      softMax: 90,
    }),
    xGate: input.scalar(0, 'Closes the opening along X: 0 is open and 1 is shut.', {
      ...SHARE,
      section: 'Gates',
    }),
    yGate: input.scalar(0, 'Closes the opening along Y: 0 is open and 1 is shut.', {
      ...SHARE,
      section: 'Gates',
    }),
    ratePerSecond: input.scalar(1000, 'Particles a second from each patch of the opening.', {
      ...RATE,
      unit: '/s',
      min: 0,
      softMax: 20_000,
    }),
    rateArea: input.scalar(1, 'The side of that square patch.', {
      ...RATE,
      unit: 'm',
      min: 1e-9,
      softMax: 2,
    }),
    rasterSize: input.scalar(0.05, 'The distance between particles, across the flow and along it.', {
      ...RASTER,
      unit: 'm',
      min: 1e-9,
      softMin: 0.01,
      softMax: 0.3,
    }),
    variation: input.scalar(0, 'Moves particles off the grid: at 1, to anywhere in their cells.', {
      ...RASTER,
      ...SHARE,
    }),
    size: input.optional('scalar', "The particles' diameter. Unset, the raster size.", {
      unit: 'm',
      min: 0,
      softMax: 0.5,
      section: 'Newborn',
    }),
    lifeSpan: input.optional('scalar', 'The age at which a particle dies. Unset, it lives forever.', {
      ...SECONDS,
      section: 'Newborn',
    }),
    limitCount: input.int(
      0,
      'The most particles in one substep, from all emitters together. 0 is no limit.',
      {
        label: 'Limit per Substep',
        min: 0,
        softMax: 10_000,
      },
    ),
    show: input.bool(true, 'Draws the opening and its gates in the viewport.'),
  },
  outputs: {
    birthParticle: birthOutputs.birthParticle,
    frameCounter: output(
      'int',
      'The births so far in this frame. In the birth rule, up to and with this one.',
      {
        kind: 'total',
        feedsBack: true,
      },
    ),
    animationCounter: output('int', 'The births so far in the whole run, counted in the same way.', {
      kind: 'total',
      feedsBack: true,
    }),
  },
  totals: (step) => flowCounters(step),
  lower({ particle, group, sizeFactor, size, lifeSpan, ...settings }, context) {
    context.spawn({
      group,
      request: {
        ...settings,
        id: particle.get('id'),
        start: particle.get('position'),
        end: particle.endPosition,
        alignment: particle.endAlignment,
        radii: particle.get('scale').scale(particle.get('size').multiply(sizeFactor).multiply(0.5)),
      },
      create: runFlow,
      born({ particle: newborn, ordinal, inputs, context: birth }) {
        const own = inputs();
        newborn.set('size', own.size ?? own.rasterSize);
        if (own.lifeSpan) newborn.set('lifeSpan', own.lifeSpan);
        const counter = (name: 'frameCounter' | 'animationCounter') =>
          birth
            .uniform('int', (step) => flowCounters(step, true)[name])
            .add(ordinal)
            .add(1);
        birth.emit({
          birthParticle: newborn,
          frameCounter: counter('frameCounter'),
          animationCounter: counter('animationCounter'),
        });
      },
    });
  },
});
