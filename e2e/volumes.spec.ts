import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { hdf5Of, layerOf, rootOf } from '../engine/formats/f3d/testing/write.ts';
import { Editor, expect, test as inEditor } from './fixtures.ts';
import { HEIGHT, test, WIDTH } from './viewer/api-page.ts';
import { expectNear, isRed, screenOf } from './viewer/pixels.ts';

const srgb = (linear) => 255 * (1.055 * linear ** (1 / 2.4) - 0.055);
const isPale = (red, green, blue) => Math.min(red, green, blue) > 110;

/** Writes a fog and a level set, each a ball with a radius of 1 m about `position`. */
function writeBalls(editor, position) {
  const nodes = [
    { id: 'fog', type: 'FieldShape', params: { kind: 'fog', density: 0.001, position, voxelSize: 0.1 } },
    { id: 'solid', type: 'FieldShape', params: { position, voxelSize: 0.1 } },
    ...['fog', 'solid'].map((id) => ({ id: `${id}Out`, type: 'FieldOut', params: { path: `${id}.vdb` } })),
  ];
  const wires = ['fog', 'solid'].map((id) => [`${id}.field`, `${id}Out.field`]);
  editor.write('balls.drift.json', { spindrift: 1, sets: [{ id: 'main', nodes, wires }] });
  editor.cli('run', 'balls.drift.json', '--frames', '1-1', '--out', '.');
}

test('fog veils a mesh by exp(-σL), as far as the mesh and no farther, and glows and mixes as it should', async ({
  page,
}) => {
  const [behind, within, before, glowing, mixed] = await page.evaluate(
    ([x, y]) => {
      const { tree, ...grid } = new spindrift.CubeVolume();
      const look = {
        mode: 'fog',
        grids: '',
        colorGrid: '',
        boxes: 'none',
        fitDensity: false,
        cutoff: 0,
        shadow: 1,
      };
      Object.assign(look, {
        color: [0, 0, 0],
        density: 2,
        glow: 'color',
        emissionColor: [1, 1, 1],
        emissionPeak: 1,
      });
      const redAt = (z, emission, others = []) => {
        const params = { position: [0, 0, z], rotation: [90, 0, 0], color: '#ffffff' };
        const sun = {
          id: 'sun',
          type: 'SunLight',
          params: { rotation: [0, 0, 0], intensity: emission ? 0 : 0.8, shadows: false },
        };
        show({ objects: [{ id: 'wall', type: 'Plane', params }, sun], view: { toneMapping: 'none' } });
        const grids = [{ ...grid, tree: { data: tree } }];
        const exhibit = { kind: 'field', grids, look: { ...look, emissionGrid: 'density', emission } };
        const more = others.map((other, node) => ({ ...exhibit, node, look: { ...look, ...other } }));
        viewer.setFrame({ ...frameOf({ position: [] }), exhibits: [exhibit, ...more] });
        const { data, width } = viewer.capture();
        return { veiled: data[4 * (y * width + x)], clear: data[4 * (y * width + x + 40)] };
      };
      return [
        redAt(-1, 0),
        redAt(0.25, 0),
        redAt(1, 0),
        redAt(-1, 1),
        redAt(-1, 1, [{ emissionGrid: 'density', emission: 1e-6 }]),
      ];
    },
    [WIDTH / 2, HEIGHT / 2],
  );
  const wall = ((behind.clear / 255 + 0.055) / 1.055) ** 2.4;
  expect(wall).toBeGreaterThan(0.7);
  expectNear(behind.veiled, srgb(wall * Math.exp(-2)), 2);
  expectNear(within.veiled, srgb(wall * Math.exp(-2 * 0.25)), 2);
  expect(before.veiled).toBe(before.clear);
  expectNear(glowing.veiled, srgb((1 - Math.exp(-2)) / 2), 2);
  // A dark fog in the same place doubles what the glow must pass through.
  expectNear(mixed.veiled, srgb((1 - Math.exp(-4)) / 4), 4);
});

