import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import { placementOf, turnOf } from '../../engine/scene/placement.ts';
import { colorOf } from '../../engine/scene/solid.ts';

export const ObjectData = defineNode({
  type: 'ObjectData',
  category: 'Helpers',
  role: 'helper',
  help: 'Gives where a scene object is and how it moves, at the end of the step.',
  keywords: ['node', 'transform', 'helper', 'null', 'locator', 'target'],
  inputs: {
    object: input.required('object', 'The object.'),
    point: input.vector([0, 0, 0], "The point to follow, in the object's own space.", { unit: 'm' }),
  },
  outputs: {
    position: output('vector', 'Where that point is in the world.', { unit: 'm', prominent: true }),
    velocity: output('vector', 'How it moves.', { unit: 'm/s' }),
    rotation: output('rotation', 'How the object is turned.'),
    scale: output('vector', 'The lengths of its axes.'),
    xAxis: output('vector', 'The direction of its own X.'),
    yAxis: output('vector', 'The direction of its own Y.'),
    zAxis: output('vector', 'The direction of its own Z.'),
    color: output('color', 'The colour of its surface or its light.'),
  },
  lower({ object, point }, context) {
    const [start, end] = [0, 1].map((share) => placementOf(context, object, share));
    return {
      position: end.point(point),
      velocity: end.point(point).subtract(start.point(point)).scale(context.dt.like(1).divide(context.dt)),
      rotation: turnOf(context, object),
      scale: new Vector(end.x.length(), end.y.length(), end.z.length()),
      xAxis: end.x.normalize(),
      yAxis: end.y.normalize(),
      zAxis: end.z.normalize(),
      color: colorOf(context, object),
    };
  },
});
