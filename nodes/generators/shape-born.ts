import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { randomDirection, varied } from '../../engine/kernel/library/random.ts';
import { Row } from '../../engine/particles/row.ts';
import { fillShapes } from '../../engine/scene/shape-fill.ts';
import { isFirstTime } from '../memory.ts';
import { SPEED } from '../shared.ts';
import { birthOutputs, emissionInputs, newbornInputs } from './emission.ts';

export const ShapeBorn = defineNode({
  type: 'ShapeBorn',
  category: 'Generators',
  role: 'generator',
  help: 'Fills the shape of each particle wired in with small ones, once.',
  details:
    'A large chunk gives more than a small one. They share its mass, and move on as it moved. To make it ' +
    'crumble at some moment, put a condition such as ParticleAge before this node.',
  keywords: ['crumble', 'disintegrate', 'dissolve', 'sand', 'dust', 'grains', 'fill', 'VolumePos'],
  inputs: {
    particle: input.required('particle', 'The parents: chunks, or any particles with a solid shape.'),
    group: emissionInputs.group,
    spacing: input.scalar(0.03, 'One is born for each cube of this side. It is also their size.', {
      unit: 'm',
      min: 1e-9,
      softMin: 0.01,
      softMax: 0.2,
    }),
    speed: input.scalar(0, 'Each gets up to this much more, in any direction.', { ...SPEED, min: 0 }),
    keepParent: input.bool(false, 'Otherwise the parent dies.'),
    sizeVariation: newbornInputs.sizeVariation,
    lifeSpan: newbornInputs.lifeSpan,
    lifeVariation: newbornInputs.lifeVariation,
  },
  outputs: birthOutputs,
  lower({ particle: parent, group, spacing, keepParent }, context) {
    const { kernel } = context;
    const { group: parentGroup, index: parentIndex } = parent.access;
    kernel.when(isFirstTime(context), () => {
      context.spawn({
        group,
        request: { parentGroup, parentIndex, spacing },
        create(requests, births, step) {
          const fillings = Array.from({ length: requests.count }, (_, request) => {
            const given = requests.at(request);
            return { ...given, parent: new Row(step.particles.groups[given.parentGroup], given.parentIndex) };
          });
          fillShapes(step, births, fillings);
        },
        born({ particle, index, inputs, context: birth }) {
          const own = inputs();
          const random = birth.random();
          const kick = randomDirection(random).scale(own.speed.multiply(random()));
          particle.set('velocity', particle.get('velocity').add(kick));
          particle.set('size', varied(own.spacing, own.sizeVariation, random()));
          if (own.lifeSpan) particle.set('lifeSpan', varied(own.lifeSpan, own.lifeVariation, random()));
          birth.emit({ birthParticle: particle, birthIndex: index });
        },
      });
      kernel.when(keepParent.not(), () => parent.die());
    });
  },
});
