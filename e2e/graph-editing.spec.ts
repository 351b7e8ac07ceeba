import { centerOf, Editor, expect } from './fixtures.ts';
import { Canvas, savedWires, smallGraph, test } from './graph/canvas.ts';

const WIRES = ['dice.value>slow.drag', 'each.particle>fall.particle', 'fall.particle>slow.particle'];
const layoutOf = (graph) => graph.layout.sets.main;

test('an empty graph says what to do, and the search adds nodes', async ({ page, editor, canvas }) => {
  await editor.open({ spindrift: 1 });
  await canvas.maximize();
  await expect(canvas.surface).toContainText('Press Tab or right-click to add a node');

  const place = await canvas.at(0.2, 0.2);
  await page.mouse.move(...place);
  await page.keyboard.press('Tab');
  await expect(canvas.choice('Position Born')).toContainText('Gives birth to particles');
  await canvas.pick('psbrn', 'Position Born');
  const { x, y } = await canvas.node('positionBorn').boundingBox();
  expect(Math.hypot(x - place[0], y - place[1])).toBeLessThan(2);
  await expect(canvas.surface).not.toContainText('Press Tab');

  await page.mouse.click(...(await canvas.at(0.6, 0.2)), { button: 'right' });
  await canvas.pick('gravity', 'Force');
  await expect(canvas.input('force.particle')).toHaveCSS('background-color', 'rgb(242, 204, 77)');
  await expect(canvas.node('force')).toContainText('Particle needs a wire');
  await expect(canvas.node('force').locator('[data-side=inputs]')).toHaveCount(1);

  await canvas.node('force').getByRole('button', { name: 'Show or hide ports' }).click();
  await canvas.choices.filter({ hasText: 'Acceleration' }).click();
  await page.keyboard.press('Escape');
  await expect(canvas.input('force.acceleration')).toHaveCSS('background-color', 'rgb(157, 140, 255)');

  await canvas.drag(canvas.output('positionBorn.birthParticle'), await canvas.at(0.4, 0.6));
  await expect(canvas.choice('Reroute dot')).toHaveCount(1);
  await expect(canvas.choice('Drag')).toHaveCount(1);
  for (const unfit of ['Math', 'PPass', 'Time']) await expect(canvas.choice(unfit)).toHaveCount(0);
  await canvas.pick('Color');
  await canvas.drag(canvas.input('force.particle'), canvas.output('color.particle'));
  await expect(canvas.node('force')).not.toContainText('needs a wire');
  expect(await savedWires(editor)).toEqual([
    'color.particle>force.particle',
    'positionBorn.birthParticle>color.particle',
  ]);
});

test('wires are refused with a reason, moved, cut, rerouted and given nodes', async ({
  page,
  editor,
  canvas,
}) => {
  await editor.open(smallGraph());
  await canvas.maximize();

  await canvas.grab(canvas.output('each.particle'));
  await canvas.moveTo(canvas.input('slow.drag'));
  await expect(canvas.surface).toContainText('Type mismatch');
  await page.mouse.up();
  await expect(editor.toast('gives type particle')).toBeVisible();
  await canvas.drag(canvas.output('slow.particle'), canvas.input('fall.particle'));
  await expect(editor.toast('form a cycle')).toBeVisible();
  await canvas.grab(canvas.output('each.particle'));
  await canvas.moveTo(canvas.input('slow.particle'));
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await expect(page).not.toHaveTitle(/^•/);

  await test.step('a node dropped on a wire goes into it', async () => {
    await canvas.drag(canvas.header('sum'), await canvas.onWire('slow.drag'));
    expect(await savedWires(editor)).toEqual(['dice.value>sum.a', ...WIRES.slice(1), 'sum.value>slow.drag']);
    const [sum, slow] = [await canvas.node('sum').boundingBox(), await canvas.node('slow').boundingBox()];
    expect(sum.x + sum.width).toBeLessThan(slow.x);
    await page.keyboard.press('ControlOrMeta+Z');
    expect(await savedWires(editor)).toEqual(WIRES);
  });

  await test.step('a wire pulled out of its input reaches a hidden port, though it is selected', async () => {
    await page.mouse.click(...(await canvas.onWire('slow.drag')));
    await canvas.grab(canvas.input('slow.drag'));
    await canvas.moveTo(canvas.header('born'));
    await canvas.moveTo(canvas.input('born.speed'));
    await page.mouse.up();
    expect(await savedWires(editor)).toEqual(['dice.value>born.speed', ...WIRES.slice(1)]);
    await canvas.drag(canvas.input('born.speed'), await canvas.at(0.1, 0.9));
    await expect(canvas.wires).toHaveCount(2);
    await expect(canvas.input('born.speed')).toHaveCount(0);
  });

  await test.step('a dot is added, dragged, and taken out again', async () => {
    await page.mouse.dblclick(...(await canvas.onWire('slow.particle')));
    const [x, y] = await centerOf(canvas.node('reroute'));
    await canvas.drag([x, y], [x, y - 60]);
    expect((await centerOf(canvas.node('reroute')))[1]).toBeLessThan(y - 30);
    expect(await savedWires(editor)).toContain('reroute.out>slow.particle');
    await page.keyboard.press('Delete');
    expect(await savedWires(editor)).toEqual(WIRES.slice(1));
  });

  await test.step('a stroke cuts the wires that it crosses', async () => {
    const [x, y] = await canvas.onWire('fall.particle');
    await page.keyboard.down('Control');
    await canvas.drag([x - 5, y - 50], [x + 5, y + 50]);
    await page.keyboard.up('Control');
    expect(await savedWires(editor)).toEqual(WIRES.slice(2));
    await page.mouse.click(...(await canvas.onWire('slow.particle')));
    await page.keyboard.press('Delete');
    await expect(canvas.wires).toHaveCount(0);
  });
});

