// The heart of the examples `crumble`, `smoke-trails` and `dyed-liquid`, each built from nothing with the mouse.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { loadFile } from '../../dist/index.js';
import { readVdb } from '../../dist/volume.js';
import { launchOptions } from '../../scripts/browser.js';
import { expect, FILE } from '../fixtures.ts';
import { Artist } from '../graph/artist.ts';
import { test as base } from '../graph/canvas.ts';

const test = base.extend<{ artist: Artist }>({
  async artist({ editor, canvas }, use) {
    for (const name of ['statue.ply', 'dye.vdb'])
      editor.write(name, readFileSync(new URL(`../../examples/assets/${name}`, import.meta.url)));
    await editor.open();
    await use(new Artist(editor, canvas));
  },
});
test.use({ launchOptions: launchOptions(), viewport: { width: 1700, height: 1200 }, actionTimeout: 15_000 });

/** Sees a frame in the editor, saves, and has the command line write that frame. */
async function finish(editor, frame) {
  await editor.type('Current frame', frame);
  await expect(editor.statusBar).toHaveAttribute('data-frame', String(frame), { timeout: 60_000 });
  await expect(editor.statusBar).toContainText('No problems');
  await editor.menu('File', 'Save');
  await expect(editor.page).not.toHaveTitle(/^•/);
  const { frames } = JSON.parse(editor.cli('run', FILE, '--frames', String(frame), '--out', '.', '--json'));
  return join(editor.folder, frames[0].files[0]);
}

test('a statue crumbles into sand', async ({ artist, editor }) => {
  await artist.import('statue.ply');
  await artist.add('Obj To Particle');
  await artist.chooseFromMenu('Objects', 'statue');
  await artist.tick('Replace');
  await artist.add('Volume Fracture', { from: 'objToParticle.birthParticle' });
  await artist.add('PPass');
  await artist.add('Particle Age', { from: 'pPass.particle' });
  await artist.type({ Age: 0.6, Variation: 1 });
  await artist.add('Shape Born', { from: 'particleAge.particle' });
  await editor.choose('Group', 'New group');
  await artist.add('Sand Solver');
  await editor.choose('Group', 'group');
  await artist.add('Particle Out');

  const { particles } = await loadFile(await finish(editor, 90));
  const [, heights] = particles.channels.find(({ name }) => name === 'position').columns;
  // The statue is 2.4 m tall, and holds 1.2 m³. A cone of that at 32° is 0.77 m tall.
  expect(particles.count * 0.03 ** 3).toBeCloseTo(1.2, 0);
  expect(Math.max(...heights)).toBeGreaterThan(0.55);
  expect(Math.max(...heights)).toBeLessThan(0.85);
});

test('the chunks of a rock trail smoke', async ({ artist, editor }) => {
  await artist.add('Obj To Particle');
  await artist.chooseFromMenu('Objects', 'New sphere');
  await artist.tick('Replace');
  await artist.add('Volume Fracture', { from: 'objToParticle.birthParticle' });
  await artist.type({ 'Max Chunks': 6 });
  await artist.add('Attractor', { from: 'volumeFracture.birthParticle' });
  await artist.type({ Strength: -200, 'Position Y': -0.5 });
  await artist.add('Shape Collision');
  await artist.add('Smoke Solver');
  await artist.tick('From Particles');
  await artist.type({ 'Voxel Size': 0.12, Inherit: 0 });
  await artist.add('Field Display', { from: 'smokeSolver.field' });
  await expect(editor.panel('Inspector').getByLabel('Emission Grid', { exact: true })).toHaveValue('flame');
  await artist.add('Field Out', { from: 'smokeSolver.field' });

  const [density] = readVdb(readFileSync(await finish(editor, 12)), { grids: 'density' }).grids;
  const { min, max } = density.activeBox();
  expect(density.sampler('linear').at([0, 0.3, 0])).toBeGreaterThan(0.05);
  expect(0.12 * (max[0] - min[0])).toBeGreaterThan(3);
});

test('a liquid takes its colours from a .vdb', async ({ artist, editor }) => {
  await artist.add('Raster Born');
  await artist.chooseFromMenu('Object', 'New box');
  await artist.add('Liquid Solver');
  await artist.import('dye.vdb');
  await artist.add('PPass');
  await artist.add('Color', { from: 'pPass.particle' });
  await artist.add('Field Sample', { from: 'fieldIn.field' });
  await artist.chooseFromMenu('Choose Grid', 'Cd');
  await artist.wire('fieldSample.vector', 'color.color');
  await artist.add('Field Sample', { from: 'fieldIn.field' });
  await artist.wire('fieldSample2.value', 'color.amount');
  await artist.add('Particles To Surface');
  await artist.chooseFromMenu('Choose Channels', 'color');
  await artist.type({ Radius: 0.05 });
  await artist.add('Field To Mesh', { from: 'particlesToSurface.field' });
  await artist.chooseFromMenu('Choose Colour Grid', 'color');
  await artist.add('Mesh Out', { from: 'fieldToMesh.mesh' });

  const { mesh } = await loadFile(await finish(editor, 12));
  const colors = Array.from({ length: mesh.colors.length / 3 }, (_, at) =>
    mesh.colors.subarray(3 * at, 3 * at + 3),
  );
  expect(colors.some(([red, green, blue]) => red > 0.8 && green < 0.3 && blue < 0.5)).toBe(true);
  expect(colors.some(([red, green, blue]) => red > 0.5 && green < 0.3 && blue > 0.8)).toBe(true);
});
