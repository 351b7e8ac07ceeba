// The frame around the panels: the start screen, docking, commands and the scene panel.
import { readdirSync } from 'node:fs';

import { expect, test } from './fixtures.ts';
import { paramsOf, sample } from './sample.ts';

test('a newcomer sees the tap pouring, and later a start screen with a picture of each example', async ({
  page,
  editor,
}) => {
  await editor.start();
  await expect(page).toHaveTitle(/^tap\.drift\.json/);
  await expect.poll(() => editor.particles()).toBeGreaterThan(50);
  await expect(editor.statusBar).toContainText(/No problems.*cached.*thread/s);
  await expect(editor.statusBar).not.toContainText('isolated');

  await page.goto(editor.url);
  const pictures = page.getByRole('dialog', { name: 'Start' }).locator('.start-example img');
  await expect(pictures).toHaveCount(
    readdirSync('examples').filter((name) => name.endsWith('.drift.json')).length,
  );
  await expect
    .poll(() => pictures.evaluateAll((all) => all.every((image) => image.naturalWidth > 0)))
    .toBe(true);
  await page.getByRole('button', { name: /^Turrets/ }).click();
  await expect(page).toHaveTitle(/^turrets\.drift\.json/);
  await expect(page.getByRole('dialog')).toHaveCount(0);
});

test('panels dock and keep their place, and one registry serves menus, keys, the palette and the sheet', async ({
  page,
  editor,
}) => {
  await editor.open(sample());
  const left = async (title) => (await editor.panel(title).boundingBox())?.x;
  await editor.drag(page.getByRole('tab', { name: 'Inspector' }), editor.panel('Scene'));
  await expect.poll(() => left('Inspector')).toBeLessThan(10);
  const bounds = await editor.panel('Viewport').boundingBox();
  let sendScenePanel;
  const isSent = new Promise((resolve) => (sendScenePanel = resolve));
  await page.route('**/ScenePanel-*', (route) => isSent.then(() => route.continue()));
  await page.reload();
  await expect.poll(() => left('Inspector')).toBeLessThan(10);
  await expect.poll(() => editor.panel('Viewport').boundingBox()).toEqual(bounds);

  await page.keyboard.press('ControlOrMeta+K');
  await page.keyboard.insertText('lay reset');
  await page.keyboard.press('Enter');
  await expect.poll(() => left('Inspector')).toBeGreaterThan(1000);

  await page.keyboard.press('?');
  await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText(/Save as….*Shift.?S/);
  await page.keyboard.press('Escape');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.keyboard.press('Alt+1');
  await expect(page.locator('[data-panel=scene]')).toBeFocused();
  sendScenePanel();
  await expect(page.getByRole('tree', { name: 'Groups' })).toBeFocused();
  await editor.menu('Playback', 'Go to end');
  await expect(page.getByLabel('Current frame')).toHaveValue('40');

  await page.getByRole('treeitem', { name: 'water' }).click();
  const unnamed = /- (button|textbox|spinbutton|combobox|checkbox|slider|tree|treeitem|tab)(?! ")\b.*/g;
  expect((await page.locator('body').ariaSnapshot()).match(unnamed)).toBeNull();
});

test('the scene panel adds, renames, moves, hides, bypasses and deletes', async ({ page, editor }) => {
  await editor.open(sample());
  const first = JSON.parse(editor.read());
  const row = (name) => page.getByRole('treeitem', { name, exact: true });
  const name = '<img src=x onerror=alert(1)>';
  const typeName = async (text) => {
    await expect(page.getByLabel(/^Name of the/)).toBeFocused();
    await page.keyboard.insertText(text);
    await page.keyboard.press('Enter');
  };

  await row('water').dblclick();
  await typeName('nozzle');
  await expect(editor.toast('The name "nozzle" is taken')).toBeVisible();
  await page.keyboard.press('F2');
  await typeName(name);
  await page.getByRole('button', { name: 'Add group' }).click();
  await typeName('spray');
  await page.keyboard.press('ControlOrMeta+ArrowRight');
  await page.keyboard.press('h');
  await page.getByRole('button', { name: 'Colour of spray' }).click();
  await editor.type('Hex code', 'f80');
  await page.keyboard.press('Escape');

  await editor.drag(row('fall'), [0, -33]);
  await expect(page.getByRole('tree', { name: 'DynamicSets' }).getByRole('treeitem')).toHaveText([
    'fall',
    'emit',
  ]);
  await editor.drag(row('emit'), row('fall'));
  await editor.seek(5);
  expect(await editor.particles()).toBeGreaterThan(1);
  await page.getByRole('button', { name: 'Bypass fall' }).click();
  await expect.poll(() => editor.particles()).toBe(0);
  await editor.menu('Scene', 'Lights', 'Add sun light');
  await typeName('sun');
  await page.getByRole('button', { name: 'Hide sun' }).click();

  const saved = await editor.save();
  expect(saved.groups[2]).toEqual({
    id: 'spray',
    parent: name,
    color: '#ff8800',
    display: { visible: false },
  });
  expect(saved.sets).toMatchObject([{ id: 'fall', bypass: true, sets: [{ id: 'emit' }] }]);
  expect(paramsOf(saved, 'save').group).toBe(name);
  expect(saved.objects).toEqual([{ id: 'sun', type: 'SunLight', params: { visible: false } }]);
  await expect(editor.panel('Scene').locator('img')).toHaveCount(0);

  await row('nozzle').click();
  await page.keyboard.press('Delete');
  await expect(editor.toast('still named by 2 inputs')).toBeVisible();
  for (let step = 0; step < 13; step++) await page.keyboard.press('ControlOrMeta+Z');
  await expect(page.getByRole('button', { name: 'Undo' })).toBeDisabled();
  expect(await editor.save()).toMatchObject(first);
});