test('nodes are selected, moved, duplicated, bypassed and renamed', async ({ page, editor, canvas }) => {
  await editor.open(smallGraph());
  await canvas.maximize();
  await expect(canvas.node('born')).toContainText(/sparks.*Once.*Count 20/);

  const { x, y } = await canvas.node('fall').boundingBox();
  await canvas.drag([x - 30, y - 30], canvas.node('dice'));
  expect(await canvas.selected()).toEqual(['fall', 'dice']);
  await canvas.grab(canvas.header('fall'));
  for (const step of [5, 20, 45]) await page.mouse.move(x + 30, y + step + 14);
  await page.mouse.up();
  const { fall, dice } = layoutOf(await editor.save()).nodes;
  expect(fall[1]).toBeGreaterThan(20);
  expect([dice[0] - fall[0], dice[1] - fall[1]]).toEqual([0, 200]);
  await page.keyboard.press('ControlOrMeta+Z');
  expect(layoutOf(await editor.save())).toEqual(layoutOf(smallGraph()));

  await canvas.surface.click({ position: { x: 20, y: 20 } });
  await canvas.select('slow', 'dice');
  await page.keyboard.press('ControlOrMeta+D');
  expect(await canvas.selected()).toEqual(['dice2', 'slow2']);
  expect(await savedWires(editor)).toEqual(
    [...WIRES, 'dice2.value>slow2.drag', 'fall.particle>slow2.particle'].sort(),
  );
  await expect(canvas.node('slow2').locator('.card-order')).toHaveText('5');
  await page.keyboard.press('Alt+ArrowUp');
  await expect(canvas.node('slow2').locator('.card-order')).toHaveText('4');
  await page.keyboard.press('Delete');
  await expect(canvas.wires).toHaveCount(3);

  await page.keyboard.press('F');
  await canvas.header('born').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Bypass' }).click();
  await expect.poll(() => editor.particles()).toBe(0);
  await page.keyboard.press('B');
  await expect.poll(() => editor.particles()).toBe(20);

  const name = '<img src=x onerror=alert(1)>';
  await canvas.header('born').dblclick();
  await canvas.name(name);
  await expect(canvas.header('born')).toHaveText(name);
  expect((await editor.save()).sets[0].nodes[0]).toMatchObject({ id: 'born', label: name });
});

