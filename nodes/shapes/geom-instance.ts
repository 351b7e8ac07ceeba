import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { meshNamed } from '../../engine/scene/solid.ts';
import { MESHES, needed } from '../scene.ts';
import { particleInput } from '../shared.ts';

export const GeomInstance = defineNode({
  type: 'GeomInstance',
  category: 'Shapes',
  role: 'operator',
  help: 'Gives particles the shape of your own meshes.',
  details:
    "A shape is centred on the particle, and its longest side is the particle's size. The object's own " +
    'transform does not count, and it may be hidden.',
  keywords: ['instance', 'mesh', 'model', 'debris', 'copy'],
  inputs: {
    particle: particleInput,
    objects: input.required('objects', 'The meshes or primitives to choose from.', MESHES),
    split: input.mode(['objects', 'parts'], 'objects', 'Each object is one shape, or each of its parts is.'),
    index: input.optional(
      'int',
      'Which shape, counting round from 0. Unset, each particle takes one at random.',
    ),
  },
  lower({ particle, objects, split, index }, context) {
    const { kernel } = context;
    needed(objects, 'the objects to instance');
    const table = context.uniform('int', (step) => {
      const shapes = objects.flatMap((object) => {
        const { parts } = meshNamed(step, object);
        const chosen = split === 'parts' && parts.length > 1 ? [...parts.keys()] : [undefined];
        return chosen.map((part) => step.shapeIndex({ kind: 'object', object, part }));
      });
      return step.arena.store(Int32Array.from([shapes.length].concat(shapes)));
    });
    const count = kernel.gather('i32', table);
    const choice = (index ?? context.random()().multiply(count.to('f32')).to('i32')).modulo(count);
    particle.set('shape', kernel.gather('i32', table.add(choice.shiftLeft(2)), 4));
  },
});
