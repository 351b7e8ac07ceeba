import { expect, test } from './fixtures.ts';
import { decodePicture, expectNear, isBlue, isGreen, isRed } from './viewer/pixels.ts';
import { ballGraph, FRONT, Viewport } from './viewer/viewport.ts';

const near = (numbers, digits = 1) => numbers.map((number) => expect.closeTo(number, digits));

test('the mouse and keys orbit, pan, zoom, frame, and look along axes and through cameras', async ({
  page,
  editor,
}) => {
  const flight = {
    keys: [
      [1, [1, 0, 2]],
      [11, [2, 0, 2]],
    ],
  };
  const objects = [{ id: 'shot', type: 'Camera', params: { position: flight, fieldOfView: 90 } }];
  const view = { grid: false, helpers: false, camera: FRONT };
  const viewport = await Viewport.open(editor, ballGraph({ position: [1, 0.5, 0] }, { objects, view }));
  const viewName = (name) => expect(page.getByRole('button', { name: `View: ${name}` })).toBeVisible();
  await viewport.expectShown(isRed, { x: 1, y: 0.5, width: 0.5 });

  await viewport.drag([viewport.at(0, 0), viewport.at(-1, -0.5)], { button: 'right' });
  await viewport.expectShown(isRed, { x: 0, y: 0, width: 0.5 });
  await page.mouse.move(...viewport.at(0, 0));
  await page.mouse.wheel(0, -500);
  await expect.poll(async () => (await viewport.find(isRed)).width).toBeGreaterThan(0.7);

  await viewport.press('h', '7');
  await viewName('Top');
  await viewport.expectShown(isRed, { x: 1, y: 0, width: 0.5 });
  await page.getByRole('group', { name: 'Orientation' }).getByLabel('Right view').click();
  await viewport.expectShown(isRed, { x: 0, y: 0.5 });
  await viewport.drag([viewport.at(-1, 0), viewport.at(-1.5, -0.3)]);
  await viewName('Orthographic');
  await viewport.press('5', '1');
  await viewName('Front');
  await viewport.press('4');
  await viewName('Perspective');

  await page.getByRole('treeitem', { name: 'dots' }).click();
  await viewport.press('1', 'f');
  await viewport.expectShown(isRed, { x: 0, y: 0, height: 4 * 0.85 });

  await viewport.press('0');
  await viewName('shot');
  await viewport.expectShown(isRed, { x: 0, y: 0.5 });
  await editor.seek(11);
  await viewport.expectShown(isRed, { x: -1, y: 0.5 });

  await viewport.press('=');
  await editor.menu('Viewport', 'Add a camera at this view');
  await viewName('camera');
  await editor.menu('Viewport', 'Set the opening view');
  const saved = await editor.save();
  expect(saved.objects[0].params.position, 'moving the view leaves its camera alone').toEqual(flight);
  expect(saved.objects[1].params).toEqual({ position: [2, 0, 1.6], rotation: [0, 0, 0], fieldOfView: 90 });
  expect(saved.view.lookThrough).toBe('camera');
});