test('notes, frames, the minimap, arranging and finding', async ({ page, editor, canvas }) => {
  const { layout, ...graph } = smallGraph();
  graph.sets.push({
    id: 'later',
    nodes: [
      { id: 'say "é"', type: 'Time' },
      { id: 'far', type: 'Math' },
    ],
    wires: [],
  });
  await editor.open(graph);
  await canvas.maximize();
  await canvas.select('fall', 'each');
  await expect(page).not.toHaveTitle(/^•/);

  const before = await canvas.node('slow').boundingBox();
  await page.keyboard.press('Shift+F');
  await canvas.name('Gravity');
  expect(await canvas.node('slow').boundingBox()).toEqual(before);
  const frame = canvas.surface.getByRole('group', { name: 'Frame: Gravity' });
  const start = layoutOf(await editor.save()).nodes;
  await editor.drag(frame.locator('header'), [0, -160]);
  await frame.locator('header').click({ button: 'right' });
  await page.getByRole('menuitem', { name: 'Colour' }).click();
  await page.getByRole('menuitem', { name: 'Green' }).click();
  await expect(page).toHaveTitle(/^•/);

  await page.mouse.move(...(await canvas.at(0.1, 0.75)));
  await page.keyboard.press('N');
  await canvas.name('<b>Slow</b> them');
  const note = canvas.surface.getByRole('group', { name: 'Note' });
  await expect(note).toHaveText('<b>Slow</b> them');
  await editor.drag(note.locator('.handle.bottom.right'), [60, 40]);
  const moved = layoutOf(await editor.save());
  expect(moved.nodes.fall[1]).toBeLessThan(start.fall[1] - 100);
  expect(moved.nodes.slow).toEqual(start.slow);
  expect(moved.frames[0].color).toBe('#5fbf8a');
  expect(moved.notes.note[2]).toBeGreaterThan(350);
  await note.dblclick();
  await canvas.name('A long note scrolls. '.repeat(60));
  await page.mouse.move(...(await canvas.at(0.9, 0.1)));
  await note.hover();
  await page.mouse.wheel(0, 60);
  await expect.poll(() => note.locator('p').evaluate((text) => text.scrollTop)).toBeGreaterThan(0);

  await editor.drag(canvas.header('slow'), [-400, 250]);
  await page.keyboard.press('Escape');
  await page.keyboard.press('L');
  const { nodes } = layoutOf(await editor.save());
  expect([nodes.each[0] < nodes.fall[0], nodes.fall[0] < nodes.slow[0]]).toEqual([true, true]);

  await page.getByRole('button', { name: 'Minimap' }).click();
  const minimap = canvas.surface.getByRole('img', { name: 'Minimap' });
  await expect(minimap.locator('rect')).toHaveCount(8);
  const { x } = await canvas.node('slow').boundingBox();
  await editor.drag(minimap, [30, 0]);
  expect((await canvas.node('slow').boundingBox()).x).toBeLessThan(x - 50);

  await page.keyboard.press('ControlOrMeta+F');
  await canvas.pick('say');
  await expect(page.getByRole('navigation', { name: 'Breadcrumbs' })).toHaveText('later');
  expect(await canvas.selected()).toEqual(['say "é"']);
  await canvas.drag(canvas.output('say "é".seconds'), canvas.header('far'));
  await expect(canvas.wires).toHaveCount(1);
});

test('a copy carries what it needs to another tab, missing nodes too', async ({
  page,
  context,
  editor,
  canvas,
}) => {
  const graph = { ...smallGraph(), parameters: { grip: { type: 'scalar', value: 2 } } };
  const unknown = {
    id: 'swirl',
    type: 'Whirligig',
    params: { strength: { parameter: 'grip' }, odd: [{ a: 1 }] },
  };
  graph.sets[0].nodes.push(unknown);
  graph.sets[0].wires.push(['each.particle', 'swirl.victim']);
  await editor.open(graph);
  await canvas.maximize();
  await expect(canvas.node('swirl')).toContainText('Missing: Whirligig');
  await expect(canvas.input('swirl.victim')).toBeVisible();
  await canvas.select('each', 'swirl');
  await page.keyboard.press('ControlOrMeta+X');
  await expect(canvas.node('swirl')).toHaveCount(0);

  // Another server is another origin, so only the system's clipboard joins the two.
  const other = new Editor(await context.newPage());
  try {
    await other.open({ spindrift: 1 });
    await new Canvas(other.page).surface.click({ position: { x: 30, y: 30 } });
    await other.page.keyboard.press('ControlOrMeta+V');
    await expect(new Canvas(other.page).wires).toHaveCount(1);
    const { groups, parameters, sets } = await other.save();
    expect({ groups, parameters }).toEqual({ groups: graph.groups, parameters: graph.parameters });
    expect(sets[0].nodes).toEqual([graph.sets[0].nodes[1], unknown]);
    await other.page.close();
  } finally {
    other.dispose();
  }
});

test('a rule is built by keyboard alone', async ({ page, editor, canvas }) => {
  await editor.open(smallGraph());
  await canvas.maximize();
  await page.mouse.move(0, 0);
  await canvas.surface.focus();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press('[', '[');
  await expect(editor.panel('Graph').locator('[aria-live=polite]')).toHaveText(/1 item selected. slow, Drag/);
  await press('Tab');
  await canvas.pick('Collide');
  await press('W');
  await canvas.pick('Particle inputs', /^Particle.*Inputs/);
  await canvas.pick('slow');
  await expect(
    canvas.surface.getByRole('img', { name: 'Wire from slow (Particle) to Collide (Particle)' }),
  ).toHaveCount(1);
  await press('Shift+W');
  await canvas.pick('slow');
  await expect(page.getByRole('status', { name: 'Wire values' })).toContainText('20 particles');
  await press('Tab');
  await canvas.pick('Size');
  await press('F2');
  await canvas.name('shrink');
  await press('ControlOrMeta+ArrowDown', 'Shift+Tab');
  await expect(canvas.surface).not.toBeFocused();
  expect(await savedWires(editor)).toEqual([
    ...WIRES,
    'size.particle>collide.particle',
    'slow.particle>size.particle',
  ]);
});
