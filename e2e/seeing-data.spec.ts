import { expect } from './fixtures.ts';
import { smallGraph, test } from './graph/canvas.ts';

test('rules show their cost, and wires their values', async ({ page, editor, canvas }) => {
  await editor.open(smallGraph());
  await expect(canvas.node('born')).toContainText(/20 births · [\d.]+ ms/);
  await editor.seek(3);
  await expect(canvas.node('each')).toContainText(/20 particles · [\d.]+ ms/);

  const values = page.getByRole('status', { name: 'Wire values' });
  await canvas.moveTo(await canvas.onWire('slow.drag'));
  await expect(values).toContainText('20 values at frame 3');
  const [min, mean, max] = (await values.locator('.probe-range').innerText()).match(/[\d.]+/g).map(Number);
  expect([2, min, mean, max, 3]).toEqual([2, min, mean, max, 3].sort((a, b) => a - b));
  expect(max - min).toBeGreaterThan(0.5);
  await expect(values.getByRole('img', { name: 'Histogram' })).toBeVisible();
  await canvas.moveTo(await canvas.at(0.02, 0.5));
  await expect(values).toHaveCount(0);
});

test('the problems list and the profiler jump to a node, into a black box too', async ({
  page,
  editor,
  canvas,
}) => {
  const graph = smallGraph();
  const nodes = [
    { id: 'pass', type: 'PPass' },
    { id: 'tint', type: 'Color' },
    { id: 'bad', type: 'Size', params: { size: 'large' } },
  ];
  graph.sets.push({ id: 'paint', nodes: [{ id: 'kit', type: 'BlackBox', box: 'kit' }], wires: [] });
  await editor.open({
    ...graph,
    blackBoxes: [{ id: 'kit', nodes, wires: [['pass.particle', 'tint.particle']] }],
  });
  const breadcrumbs = page.getByRole('navigation', { name: 'Breadcrumbs' });

  await page.getByRole('tab', { name: 'Problems' }).click();
  await editor
    .panel('Problems')
    .getByRole('button', { name: /paint › Kit › bad.*must be a number/ })
    .click();
  await expect(breadcrumbs).toHaveText('paintKit');
  await expect(canvas.node('bad')).toHaveAttribute('data-problem', 'error');
  await expect(canvas.node('bad')).toBeInViewport({ ratio: 1 });
  expect(await canvas.selected()).toEqual(['bad']);
  await page.keyboard.press('U');
  await expect(canvas.node('kit')).toContainText('must be a number');

  await page.getByRole('tab', { name: 'Profiler' }).click();
  const rows = editor.panel('Profiler').locator('tbody tr');
  await expect(rows).toHaveText([/main › born20/, /main › each20/, /paint › Kit › pass20[\d.]+ ms/]);
  await editor.panel('Profiler').getByRole('button', { name: 'Time' }).click();
  const times = (await rows.locator('td:nth-of-type(2)').allInnerTexts()).map(parseFloat);
  expect(times).toEqual(times.toSorted((a, b) => b - a));
  await rows.filter({ hasText: 'pass' }).click();
  await expect(breadcrumbs).toHaveText('paintKit');
  await expect.poll(() => canvas.selected()).toEqual(['pass']);
});
