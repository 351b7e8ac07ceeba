import { expect } from './fixtures.ts';
import { savedWires, smallGraph, test } from './graph/canvas.ts';

test('a black box is made, entered, given ports and expanded', async ({ page, editor, canvas }) => {
  await editor.open(smallGraph());
  await canvas.maximize();
  const breadcrumbs = page.getByRole('navigation', { name: 'Breadcrumbs' });

  await canvas.select('each', 'slow');
  await page.keyboard.press('ControlOrMeta+G');
  await expect(editor.toast('come back through "fall"')).toBeVisible();
  await page.keyboard.press('Escape');
  await canvas.select('fall', 'slow');
  await page.keyboard.press('ControlOrMeta+G');
  await canvas.name('Air');
  expect(await savedWires(editor)).toEqual(['dice.value>box.drag', 'each.particle>box.particle']);

  await canvas.header('box').dblclick();
  await expect(breadcrumbs).toHaveText('mainAir');
  await expect(canvas.wires).toHaveCount(3);
  await canvas.drag(canvas.output('slow.particle'), canvas.input('/outputs./new'));
  await canvas.grab(canvas.output('/inputs./new'));
  await canvas.moveTo(canvas.header('fall'));
  await canvas.moveTo(canvas.input('fall.acceleration'));
  await page.mouse.up();
  await canvas.row('/inputs.acceleration', 'outputs').dblclick();
  await canvas.name('gravity');
  await canvas.row('/inputs.drag', 'outputs').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Remove port' }).click();
  await expect(canvas.output('/inputs.drag')).toHaveCount(0);
  expect((await editor.save()).blackBoxes[0]).toMatchObject({
    label: 'Air',
    inputs: [{ id: 'particle' }, { id: 'gravity', to: ['fall.acceleration'] }],
    outputs: [{ id: 'particle', from: 'slow.particle' }],
  });

  await breadcrumbs.getByRole('button', { name: 'main' }).click();
  await expect(canvas.input('box.gravity')).toBeVisible();
  await expect(canvas.wires).toHaveCount(1);
  await canvas.select('box');
  await page.keyboard.press('ControlOrMeta+Shift+G');
  expect(await canvas.selected()).toEqual(['fall', 'slow']);
  expect(await savedWires(editor)).toEqual(['each.particle>fall.particle', 'fall.particle>slow.particle']);
  await page.keyboard.press('ControlOrMeta+Z');
  await expect(canvas.header('box')).toHaveText('Air');
});

test('a black box goes through a file into another graph', async ({ page, editor, canvas }) => {
  await editor.open(smallGraph());
  await canvas.select('born');
  await page.keyboard.press('ControlOrMeta+G');
  await canvas.name('Burst');
  const { name, bytes } = await editor.download(() => editor.menu('Graph', 'Save black box to a file'));
  expect(name).toBe('Burst.driftbox.json');
  editor.write(name, bytes);
  editor.write('newer.driftbox.json', { ...JSON.parse(String(bytes)), spindrift: 99 });
  await editor.save();

  await editor.menu('File', 'New');
  await expect(canvas.surface).toContainText('This graph is empty');
  const add = async (file) => {
    const chooser = page.waitForEvent('filechooser');
    await editor.menu('Graph', 'Add black box from a file…');
    await (await chooser).setFiles(`${editor.folder}/${file}`);
  };
  await add('newer.driftbox.json');
  await expect(editor.toast(/newer.driftbox.json.*format version 99/)).toBeVisible();
  await expect(canvas.surface).toContainText('This graph is empty');
  await add(name);
  await expect.poll(() => editor.particles()).toBe(20);

  await page.getByRole('button', { name: 'Add node' }).click();
  await canvas.pick('Burst');
  await expect.poll(() => editor.particles()).toBe(40);
  await editor.type('Box name', 'Pop');
  await expect(canvas.header('box2')).toHaveText('Pop 2');

  await canvas.surface.focus();
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.press('Delete');
  await editor.menu('Graph', 'Remove unused black boxes');
  await page.getByRole('button', { name: 'Add the first node' }).click();
  await expect(canvas.choice('Black box from a file…')).toHaveCount(1);
  await expect(canvas.choice('Pop')).toHaveCount(0);
});
