import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { atan2 } from '../../engine/kernel/library/elementary.ts';
import { Rotation } from '../../engine/kernel/library/rotation.ts';
import { Vector } from '../../engine/kernel/library/vector.ts';
import type { Value } from '../../engine/kernel/value.ts';
import { DEGREES_PER_RADIAN, RADIANS_PER_DEGREE } from '../../engine/math/series.ts';

const OPERATIONS = {
  add: (a, b) => a.add(b),
  subtract: (a, b) => a.subtract(b),
  multiply: (a, b) => a.multiply(b),
  divide: (a, b) => a.map((part, axis) => part.divideOrZero(b.parts[axis])),
  scale: (a, _, factor) => a.scale(factor),
  mix: (a, b, factor) => a.mix(b, factor),
  normalize: (a) => a.normalize(),
  limit: (a, _, factor) => a.scale(factor.max(0).divideOrZero(a.length()).min(1)),
  cross: (a, b) => a.cross(b),
  project: (a, b) => a.subtract(a.across(b.normalize())),
  reflect: (a, b) => a.across(b.normalize()).scale(2).subtract(a),
  rotate: (a, b, factor) =>
    Rotation.fromAxisAngle(b.normalize().scale(factor.multiply(RADIANS_PER_DEGREE))).apply(a),
  minimum: (a, b) => a.map((part, axis) => part.min(b.parts[axis])),
  maximum: (a, b) => a.map((part, axis) => part.max(b.parts[axis])),
  absolute: (a) => a.map((part) => part.abs()),
  dot: (a, b) => a.dot(b),
  length: (a) => a.length(),
  distance: (a, b) => a.subtract(b).length(),
  angle: (a, b) => atan2(a.cross(b).length(), a.dot(b)).multiply(DEGREES_PER_RADIAN),
} satisfies Record<string, (a: Vector, b: Vector, factor: Value) => Vector | Value>;

const NAMES = Object.keys(OPERATIONS) as (keyof typeof OPERATIONS)[];
const OF_A_ALONE = ['scale', 'normalize', 'limit', 'absolute', 'length'];

export const VectorMath = defineNode({
  type: 'VectorMath',
  category: 'Helpers',
  role: 'helper',
  help: 'Works out a vector or a number from vectors. Colours count as vectors.',
  details:
    'limit shortens A to at most the factor. project gives the part of A along B. reflect bounces A off a ' +
    'surface whose normal is B. rotate turns A about B by the factor, in degrees. dot, length, distance and ' +
    'angle give a number.',
  keywords: NAMES,
  inputs: {
    operation: input.mode(NAMES, 'add', 'What to work out.'),
    a: input.vector([0, 0, 0], 'The first vector.', { prominent: true }),
    b: input.vector([0, 0, 0], 'The second vector.', {
      prominent: true,
      when: { operation: NAMES.filter((name) => !OF_A_ALONE.includes(name)) },
    }),
    factor: input.scalar(1, 'The number that the operation needs.', {
      prominent: true,
      when: { operation: ['scale', 'mix', 'limit', 'rotate'] },
    }),
  },
  outputs: {
    vector: output('vector', 'The result. A number is given three times.', { prominent: true }),
    value: output('scalar', 'The result. Of a vector, its length.', { prominent: true }),
  },
  lower({ operation, a, b, factor }) {
    const result = OPERATIONS[operation](a, b, factor);
    return result instanceof Vector
      ? { vector: result, value: result.length() }
      : { vector: Vector.splat(result), value: result };
  },
});
