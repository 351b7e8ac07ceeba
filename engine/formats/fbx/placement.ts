import {
  composeTransforms,
  IDENTITY_TRANSFORM,
  transformFrom,
  type Transform,
} from '../../geometry/transform.ts';
import {
  IDENTITY,
  inverse,
  multiply,
  quaternionFromEuler,
  rotate,
  type Quaternion,
} from '../../math/quaternion.ts';
import { add, subtract, times, type Vector3 } from '../../math/vector.ts';

/** The numbers of one of a model's properties: its own, or else those of the file's template. */
export type Model = (name: string) => readonly number[] | undefined;

export interface Place {
  worldFromModel: Transform;
  /** The same, but for its last scaling, which is `stretch`. */
  worldFromUnscaled: Transform;
  stretch: Vector3;
  /** The part of that which comes from above. */
  inherited: Vector3;
}

/** By `RotationOrder`: the axes, from the first that is turned about. */
const ORDERS = ['xyz', 'xzy', 'yzx', 'yxz', 'zxy', 'zyx'];
const ONES: Vector3 = [1, 1, 1];

/** By `InheritType`. A parent's scale acts along the child's own axes, or not at all. Any other is a plain product. */
const [ALONG_OWN_AXES, WITHOUT_PARENTS_SCALE] = [0, 2];

export const SCENE_PLACE: Place = {
  worldFromModel: IDENTITY_TRANSFORM,
  worldFromUnscaled: IDENTITY_TRANSFORM,
  stretch: ONES,
  inherited: ONES,
};

function vectorOf(model: Model, name: string, absent = 0): Vector3 {
  const [x = absent, y = absent, z = absent] = model(name) ?? [];
  return [x, y, z];
}

function rotationOf(model: Model): Quaternion {
  const degrees = vectorOf(model, 'Lcl Rotation');
  if (model('RotationActive')?.[0] === 0 || model('RotationSpaceForLimitOnly')?.[0])
    return quaternionFromEuler(degrees);
  const order = ORDERS[model('RotationOrder')?.[0] ?? 0] ?? ORDERS[0];
  const turns = [...order].map((name) =>
    quaternionFromEuler(degrees.map((angle, axis) => ('xyz'[axis] === name ? angle : 0))),
  );
  const post = inverse(quaternionFromEuler(vectorOf(model, 'PostRotation')));
  const pre = quaternionFromEuler(vectorOf(model, 'PreRotation'));
  return [...turns, pre].reduce((inner, outer) => multiply(outer, inner), post);
}

/** It is scaled about one pivot, and then turned about another. */
function positionOf(model: Model, rotation: Quaternion, stretch: Vector3): Vector3 {
  const [turnPivot, scalePivot] = [vectorOf(model, 'RotationPivot'), vectorOf(model, 'ScalingPivot')];
  const place = add(add(vectorOf(model, 'Lcl Translation'), vectorOf(model, 'RotationOffset')), turnPivot);
  const scaled = add(vectorOf(model, 'ScalingOffset'), subtract(scalePivot, times(scalePivot, stretch)));
  return add(place, rotate(rotation, subtract(scaled, turnPivot)));
}

export function placeOf(model: Model, parent: Place): Place {
  const [rotation, own] = [rotationOf(model), vectorOf(model, 'Lcl Scaling', 1)];
  const position = positionOf(model, rotation, own);
  const kind = model('InheritType')?.[0];
  const isPlain = kind !== ALONG_OWN_AXES && kind !== WITHOUT_PARENTS_SCALE;
  const worldFromUnscaled = isPlain
    ? composeTransforms(parent.worldFromModel, transformFrom(position, rotation, ONES))
    : composeTransforms(
        parent.worldFromUnscaled,
        transformFrom(times(position, parent.stretch), rotation, ONES),
      );
  const inherited = isPlain ? ONES : kind === ALONG_OWN_AXES ? parent.stretch : parent.inherited;
  const stretch = times(own, inherited);
  const worldFromModel = composeTransforms(
    worldFromUnscaled,
    transformFrom([0, 0, 0], [...IDENTITY], stretch),
  );
  return { worldFromModel, worldFromUnscaled, stretch, inherited };
}

/** It moves a model's own geometry, and not its children. */
export function modelFromGeometry(model: Model): Transform {
  const rotation = quaternionFromEuler(vectorOf(model, 'GeometricRotation'));
  return transformFrom(
    vectorOf(model, 'GeometricTranslation'),
    rotation,
    vectorOf(model, 'GeometricScaling', 1),
  );
}
