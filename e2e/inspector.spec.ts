import { centerOf, expect, test } from './fixtures.ts';
import { paramsOf, sample } from './sample.ts';

const selectNode = (editor, title) => editor.panel('Graph').getByText(title, { exact: true }).click();
const field = (page, name) => page.getByRole('spinbutton', { name, exact: true });

test('numbers scrub, take sums, reset, get keys and become parameters', async ({ page, editor }) => {
  await editor.open(sample());
  const inspector = editor.panel('Inspector');
  await selectNode(editor, 'tap');
  await expect(page.getByRole('button', { name: 'Particle is wired from each.particle' })).toBeVisible();
  await editor.choose('Type', 'Rate Per Area');
  await expect(field(page, 'Raster Size')).toHaveCount(0);
  await page.keyboard.press('ControlOrMeta+Z');
  await editor.type('Raster Size', '0,2 m');
  await inspector.getByText('Raster Size').hover();
  await expect(page.getByRole('tooltip')).toContainText('rasterSize · scalar · m');

  await editor.type('Speed', '2*pi');
  await editor.drag(field(page, 'Speed'), [-40, 0]);
  expect(Number(await field(page, 'Speed').inputValue())).toBeLessThan(6);
  await page.keyboard.press('ControlOrMeta+Z');
  await editor.type('Speed', '2**');
  await expect(editor.toast('A number is missing')).toBeVisible();
  await expect(field(page, 'Speed')).toHaveValue('6.2832');

  await page.getByRole('treeitem', { name: 'fall' }).click();
  await selectNode(editor, 'gravity');
  await page.getByRole('button', { name: 'Key Acceleration' }).click();
  await editor.seek(11);
  await editor.type('Acceleration X', 5);
  await editor.seek(5);
  await expect(field(page, 'Acceleration X')).toHaveValue('2');
  await page.getByRole('button', { name: 'More for Acceleration' }).click();
  await page.getByRole('menuitem', { name: 'Expose as parameter' }).click();
  await expect(editor.toast('Exposed as "acceleration"')).toBeVisible();
  await page.keyboard.press('ControlOrMeta+,');
  await page.getByRole('button', { name: 'More for acceleration' }).click();
  await page.getByRole('menuitem', { name: 'Name, range and help' }).click();
  await editor.type('Name', 'pull');
  await page.getByRole('button', { name: 'Done' }).click();
  await editor.type('Substeps', 0);
  await editor.type('Seed', '3+4');

  const saved = await editor.save();
  expect(saved.settings).toMatchObject({ substeps: 1, seed: 7 });
  expect(saved.parameters.speed.value).toBe(2 * Math.PI);
  expect(saved.parameters.pull.value).toEqual({
    keys: [
      [1, [0, -9.81, 0]],
      [11, [5, -9.81, 0]],
    ],
  });
  expect(paramsOf(saved, 'gravity')).toEqual({ acceleration: { parameter: 'pull' } });
  expect(paramsOf(saved, 'tap').rasterSize).toBe(0.2);

  await selectNode(editor, 'gravity');
  await field(page, 'Acceleration X').hover();
  await page.getByRole('button', { name: 'Reset Acceleration' }).click();
  expect(paramsOf(await editor.save(), 'gravity')).toBeUndefined();
});

test('colours, curves and gradients are edited by hand, and what is unknown is kept', async ({
  page,
  editor,
}) => {
  const graph = sample();
  const stranger = { id: 'future', type: 'Teleport', params: { to: { deep: [1, null] } }, extra: true };
  graph.sets[0].nodes.push(stranger);
  paramsOf(graph, 'place').count = 'many';
  Object.assign(graph.parameters, {
    falloff: {
      type: 'curve',
      value: [
        [0, 0],
        [1, 1],
      ],
    },
    heat: {
      type: 'gradient',
      value: [
        [0, '#000000'],
        [1, '#ffffff'],
      ],
    },
    tint: { type: 'color', value: '#ff0000' },
  });
  await editor.open(graph);

  const curve = page.getByRole('group', { name: 'falloff curve' });
  await page.mouse.dblclick(...(await centerOf(curve)));
  await editor.drag(curve.getByRole('button', { pressed: true }), [30, -20]);
  await editor.choose('falloff key interpolation', 'Smooth');
  const gradient = page.getByRole('group', { name: 'heat gradient' });
  await page.mouse.dblclick(...(await centerOf(gradient)));
  await editor.drag(gradient.getByRole('button', { pressed: true }), [-60, 0]);
  await gradient.getByRole('button', { name: 'Key at 1' }).press('Delete');
  await page.getByRole('button', { name: 'tint', exact: true }).click();
  await editor.drag(page.getByRole('slider', { name: 'Hue' }), [-40, 0]);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('button', { name: 'tint', exact: true })).toHaveCSS(
    'background-color',
    /^rgb\(\d\d?, 255, \d\d?\)/,
  );
  await page.keyboard.press('ControlOrMeta+Z');

  await selectNode(editor, 'future');
  await expect(editor.panel('Inspector')).toContainText('no node type "Teleport"');
  await selectNode(editor, 'place');
  await expect(editor.panel('Inspector')).toContainText('must be a whole number');
  const saved = await editor.save();
  const { falloff, heat, tint } = saved.parameters;
  expect(falloff.value).toEqual([
    [0, 0],
    [expect.closeTo(0.6, 1), expect.closeTo(0.77, 1), 'smooth'],
    [1, 1],
  ]);
  expect(heat.value).toEqual([
    [0, '#000000'],
    [expect.closeTo(0.3, 1), expect.stringMatching(/^#(7f|80){3}$/)],
  ]);
  expect(tint.value).toBe('#ff0000');
  expect(saved.sets[0].nodes).toEqual(graph.sets[0].nodes);
});
