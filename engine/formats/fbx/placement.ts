import { composeTransforms, transformFrom, type Transform } from '../../geometry/transform.ts';
import { IDENTITY, inverse, multiply, quaternionFromEuler, type Quaternion } from '../../math/quaternion.ts';
import { add, scale, type Vector3 } from '../../math/vector.ts';
import { propertyOf, type FbxRecord } from './records.ts';

/** By `RotationOrder`: the axes, from the first that is turned about. */
const ORDERS = ['xyz', 'xzy', 'yzx', 'yxz', 'zxy', 'zyx'];
const ONES: Vector3 = [1, 1, 1];

function vectorOf(model: FbxRecord, name: string, absent = 0): Vector3 {
  const [x = absent, y = absent, z = absent] = propertyOf(model, name) ?? [];
  return [x, y, z];
}

function rotationOf(model: FbxRecord): Quaternion {
  const degrees = vectorOf(model, 'Lcl Rotation');
  const order = ORDERS[propertyOf(model, 'RotationOrder')?.[0] ?? 0] ?? ORDERS[0];
  const turns = [...order].map((name) =>
    quaternionFromEuler(degrees.map((angle, axis) => ('xyz'[axis] === name ? angle : 0))),
  );
  const post = inverse(quaternionFromEuler(vectorOf(model, 'PostRotation')));
  const pre = quaternionFromEuler(vectorOf(model, 'PreRotation'));
  return [...turns, pre].reduce((inner, outer) => multiply(outer, inner), post);
}

/** Scaled about one pivot, and then turned about another. */
export function parentFromModel(model: FbxRecord): Transform {
  const [turnPivot, scalePivot] = [vectorOf(model, 'RotationPivot'), vectorOf(model, 'ScalingPivot')];
  const place = add(add(vectorOf(model, 'Lcl Translation'), vectorOf(model, 'RotationOffset')), turnPivot);
  const between = add(add(vectorOf(model, 'ScalingOffset'), scalePivot), scale(turnPivot, -1));
  return [
    transformFrom(place, rotationOf(model), ONES),
    transformFrom(between, [...IDENTITY], vectorOf(model, 'Lcl Scaling', 1)),
    transformFrom(scale(scalePivot, -1), [...IDENTITY], ONES),
  ].reduce(composeTransforms);
}

/** It moves a model's own geometry, and not its children. */
export function modelFromGeometry(model: FbxRecord): Transform {
  const rotation = quaternionFromEuler(vectorOf(model, 'GeometricRotation'));
  return transformFrom(
    vectorOf(model, 'GeometricTranslation'),
    rotation,
    vectorOf(model, 'GeometricScaling', 1),
  );
}