test('objects are picked with a click, and moved, turned and scaled with gizmos', async ({
  page,
  editor,
}) => {
  const objects = [
    { id: 'rig', type: 'Helper', params: { position: [-2, 1, 0], scale: [2, 2, 2] } },
    {
      id: 'crate',
      type: 'Box',
      parent: 'rig',
      params: { position: [1, -0.5, 0], size: [0.5, 0.25, 0.25], color: '#00ff00' },
    },
  ];
  const viewport = await Viewport.open(editor, ballGraph({ position: [3, 1, 0] }, { objects }));
  const crate = async () => (await editor.save()).objects[1].params;
  const selected = page.getByRole('treeitem', { selected: true });
  const shifted = ([x, y], right, down) => [x + right, y + down];

  await page.mouse.click(...shifted(viewport.at(-2.3, 1), 0, 3));
  await expect(selected).toHaveAccessibleName('rig');
  await page.mouse.click(...viewport.at(2, -1));
  await expect(viewport.grip('Position X')).toHaveCount(0);
  await page.mouse.click(...viewport.at(0.3, -0.1));
  await expect(selected).toHaveAccessibleName('crate');

  const arrow = shifted(viewport.at(0, 0), 60, 0);
  await viewport.drag([arrow, shifted(arrow, 30, 9), shifted(arrow, viewport.metre, 20)]);
  await viewport.expectShown(isGreen, { x: 1, y: 0, width: 1, height: 0.5 });
  expect((await crate()).position).toEqual(near([1.5, -0.5, 0]));
  await page.keyboard.press('ControlOrMeta+Z');
  await viewport.drag([arrow, shifted(arrow, 90, 0)], { beforeRelease: () => page.keyboard.press('Escape') });
  expect((await crate()).position, 'one undo and one Escape leave no trace').toEqual([1, -0.5, 0]);

  await viewport.press('e');
  const ring = (degrees) => {
    const angle = (degrees * Math.PI) / 180;
    return shifted(viewport.at(0, 0), 64 * Math.cos(angle), -64 * Math.sin(angle));
  };
  await page.keyboard.down('Control');
  await viewport.drag([ring(45), ring(90), ring(131)]);
  await page.keyboard.up('Control');

  await viewport.press('r');
  await viewport.drag([shifted(viewport.at(0, 0), 0, -60), shifted(viewport.at(0, 0), 0, -120)]);
  expect(await crate()).toMatchObject({ rotation: [0, 0, 90], scale: near([2, 1, 1]) });
  await viewport.expectShown(isGreen, { x: 0, y: 0, width: 0.5, height: 2 });
});

test("a node's gizmo sets keys, changes an exposed parameter in place, and leaves a wired port alone", async ({
  page,
  editor,
}) => {
  const graph = ballGraph({ position: { parameter: 'source' } });
  graph.parameters = { source: { type: 'vector', value: [0, 0, 0] } };
  graph.sets[0].nodes.push(
    {
      id: 'keyed',
      type: 'Attractor',
      params: {
        position: {
          keys: [
            [1, [-1, 0, 0]],
            [21, [1, 0, 0]],
          ],
        },
      },
    },
    { id: 'wired', type: 'Attractor' },
    { id: 'clock', type: 'Time' },
  );
  graph.sets[0].wires = [['clock.frame', 'wired.position']];
  const viewport = await Viewport.open(editor, graph);
  const selectNode = (id) =>
    page.locator(`.react-flow__node[data-id="${id}"]`).click({ position: { x: 30, y: 8 } });

  await selectNode('born');
  await viewport.drag([viewport.at(0, 0), viewport.at(1, 1)]);
  await viewport.expectShown(isRed, { x: 1, y: 1 });
  await viewport.press('e');
  await viewport.drag(
    [
      [45, -45],
      [45, 45],
    ].map(([right, down]) => [viewport.at(1, 1)[0] + right, viewport.at(1, 1)[1] + down]),
  );

  await viewport.press('w');
  await selectNode('wired');
  await expect(viewport.grip('Position X')).toHaveCount(0);
  await selectNode('keyed');
  await editor.seek(11);
  await editor.drag(viewport.grip('Position Y'), [0, -viewport.metre]);

  const { parameters, sets } = await editor.save();
  expect(parameters.source.value).toEqual(near([1, 1, 0]));
  expect(sets[0].nodes[0].params).toMatchObject({
    position: { parameter: 'source' },
    direction: near([1, 0, 0]),
  });
  expect(sets[0].nodes[1].params.position.keys).toEqual([
    [1, [-1, 0, 0]],
    [11, near([0, 1, 0])],
    [21, [1, 0, 0]],
  ]);
});

