import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';

const part = (axis: string) =>
  input.optional('scalar', `Takes the place of the vector's ${axis}.`, { prominent: true });

export const Point3 = defineNode({
  type: 'Point3',
  category: 'Helpers',
  role: 'helper',
  help: 'Gives a vector, builds one from numbers, or takes one apart.',
  keywords: ['vector', 'constant', 'combine', 'separate', 'split', 'xyz', 'component'],
  inputs: {
    vector: input.vector([0, 0, 0], 'The vector.', { gizmo: 'position', prominent: true }),
    x: part('X'),
    y: part('Y'),
    z: part('Z'),
  },
  outputs: {
    vector: output('vector', 'The vector, with any parts replaced.', { prominent: true }),
    x: output('scalar', 'Its X.', { prominent: true }),
    y: output('scalar', 'Its Y.', { prominent: true }),
    z: output('scalar', 'Its Z.', { prominent: true }),
  },
  lower(inputs) {
    const vector = inputs.vector.map((given, axis) => [inputs.x, inputs.y, inputs.z][axis] ?? given);
    return { vector, x: vector.x, y: vector.y, z: vector.z };
  },
});
