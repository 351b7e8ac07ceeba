import { centerOf, expect, test } from './fixtures.ts';
import { paramsOf, sample } from './sample.ts';

test('it plays, loops, steps and scrubs, and keeps the picture while it simulates again', async ({
  page,
  editor,
}) => {
  await editor.open(sample());
  const frame = page.getByLabel('Current frame');
  await editor.type('Last frame', 20, editor.panel('Timeline'));
  await page.getByRole('button', { name: 'Loop' }).click();
  await page.keyboard.press('Space');
  await expect(editor.statusBar).toHaveAttribute('data-frame', '20');
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toBeVisible();
  await expect(page.getByRole('img', { name: 'Cached frames: 1 to 20' })).toBeVisible();

  await page.getByRole('button', { name: 'Loop' }).click();
  await page.keyboard.press('ArrowLeft');
  await expect(frame).toHaveValue('19');
  await page.keyboard.press('Space');
  await expect(frame).toHaveValue(/^\d$/);
  await editor.drag(page.locator('.ruler'), page.locator('.ruler-tick', { hasText: /^16$/ }));
  await expect(editor.statusBar).toHaveAttribute('data-frame', '16');

  const before = await editor.particles();
  const shown = await editor.statusBar.evaluateHandle((bar) => {
    const frames = [];
    new MutationObserver(() => frames.push(bar.dataset.frame)).observe(bar, {
      attributeFilter: ['data-frame'],
    });
    return frames;
  });
  await editor.type('speed', 4);
  await expect.poll(() => editor.particles()).toBeGreaterThan(1.5 * before);
  expect(await shown.jsonValue()).toEqual([]);
});

test('keys are dragged, boxed, interpolated and shaped in the curve editor', async ({ page, editor }) => {
  await editor.open(sample());
  const track = editor.panel('Timeline').getByRole('group', { name: /^tap/ });
  const key = (at) => track.getByRole('button', { name: `Key at ${at}`, exact: true });
  const keys = async () => paramsOf(await editor.save(), 'tap').xGate.keys;
  const [start, y] = await centerOf(key(1));
  const perFrame = ((await centerOf(key(21)))[0] - start) / 20;

  await editor.drag(key(21), [10 * perFrame, 0]);
  await page.keyboard.press('ArrowUp');
  await expect(page.getByLabel('Current frame')).toHaveValue('31');
  await page.keyboard.press('ControlOrMeta+Z');
  await page.mouse.dblclick(start + 10 * perFrame, y);
  await page.mouse.move(start + 5 * perFrame, y);
  await page.mouse.down();
  await page.mouse.move(start + 25 * perFrame, y);
  await page.mouse.up();
  await page.keyboard.press('ControlOrMeta+ArrowRight');
  await key(12).click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Smooth keys' }).click();
  await expect(key(12)).toHaveAttribute('data-interpolation', 'smooth');
  expect(await keys()).toEqual([
    [1, 0],
    [12, 0.25, 'smooth'],
    [22, 0.5, 'smooth'],
  ]);

  await track.getByRole('button', { name: /^tap/ }).dblclick();
  await editor.drag(editor.panel('Curves').getByRole('button', { name: 'Key at 12' }), [0, -40]);
  await key(22).click();
  await key(12).click({ modifiers: ['Shift'] });
  await page.keyboard.press('Delete');
  const shaped = await keys();
  expect(shaped.map(([at]) => at)).toEqual([1, 12]);
  expect(shaped[1][1]).toBeGreaterThan(0.3);
});