test("a group's display and the look are set from the editor", async ({ page, editor }) => {
  const viewport = await Viewport.open(editor, ballGraph({ speed: 3, direction: [1, 0, 0] }));
  await editor.seek(20);
  const x = (3 * 20) / 30;
  await viewport.expectShown(isRed, { x, width: 0.5 });
  await page.getByRole('treeitem', { name: 'dots' }).click();
  await editor.choose('Draw As', 'Drops');
  await editor.type('Shutter', 0.3);
  await viewport.expectShown(isRed, { x: x - 0.45 + 0.05, height: 0.5 });

  await editor.choose('Colour By', 'speed');
  await page.getByRole('checkbox', { name: 'Fixed Range' }).click();
  await editor.type('Range to', 9);
  await expect(viewport.panel.getByRole('group', { name: 'Colours of dots' })).toHaveText('3dots · speed9');
  await viewport.expectShown(isBlue, { height: 0.5 });

  await page.getByRole('button', { name: 'Look', exact: true }).click();
  await editor.type('Exposure', -9, page.getByRole('dialog'));
  await page.keyboard.press('Escape');
  await viewport.press('g');
  await expect.poll(async () => (await viewport.picture()).where(isBlue).count).toBe(0);
  expect(
    (await viewport.picture()).where((red, green) => red > green + 20).width,
    'the X axis',
  ).toBeGreaterThan(300);
  const { groups, view } = await editor.save();
  expect(groups[0].display).toEqual({ mode: 'drops', shutter: 0.3, colorBy: 'speed', range: [3, 9] });
  expect(view).toEqual({ exposure: -9, camera: FRONT });
});

test('an overlay and a backplate are loaded, and they outlast a lost context', async ({ page, editor }) => {
  const viewport = await Viewport.open(editor, ballGraph());
  const { width, height } = await viewport.picture();
  await expect(page.getByLabel('Viewport size in pixels')).toHaveText(`${width} × ${height}`);
  const load = async (item, buffer) => {
    const choosing = page.waitForEvent('filechooser');
    await editor.menu('Viewport', item);
    await (await choosing).setFiles({ name: 'plate.png', mimeType: 'image/png', buffer });
  };
  const png = async (color, rectangle) => {
    const url = await page.evaluate(
      (given) => {
        const context = Object.assign(document.createElement('canvas'), given.size).getContext('2d');
        context.fillStyle = given.color;
        context.fillRect(...given.rectangle);
        return context.canvas.toDataURL();
      },
      { size: { width, height }, color, rectangle },
    );
    return Buffer.from(url.split(',')[1], 'base64');
  };

  await load('Overlay image…', Buffer.from('not a picture'));
  await expect(editor.toast('plate.png: This is not an image')).toBeVisible();
  await load('Overlay image…', await png('#00ff00', [7, 9, 1, height - 9]));
  await load('Backplate image…', await png('#0000ff', [0, 0, width, height]));
  await expect.poll(async () => (await viewport.picture()).at(0, 0)).toEqual([0, 0, 255]);

  await viewport.canvas.evaluate((canvas) => {
    window.losing = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    window.losing.loseContext();
  });
  await expect(viewport.panel.getByRole('status')).toContainText('The picture will return');
  await page.evaluate(() => window.losing.restoreContext());
  await expect(viewport.panel.getByRole('status')).toHaveCount(0);

  const { bytes } = await editor.download(() => editor.menu('Viewport', 'Save a picture'));
  for (const picture of [await viewport.picture(), await decodePicture(page, bytes)]) {
    expect(picture.where(isGreen)).toMatchObject({ left: 7, top: 9, width: 1, count: height - 9 });
    expect(picture.at(width - 1, height - 1)).toEqual([0, 0, 255]);
    expectNear(picture.where(isRed).width, viewport.metre / 2, 3);
  }
});

test("a graph with no view opens framed, and a click on an emitter's guide selects it", async ({
  page,
  editor,
}) => {
  const graph = ballGraph({ position: [40, 3, 0], size: 0.2 }, { view: undefined });
  graph.sets[0].nodes.push(
    { id: 'each', type: 'PPass', params: { group: 'dots' } },
    { id: 'tap', type: 'FlowEmitter', params: { sizeFactor: 6, speed: 0, show: true } },
  );
  graph.sets[0].wires = [['each.particle', 'tap.particle']];
  const viewport = await Viewport.open(editor, graph);
  const isGuide = (red, green, blue) => blue > 200 && green > 160 && red < green - 40;
  await expect.poll(async () => (await viewport.find(isGuide)).width).toBeGreaterThan(0.5);
  const picture = await viewport.picture();
  const { y, top, bottom, left } = picture.where(isGuide);
  expect(top > 0 && bottom < picture.height).toBe(true);
  const x = Array.from({ length: 200 }, (_, step) => left + step).find((column) =>
    isGuide(...picture.at(column, y)),
  );
  await page.mouse.click(viewport.box.x + x, viewport.box.y + y);
  await expect(editor.panel('Inspector')).toContainText('Flow Emitter');
});
