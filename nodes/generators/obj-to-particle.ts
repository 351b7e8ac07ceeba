import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { CHANNELS } from '../../engine/particles/channels.ts';
import { standInsFor } from '../../engine/scene/stand-ins.ts';
import { isFirstTime } from '../memory.ts';
import { birthOutputs, emissionInputs } from './emission.ts';
import { inheritVelocityInput } from './from-object.ts';

export const ObjToParticle = defineNode({
  type: 'ObjToParticle',
  category: 'Generators',
  role: 'generator',
  help: 'Turns objects, their parts or their vertices into particles, once.',
  details:
    'On the first step that it is on, each gets a particle in its place. That of an object or a part has its ' +
    'shape, turn and colour.',
  keywords: ['object to particle', 'convert', 'pieces', 'vertices', 'points'],
  inputs: {
    objects: input.required('objects', 'The objects.'),
    group: emissionInputs.group,
    mode: input.mode(['objects', 'parts', 'vertices'], 'objects', 'What each particle stands for.'),
    inheritVelocity: { ...inheritVelocityInput, default: 1, section: undefined },
    replace: input.bool(false, 'The objects are no longer drawn once they have their particles.', {
      fixed: true,
    }),
  },
  outputs: {
    birthParticle: birthOutputs.birthParticle,
    birthIndex: output(
      'int',
      'Counts from 0, in the order of the objects and then of their parts or vertices.',
      { kind: 'stream' },
    ),
  },
  lower({ objects, group, mode, inheritVelocity }, context) {
    context.kernel.when(isFirstTime(context), () => {
      context.spawn({
        group,
        request: {},
        create(requests, births, step) {
          const standIns = objects.flatMap((id) => standInsFor(step, id, mode));
          const { ledger } = step.world;
          if (step.value('replace')) ledger.replaced = [...new Set([...ledger.replaced, ...objects])];
          const first = births.make(new Int32Array(requests.count).fill(standIns.length));
          for (const name of new Set(standIns.flatMap(Object.keys)) as Set<keyof (typeof standIns)[number]>) {
            births.group.writable(CHANNELS[name]).forEach((column, component) => {
              for (let index = first; index < column.length; index++) {
                column[index] =
                  standIns[(index - first) % standIns.length][name]?.[component] ?? column[index];
              }
            });
          }
        },
        born({ particle, index, inherit, context: birth }) {
          particle.set('velocity', particle.get('velocity').scale(inherit(inheritVelocity)));
          birth.emit({ birthParticle: particle, birthIndex: index });
        },
      });
    });
  },
});