test("in somebody's own scene, fog takes its lights and depths, and a surface is drawn", async ({ page }) => {
  const found = await page.evaluate(async () => {
    const three = await import('three');
    const renderer = new three.WebGLRenderer();
    renderer.setSize(64, 64);
    const camera = new three.PerspectiveCamera(20, 1, 0.1, 100);
    camera.position.z = 6;
    const pixelOf = (objects, x = 32, environment = null) => {
      const scene = Object.assign(new three.Scene(), { environment }).add(...objects);
      const pixel = new Uint8Array(4);
      renderer.render(scene, camera);
      const gl = renderer.getContext();
      gl.readPixels(x, 32, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
      return [...pixel];
    };
    const sun = new three.DirectionalLight('red', Math.PI / 2);
    sun.position.set(1, 0, 0);
    const wall = new three.Mesh(new three.PlaneGeometry(), new three.MeshBasicMaterial());
    const cube = new spindrift.ParametricVolume(() => 1, 32);
    const fog = (options) =>
      new spindrift.FogVolume(cube, {
        baseColor: 'white',
        densityScale: 20,
        look: { fitDensity: false },
        ...options,
      });
    const sky = new three.DataTexture(new Uint8Array(64 * 32 * 4).fill(128), 64, 32);
    Object.assign(sky, { mapping: three.EquirectangularReflectionMapping, needsUpdate: true });
    const left = new spindrift.ParametricVolume(({ x }) => Number(x < 0), 32);
    const surface = await new Promise((resolve) => {
      const made = new spindrift.VolumeToLevelSet(new spindrift.CloudVolume(), () => resolve(made));
    });
    return {
      unshadowed: pixelOf([fog({ absorbance: 0 }), sun]),
      sides: [22, 42].map((x) => pixelOf([fog(), sun], x)[0]),
      unlit: pixelOf([fog({ lights: spindrift.lights.usePointLights }), sun]),
      halfway: pixelOf([fog({ densityScale: 1 }), wall]),
      environment: pixelOf([fog({ absorbance: 0 })], 32, sky),
      masked: [22, 42].map((x) => pixelOf([fog({ maskGrid: left, absorbance: 0 }), sun], x)[0]),
      tinted: [22, 42].map((x) => pixelOf([fog({ baseColorGrid: left, absorbance: 0 }), sun], x)[0]),
      surface: pixelOf([surface, new three.AmbientLight('white', 2)]),
    };
  });
  expectNear(found.unshadowed[0], srgb(0.5), 2);
  expect(found.unshadowed[1]).toBe(0);
  expect(found.sides[1]).toBeGreaterThan(1.5 * found.sides[0]);
  expect(found.unlit[0]).toBe(0);
  // A canvas blends after its curve.
  expectNear(found.halfway[0], 255 * Math.exp(-0.5), 2);
  expectNear(found.environment[1], srgb(128 / 255), 6);
  for (const [inside, outside] of [found.masked, found.tinted]) {
    expectNear(inside, srgb(0.5), 2);
    expect(outside).toBe(0);
  }
  expect(found.surface[0]).toBeGreaterThan(150);
});

inEditor(
  'a dropped fog is seen lit and framed, wherever it is and however thin',
  async ({ page, editor }) => {
    writeBalls(editor, [300, 40, -200]);
    await editor.open();
    const canvas = editor.panel('Viewport').locator('canvas');
    const bare = '.viewport-furniture { display: none !important }';
    await editor.drop('fog.vdb');
    await expect(editor.toast('Added fog.vdb')).toBeVisible();
    await expect.poll(async () => (await screenOf(canvas, bare)).where(isPale).count).toBeGreaterThan(5000);
    const picture = await screenOf(canvas, bare);
    expectNear(picture.where(isPale).x, picture.width / 2, 30);

    const graph = await editor.save();
    graph.sets[0].nodes.find(({ type }) => type === 'FieldDisplay').params = { color: '#ff0000' };
    editor.write('scene.drift.json', graph);
    await page.reload();
    await expect.poll(async () => (await screenOf(canvas, bare)).where(isRed).count).toBeGreaterThan(5000);
  },
);

test('VDBLoader gives the values of a file from a worker, and names one that is cut', async ({ page }) => {
  const editor = new Editor(page);
  writeBalls(editor, [0, 0, 0]);
  const body = readFileSync(join(editor.folder, 'solid.vdb'));
  editor.dispose();
  await page.route('**/solid.vdb', (route) => route.fulfill({ body }));
  await page.route('**/cut.vdb', (route) => route.fulfill({ body: body.subarray(0, 2000) }));
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  const [values, failure] = await page.evaluate(async () => {
    const { grids } = await spindrift.loadVDB('/solid.vdb');
    const cut = await new spindrift.VDBLoader().loadAsync('/cut.vdb').catch(String);
    return [[0, 0.9, 1.2].map((x) => grids[0].getValue({ x, y: 0, z: 0 })), cut];
  });
  [-0.3, -0.1, 0.2].forEach((distance, index) => expectNear(values[index], distance, 1e-4));
  expect(failure).toContain('/cut.vdb');
  const decoders = requests.flatMap((url) => /decode(-worker)?(?=-)/.exec(url)?.[0] ?? []);
  expect(decoders).toEqual(['decode-worker']);
});

inEditor(
  'a dropped Field3D file is drawn, and is paged under a cap until it changes',
  async ({ page, editor }) => {
    const density = layerOf({ min: [0, 0, 0], max: [47, 47, 47], valueAt: () => [1] });
    editor.write('fog.f3d', await hdf5Of(rootOf({ smoke: { density } })));
    await editor.open();
    await editor.drop('fog.f3d');
    await expect(editor.toast('Added fog.f3d: 110,592 voxels')).toBeVisible();
    await page.locator('.react-flow__pane').click({ position: { x: 5, y: 5 } });
    await page.locator('.react-flow__node', { hasText: 'Field In' }).click({ position: { x: 40, y: 10 } });
    await editor.type('Memory Cap', 0.04);
    await page.getByRole('tab', { name: 'Profiler' }).click();
    await expect(page.getByRole('table', { name: 'Paged files' })).toContainText('216 of 216');
    await expect(page.getByText('is drawn at 1/4 of its resolution')).toBeVisible();
    editor.write('fog.f3d', 'Something else.');
    await editor.type('Memory Cap', 0.05);
    await page.getByRole('tab', { name: 'Problems' }).click();
    await expect(editor.panel('Problems')).toContainText(
      'fog.f3d: grid "density": It changed, or was removed',
    );
  },
);
