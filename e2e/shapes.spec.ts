import { encode } from 'fast-png';

import { expect, test } from './fixtures.ts';
import { isBlue, isGreen, isRed } from './viewer/pixels.ts';
import { ballGraph, Viewport } from './viewer/viewport.ts';

/** Two cells of 32 pixels: a red one, then a green one. */
function sheet() {
  const data = new Uint8Array(64 * 32 * 4).map(
    (_, at) => [at % 256 < 128, at % 256 >= 128, 0, 1][at % 4] * 255,
  );
  return encode({ width: 64, height: 32, data });
}

/** A set in which one white particle is born, and goes through one node. */
function born(id, params, type, shaping) {
  const [birth] = ballGraph({ group: 'All', ...params }).sets[0].nodes;
  const nodes = [birth, { id: 'shape', type, params: shaping }];
  return { id, nodes, wires: [['born.birthParticle', 'shape.particle']] };
}

test('sprites play their sheet and cover from the back; ribbons and hidden meshes are drawn', async ({
  editor,
}) => {
  editor.write('sheet.png', sheet());
  const sprite = { map: 'sheet', columns: 2, blending: 'alpha' };
  const graph = ballGraph(
    {},
    {
      groups: [{ id: 'blue', color: '#0000ff', display: { finish: 'glowing' } }],
      objects: [
        { id: 'sheet', type: 'ImageMap', params: { path: 'sheet.png', visible: false } },
        { id: 'plank', type: 'Box', params: { size: [4, 1, 1], visible: false } },
      ],
      sets: [
        born('near', { position: [-1, 1, 0.5], size: 0.5, lifeSpan: 1 }, 'Sprite', sprite),
        born('far', { position: [-1, 1, 0], size: 1, lifeSpan: 100 }, 'Sprite', sprite),
        born('mesh', { group: 'blue', position: [1, 1, 0], size: 1 }, 'GeomInstance', { objects: ['plank'] }),
      ],
    },
  );
  const viewport = await Viewport.open(editor, graph);
  await viewport.expectShown(isRed, { x: -1, y: 1, width: 1, height: 1 });
  await viewport.expectShown(isBlue, { x: 1, y: 1, width: 1, height: 0.25 });
  await editor.seek(20);
  await viewport.expectShown(isGreen, { x: -1, y: 1, width: 0.5, height: 0.5 });

  const even = [[0, 1]];
  const ribbon = { ...sprite, columns: undefined, length: 0.5, taper: even, fade: even };
  graph.sets = [born('tail', { position: [-1, -1, 0], direction: [1, 0, 0], speed: 3 }, 'Ribbon', ribbon)];
  editor.write('scene.drift.json', graph);
  await viewport.expectShown(isRed, { x: 0.625, y: -1, width: 0.75, height: 0.5 });
  await viewport.expectShown(isGreen, { x: -0.125, y: -1, width: 0.75 });
});

test('objects are picked, made in place and dropped, and maps show their pictures', async ({
  page,
  editor,
}) => {
  const nodes = [
    { id: 'one', type: 'Collide', params: { shape: 'objects' } },
    { id: 'two', type: 'Collide', params: { shape: 'objects', bounce: 0.2 } },
    { id: 'follow', type: 'PathFollow' },
    { id: 'read', type: 'GetChannel' },
  ];
  const objects = [
    { id: 'crate', type: 'Box', params: { position: [-2, 0, 0] } },
    { id: 'ball', type: 'Sphere', params: { position: [2, 0, 0] } },
    {
      id: 'noise',
      type: 'NoiseMap',
      params: { rotation: [90, 0, 0], lowColor: '#0000ff', highColor: '#0000cc' },
    },
  ];
  const viewport = await Viewport.open(editor, ballGraph({}, { objects, sets: [{ id: 'main', nodes }] }));
  const node = (id) => page.locator(`.react-flow__node[data-id$="${id}"]`);
  const row = (name) => page.getByRole('treeitem', { name, exact: true });
  const pick = page.getByRole('button', { name: 'Pick Objects' });
  await node('one').click({ position: { x: 40, y: 8 } });
  await node('two').click({ position: { x: 40, y: 8 }, modifiers: ['Shift'] });
  await expect(editor.panel('Inspector')).toContainText('2 selected Collide nodes');
  await pick.click();
  await row('noise').click();
  await expect(editor.toast('"noise" does not fit Objects')).toContainText('Noise Map');
  await page.mouse.click(...viewport.at(-2, 0));
  await pick.click();
  await row('ball').click();
  await pick.click();
  await page.keyboard.press('Escape');
  await expect(pick).toHaveAttribute('aria-pressed', 'false');

  await node('follow').click({ position: { x: 40, y: 8 } });
  await page.getByRole('button', { name: 'Spline', exact: true }).click();
  await page.getByRole('menuitem', { name: 'New helix' }).click();
  await expect(row('helix')).toBeVisible();

  await node('read').click({ position: { x: 40, y: 8 } });
  await page.getByRole('button', { name: 'Choose Channel' }).click();
  await page.getByRole('menu').getByText('velocity').click();

  await row('noise').click();
  await viewport.expectShown(isBlue, { x: 0, y: 0, width: 1, height: 1 });
  editor.write('my sheet.PNG', sheet());
  await editor.drop('my sheet.PNG');
  await expect(page.getByRole('img', { name: /^Picture of my/ })).toHaveAttribute('width', '64');
  await viewport.press('7');
  await viewport.expectShown(isGreen, { x: 0.25, y: 0, width: 0.5, height: 1 });

  const saved = await editor.save();
  expect(saved.sets[0].nodes.map(({ params }) => params)).toEqual([
    { shape: 'objects', objects: ['crate', 'ball'] },
    { shape: 'objects', objects: ['crate', 'ball'], bounce: 0.2 },
    { spline: 'helix' },
    { channel: 'velocity', type: 'vector' },
  ]);
});
