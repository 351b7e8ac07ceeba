import { expect, test } from 'vitest';

import { read } from '../testing/files.ts';
import { binaryFbx, geometryOf, modelOf, propertiesOf, sceneOf, textFbx } from './testing/write.ts';

/** Where the tips of the three axes are, for the last of some models that are each inside the one before. */
async function tipsOf(chain, template = {}, encode = textFbx) {
  const models = chain.map((properties, index) => modelOf(index + 1, 'model', properties));
  const links = [...chain.map((_, index) => [index + 1, index]), [9, chain.length]];
  const scene = sceneOf([geometryOf(9, [1, 0, 0, 0, 1, 0, 0, 0, 1], [0, 1, -3]), ...models], links);
  scene.push([
    'Definitions',
    [],
    ['ObjectType', ['Model'], ['PropertyTemplate', [], propertiesOf(template)]],
  ]);
  return Array.from((await read(encode(scene))).mesh.positions, (part) => Math.round(1000 * part) / 1000 + 0);
}

const WIDE = { 'Lcl Scaling': [2, 1, 1] };
const TURNED = { 'Lcl Translation': [5, 0, 0], 'Lcl Rotation': [0, 0, 90] };

test.each([
  ["along the child's axes", 0, [10, 2, 0, 9, 0, 0, 10, 0, 1]],
  ["along the parent's axes", 1, [10, 1, 0, 8, 0, 0, 10, 0, 1]],
  ["on the child's place alone", 2, [10, 1, 0, 9, 0, 0, 10, 0, 1]],
])("a parent's scale acts %s, as the model or else the template says", async (_, InheritType, tips) => {
  expect(await tipsOf([WIDE, { ...TURNED, InheritType }], { InheritType: 1 })).toEqual(tips);
  expect(await tipsOf([WIDE, TURNED], { InheritType })).toEqual(tips);
});

test("a model that ignores its parent's scale still has its grandparent's", async () => {
  const chain = [WIDE, { 'Lcl Scaling': [3, 3, 3], InheritType: 0 }, { InheritType: 2 }];
  expect(await tipsOf(chain)).toEqual([2, 0, 0, 0, 1, 0, 0, 0, 1]);
});

test('a pre-rotation counts only where RotationActive is on', async () => {
  const [model, template] = [{ PreRotation: [0, 0, 90] }, { RotationActive: 0 }];
  expect(await tipsOf([model], template)).toEqual([1, 0, 0, 0, 1, 0, 0, 0, 1]);
  expect(await tipsOf([{ ...model, RotationActive: 1 }], template)).toEqual([0, 1, 0, -1, 0, 0, 0, 0, 1]);
});

test.each([7400, 7500])(
  'binary FBX %i is scaled about its pivot, after its geometry is moved',
  async (version) => {
    const model = { ...WIDE, ScalingPivot: [1, 0, 0], GeometricTranslation: [1, 0, 0] };
    const encode = (scene) => binaryFbx(scene, { version, isPacked: true });
    expect(await tipsOf([model], {}, encode)).toEqual([3, 0, 0, 1, 1, 0, 1, 0, 1]);
  },
);

test("Maya's values of one signed byte are passed over, and a unit of 0 is none", async () => {
  const bytes = binaryFbx([...sceneOf([], [], { UnitScaleFactor: 0 }), ['Audio', ['abc']]]);
  const at = bytes.indexOf('AudioS');
  bytes.write('Z\0Z\0Z\0Z\0', at + 5);
  bytes[at - 9] = 4;
  expect(await read(bytes)).not.toHaveProperty('metersPerUnit');
});
