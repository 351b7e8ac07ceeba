// The docs' commands, and their samples that need files or a page.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

import { VolumeGrid, writeVdb } from '../../app/volume/index.ts';
import { launchOptions } from '../../scripts/browser.js';
import { samplesIn } from '../../scripts/testing/samples.ts';
import { examplePath, expect, ROOT, test } from '../headless/command.ts';
import { test as onPage } from '../viewer/api-page.ts';
import { CORPUS } from './outside.ts';

onPage.use({ launchOptions: launchOptions() });

function smoke() {
  const grid = VolumeGrid.create('float', { name: 'density', voxelSize: 0.1 });
  grid.fill({ min: [-5, -5, -5], max: [5, 5, 5] }, 1);
  return writeVdb([grid]);
}

/** Puts there the files that the docs suppose a reader to have. */
function furnish(folder) {
  mkdirSync(join(folder.path, 'node_modules'));
  symlinkSync(ROOT, join(folder.path, 'node_modules/spindrift'), 'junction');
  symlinkSync(join(ROOT, 'examples'), join(folder.path, 'examples'), 'junction');
  folder.write('scan.spz', readFileSync(join(ROOT, 'examples/assets/toadstools.spz')));
  folder.write('statue.fbx', readFileSync(join(CORPUS, 'public/fbx/phong_cube.fbx')));
  folder.write('splash.0040.bgeo.gz', gzipSync(readFileSync(join(CORPUS, 'public/bgeo/partio_test.bgeo'))));
  folder.write('shot.drift.json', readFileSync(examplePath('tap')));
}

/** With fewer frames and larger voxels. */
function quickened(command) {
  const coarse = command.replace('=0.01', '=0.06');
  return /^run .*glass|^render/.test(coarse) ? `${coarse.replace(/ --frames \S+/, '')} --frames 1-2` : coarse;
}

const runModule = (folder, code) => {
  folder.write('sample.mjs', code);
  return execFileSync(process.execPath, ['sample.mjs'], { cwd: folder.path, encoding: 'utf8' });
};

for (const page of ['README', 'docs/command-line', 'docs/production', 'docs/splats']) {
  test(`the commands in ${page}.md succeed`, ({ folder }) => {
    furnish(folder);
    const commands = samplesIn(`${page}.md`, 'sh')
      .flatMap((block) => block.split('\n'))
      .flatMap((line) => /^(?:npx )?spindrift (.*)/.exec(line)?.[1] ?? [])
      // slurm.spec.ts has a farm to ask.
      .filter((command) => !/^farm (status|cancel)/.test(command))
      .map((command) =>
        command.startsWith('farm') ? `${command.replace('/shared/', '')} --dry-run` : command,
      );
    expect(commands.length).toBeGreaterThan(0);
    for (const command of commands) {
      const { status, stderr } = folder.spindrift(...quickened(command).split(' '));
      expect(status, `${command}\n${stderr}`).toBe(0);
    }
  });
}

test('the script in docs/splats.md makes a mesh', ({ folder }) => {
  furnish(folder);
  const network = `import { matchSemiGlobal as myNetwork } from 'spindrift';`;
  runModule(folder, network + samplesIn('docs/splats.md', 'js')[0].replace('0.01', '0.06'));
  expect(JSON.parse(folder.spindrift('info', 'scan.glb', '--json').stdout).triangles).toBeGreaterThan(1000);
});

test('the script in docs/structure.md gives the objects that stand above it', ({ folder }) => {
  furnish(folder);
  const objects = ['walls', 'roof'].map((id) => ({ id, type: 'Box' }));
  folder.write('house.drift.json', { spindrift: 1, objects });
  const code = `import { collapse, loadGraph } from 'spindrift'; const file = 'house.drift.json';
    ${samplesIn('docs/structure.md', 'js')[0]} console.log(JSON.stringify(graph.objects));`;
  const shown = JSON.parse(`[${samplesIn('docs/structure.md', 'json')[0]}]`);
  expect(JSON.parse(runModule(folder, code))).toEqual(
    expect.arrayContaining(
      shown.map(({ type, params }) =>
        expect.objectContaining({ type, params: expect.objectContaining(params) }),
      ),
    ),
  );
});

onPage('the samples in docs/viewer-api.md run in a page', async ({ page }) => {
  const graph = readFileSync(examplePath('tap'), 'utf8');
  await page.route('**/tap.drift.json', (route) => route.fulfill({ body: graph }));
  await page.route('**/smoke.vdb', (route) => route.fulfill({ body: Buffer.from(smoke()) }));
  const samples = samplesIn('docs/viewer-api.md', 'js').map((code) =>
    code.replace(/import (.*) from (.*);/, 'const $1 = await import($2);'),
  );
  const code = `
    const THREE = await import('three');
    document.querySelector('#frame').id = 'stage';
    const [graph, frame] = [${graph}, frameOf({ position: [0, 0, 0] })];
    const [scene, camera] = [new THREE.Scene(), new THREE.PerspectiveCamera()];
    const [renderer, timer] = [new THREE.WebGLRenderer(), new THREE.Timer()];
    const render = () => renderer.render(scene, camera);
    ${samples.join('\n')}
    renderer.setAnimationLoop(null);
    render();
    return scene.children.length;`;
  expect(await page.evaluate(`(async () => { ${code} })()`)).toBe(3);
});
