import { expect, test } from './fixtures.ts';

const COUNT = 1_000_000;

test('the spreadsheet scrolls and sorts a million rows, and follows the group and the frame', async ({
  page,
  editor,
}) => {
  const born = (group, params) => ({
    id: group,
    type: 'PositionBorn',
    params: { group, mode: 'once', ...params },
  });
  await editor.open({
    spindrift: 1,
    groups: [{ id: 'dust', display: { visible: false } }, { id: '<b>few' }],
    sets: [
      {
        id: 'make',
        nodes: [born('dust', { count: COUNT, radius: 2, speed: 0 }), born('<b>few', { count: 3, speed: 3 })],
      },
    ],
  });
  await page.getByRole('tab', { name: 'Spreadsheet' }).click();
  const panel = editor.panel('Spreadsheet');
  const rows = panel.getByRole('rowgroup').getByRole('row');
  const heading = (name) => panel.getByRole('columnheader', { name, exact: true });
  const column = async (name) => {
    const index = (await panel.getByRole('columnheader').allTextContents()).indexOf(name);
    return (await rows.locator(`> :nth-child(${index + 1})`).allTextContents()).map(Number);
  };
  await expect(panel).toContainText('1,000,000 particles at frame 1');
  await expect.poll(async () => (await column('id')).slice(0, 3)).toEqual([0, 1, 2]);
  expect(await rows.count()).toBeLessThan(40);

  await rows.first().click();
  await page.mouse.wheel(0, 220);
  await expect.poll(async () => Math.abs((await column('id'))[0] - 10)).toBeLessThanOrEqual(1);
  await page.keyboard.press('End');
  await expect.poll(async () => (await column('id')).at(-1)).toBe(COUNT - 1);

  // A million points fill a ball of radius 2 to within a few millimetres of both its ends.
  await heading('position.x').click();
  await expect(heading('position.x')).toHaveAttribute('aria-sort', 'ascending');
  const greatest = await column('position.x');
  expect(greatest).toEqual(greatest.toSorted((a, b) => a - b));
  expect(greatest[0]).toBeGreaterThan(1.97);
  await heading('position.x').click();
  await expect(heading('position.x')).toHaveAttribute('aria-sort', 'descending');
  expect(Math.max(...(await column('position.x')))).toBeLessThan(-1.97);

  await page.getByRole('treeitem', { name: '<b>few' }).click();
  await expect(panel.getByRole('table', { name: 'Particles of <b>few' })).toBeVisible();
  await expect(rows).toHaveCount(3);
  const [before] = await column('position.y');
  await editor.seek(6);
  await expect(panel).toContainText('3 particles at frame 6');
  expect((await column('position.y'))[0] - before).toBeCloseTo((3 * 5) / 30, 3);
});
