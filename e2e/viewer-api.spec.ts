import { expect } from '@playwright/test';

import { draw, HEIGHT, PIXELS_PER_METRE as METRE, test, WIDTH } from './viewer/api-page.ts';
import { expectNear, isBlue, isGreen, isRed, screenOf } from './viewer/pixels.ts';

const [X, Y] = [WIDTH / 2, HEIGHT / 2];
const isLit = (red, green, blue) => red + green + blue > 30;
const ball = { position: [0, 0, 0], size: [1] };

function noise(width, height) {
  const data = Array.from({ length: width * height * 4 }, (_, at) =>
    at % 4 === 3 ? 255 : (at * at * 7 + at) % 251,
  );
  return { width, height, data };
}

function differences(picture, { data }) {
  return data.filter((byte, at) => picture.data[at] !== byte).length;
}

for (const deviceScaleFactor of [1, 1.5]) {
  test.describe(`with ${deviceScaleFactor} pixels to the CSS pixel`, () => {
    test.use({ deviceScaleFactor });

    test('the viewer reports its size, and an overlay and a backplate of that size are exact', async ({
      page,
    }) => {
      const canvas = page.locator('canvas');
      const sizeOf = (width, height) => ({
        width: width * deviceScaleFactor,
        height: height * deviceScaleFactor,
        pixelRatio: deviceScaleFactor,
      });
      expect(await page.evaluate(() => viewer.size)).toEqual(sizeOf(WIDTH, HEIGHT));
      const size = await page.evaluate(() => {
        frame.style.cssText = 'width: 122px; height: 86px';
        return new Promise((resolve) =>
          viewer.addEventListener('resize', ({ width, height, pixelRatio }) =>
            resolve({ width, height, pixelRatio }),
          ),
        );
      });
      expect(size).toEqual(sizeOf(122, 86));

      const image = noise(size.width, size.height);
      await page.evaluate(
        ([given, channels]) => {
          window.image = { ...given, data: Uint8Array.from(given.data) };
          show({ channels, view: { exposure: 1, grid: true } });
          viewer.setOverlay(window.image);
        },
        [image, ball],
      );
      expect(differences(await screenOf(canvas), image)).toBe(0);

      await page.evaluate((channels) => {
        show({ channels, view: { exposure: 1 } });
        viewer.setOverlay(undefined);
        viewer.setBackplate(window.image);
      }, ball);
      const plated = await screenOf(canvas);
      expect(isRed(...plated.at(size.width / 2, size.height / 2))).toBe(true);
      const ballArea = Math.PI * (size.height / 8) ** 2;
      expectNear(differences(plated, image) / 3 / ballArea, 1.05, 0.15);
    });
  });
}

test('each display mode draws particles at their true place, size and turn', async ({ page }) => {
  await test.step('points', async () => {
    const spot = (await draw(page, { channels: { position: [1, 0.5, 0], size: [2] } })).where(isLit);
    expect([spot.x, spot.y]).toEqual([X + METRE, Y - METRE / 2]);
    expectNear(spot.count / (Math.PI * METRE ** 2), 1, 0.04);
    const peeping = await draw(page, { channels: { position: [3.5, 0, 0], size: [2] } });
    expectNear(peeping.where(isLit).width, METRE / 2, 1);
    const camera = { position: [0, 0, 4], target: [0, 0, 0], fieldOfView: 90 };
    expectNear((await draw(page, { channels: ball, view: { camera } })).where(isLit).width, METRE / 2, 2);
  });

  await test.step('shapes where particles have one, and points where not', async () => {
    const quarterAboutY = [0, Math.SQRT1_2, 0, Math.SQRT1_2];
    const channels = {
      position: [-2, 0, 0, 0, 0, 0, 2, 0, 0],
      size: [1, 1, 1],
      color: [0, 0, 1, 1, 0, 0, 0, 1, 0],
      shape: [2, 0, 1],
      alignment: [...quarterAboutY, 0, 0, 0, 1, 0, 0, 0, 1],
      scale: [1, 1, 1, 1, 1, 1, -1, 3, 1],
    };
    const picture = await draw(page, { channels, display: { finish: 'glowing' } });
    expectNear(picture.where(isBlue).count / METRE ** 2, 1 / 2, 0.05);
    expectNear(picture.where(isRed).count / METRE ** 2, Math.PI / 4, 0.05);
    expect(picture.where(isGreen)).toMatchObject({ x: X + 2 * METRE, width: METRE, count: 3 * METRE ** 2 });
    // The cone points along +X, so its base is on the left.
    expect(isBlue(...picture.at(X - 2.4 * METRE, Y - 0.35 * METRE))).toBe(true);
    expect(picture.at(X - 1.6 * METRE, Y - 0.35 * METRE)).toEqual([0, 0, 0]);
    expect((await draw(page, { channels: ball, display: { mode: 'shapes' } })).where(isLit).count).toBe(
      METRE ** 2,
    );
  });

  await test.step('drops and streaks reach back by the shutter, but not past their birth', async () => {
    const channels = { position: [1, 0, 0], size: [0.25], velocity: [20, 0, 0] };
    for (const mode of ['drops', 'streaks']) {
      const display = { mode, shutter: 0.1, brightness: 50 };
      expectNear((await draw(page, { channels, display })).where(isLit).left, X - METRE, 5);
      const young = { ...channels, birthTime: [0.95] };
      expectNear((await draw(page, { channels: young, display })).where(isLit).left, X, 5);
    }
  });

  await test.step('sprites add their light', async () => {
    const channels = { position: [-1, 0, 0, 1, 0, 0, 1, 0, 0.1], size: [1, 1, 1] };
    const picture = await draw(page, {
      channels,
      display: { mode: 'sprites', brightness: 0.2 },
      view: { toneMapping: 'none' },
    });
    const linear = (x) => ((picture.at(x, Y)[0] / 255 + 0.055) / 1.055) ** 2.4;
    expectNear(linear(X + METRE) / linear(X - METRE), 2, 0.05);
  });

  await test.step('axes', async () => {
    const channels = { ...ball, alignment: [0, 0, Math.SQRT1_2, Math.SQRT1_2] };
    const picture = await draw(page, { channels, display: { mode: 'axes' } });
    expectNear(picture.where(isRed).top, Y - METRE, 2);
    expectNear(picture.where(isGreen).left, X - METRE, 2);
  });

  await test.step('hidden groups, and particles that are nowhere', async () => {
    expect((await draw(page, { channels: ball, display: { visible: false } })).where(isLit).count).toBe(0);
    const lost = { position: [NaN, 0, 0, Infinity, 0, 0, 0, 0, 0], size: [1, 1, 0] };
    expect((await draw(page, { channels: lost })).where(isLit).count).toBe(0);
  });

  await test.step('what cannot be drawn as asked is said', async () => {
    const channels = { position: Array(3 * 20_000).fill(99) };
    await draw(page, {
      channels,
      display: { mode: 'shapes', shape: 'torus', colorBy: 'cold' },
      view: { lookThrough: 'eye' },
    });
    expect(await page.evaluate(() => viewer.notices)).toEqual([
      expect.stringContaining('"dots" has more shapes than this device can draw'),
      expect.stringContaining('"eye", but there is no such camera'),
    ]);
    expect(await page.evaluate(() => viewer.legends[0])).not.toHaveProperty('range');
  });

  await test.step('a ramp over any channel', async () => {
    const channels = { position: [-1, 0, 0, 0, 0, 0, 1, 0, 0], size: [1, 1, 1], heat: [30, 10, 20] };
    const gradient = ['#0000ff', '#00ff00', '#ff0000'].map((color, index) => [index / 2, color]);
    const places = (picture) =>
      [isRed, isBlue, isGreen].map((color) => Math.round((picture.where(color).x - X) / METRE) + 0);
    expect(places(await draw(page, { channels, display: { colorBy: 'heat', gradient } }))).toEqual([
      -1, 0, 1,
    ]);
    expect(await page.evaluate(() => viewer.legends)).toMatchObject([{ measure: 'heat', range: [10, 30] }]);
    const reversed = { colorBy: 'heat', gradient, range: [30, 10] };
    expect(places(await draw(page, { channels, display: reversed }))).toEqual([0, -1, 1]);
  });
});

test('lights, shadows, exposure and bloom', async ({ page }) => {
  const wall = {
    id: 'wall',
    type: 'Plane',
    params: { position: [0, 0, -1], rotation: [90, 0, 0], width: 9, color: '#808080' },
  };
  const sun = (rotation) => ({ id: 'sun', type: 'SunLight', params: { rotation } });
  const view = { toneMapping: 'none' };

  // A wall shows its own 128, and a little sheen.
  const grey = async (scene) => (await draw(page, { view, ...scene })).at(X, Y)[1];
  expectNear(await grey({ objects: [wall, sun([0, 0, 0])] }), 131, 3);
  expectNear(await grey({ objects: [wall, sun([0, 60, 0])], view: { ...view, exposure: 1 } }), 131, 3);
  const bulb = { id: 'bulb', type: 'PointLight', params: { position: [0, 0, 1], intensity: 4 } };
  expectNear(await grey({ objects: [wall, bulb] }), 131, 3);

  // From 45 degrees, what is a metre before the wall shades it a metre to the side.
  const lamps = [sun([0, 45, 0]), { ...bulb, params: { position: [1, 0, 1], intensity: 5, shadows: true } }];
  for (const [lamp, mode] of [
    [lamps[0], 'points'],
    [lamps[0], 'shapes'],
    [lamps[1], 'points'],
  ]) {
    const scene = { channels: ball, objects: [wall, lamp], view };
    const shaded = await draw(page, { ...scene, display: { mode, finish: 'matte' } });
    expect(shaded.at(X - METRE, Y)[1]).toBeLessThan(10);
    expect(shaded.at(X + METRE, Y)[1]).toBeGreaterThan(80);
    expect(isRed(...shaded.at(X + 0.2 * METRE, Y))).toBe(true);
    const unshaded = await draw(page, { ...scene, display: { mode, shadows: false } });
    expect(unshaded.at(X - METRE, Y)[1]).toBeGreaterThan(80);
  }

  const spark = {
    channels: { position: [0, 0, 0], size: [0.2] },
    display: { mode: 'sprites', brightness: 30 },
  };
  const plain = await draw(page, spark);
  expect(plain.at(X + 16, Y)).toEqual([0, 0, 0]);
  expect(plain.at(X, Y)[1], 'so bright a red burns out towards white').toBeGreaterThan(150);
  expect(isRed(...(await draw(page, { ...spark, view: { bloom: 1 } })).at(X + 16, Y))).toBe(true);
});

test('it draws only after a change, comes back from a lost context, and frees what it took', async ({
  page,
}) => {
  const canvas = page.locator('canvas');
  const guides = [{ set: 'a', node: 'b', style: 'outline', lines: [-2, 1, 0, 2, 1, 0] }];
  const objects = [
    { id: 'sun', type: 'SunLight' },
    { id: 'box', type: 'Box', params: { position: [2, 0, 0] } },
  ];
  await page.evaluate((scene) => show(scene), { channels: ball, guides, objects, view: { bloom: 0.5 } });
  const before = await screenOf(canvas);
  expect(before.at(X - METRE, Y - METRE)[2]).toBeGreaterThan(150);
  const idleDraws = await page.evaluate(async () => {
    let draws = 0;
    viewer.addEventListener('draw', () => draws++);
    for (let tick = 0; tick < 10; tick++) await new Promise(requestAnimationFrame);
    return draws;
  });
  expect(idleDraws).toBe(0);

  await page.evaluate(async () => {
    const losing = viewer.canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    const next = (type) => new Promise((resolve) => viewer.addEventListener(type, resolve));
    losing.loseContext();
    await next('contextlost');
    await new Promise(requestAnimationFrame);
    losing.restoreContext();
    await next('contextrestored');
  });
  expect(differences(await screenOf(canvas), before)).toBe(0);

  const alive = await page.evaluate(() => {
    const gl = viewer.canvas.getContext('webgl2');
    const made = new Set();
    for (const kind of ['Texture', 'Buffer', 'VertexArray']) {
      const [create, remove] = [gl[`create${kind}`], gl[`delete${kind}`]];
      gl[`create${kind}`] = () => [...made.add(create.call(gl))].at(-1);
      gl[`delete${kind}`] = (thing) => void (made.delete(thing), remove.call(gl, thing));
    }
    return [1, 2, 3].map((round) => {
      const channels = { position: new Float32Array(3 * 5000 * round).fill(99) };
      show({ channels, objects: [{ id: `ball${round}`, type: 'Sphere' }] });
      viewer.capture();
      show({});
      viewer.setFrame(undefined);
      viewer.capture();
      return made.size;
    });
  });
  expect(alive).toEqual([alive[0], alive[0], alive[0]]);

  const refusal = page.evaluate(() => viewer.setOverlay({ width: 2, height: 2, data: new Uint8Array(3) }));
  await expect(refusal).rejects.toThrow('needs 16 bytes, but it has 3');
  await page.evaluate(() => viewer.dispose());
  await expect(canvas).toHaveCount(0);
});

test("a ParticleView draws in somebody else's scene, with its lights and transform", async ({ page }) => {
  const [middle, side] = await page.evaluate(async (channels) => {
    const three = await import('three');
    const renderer = new three.WebGLRenderer();
    renderer.setSize(64, 64);
    const particles = new spindrift.ParticleView();
    particles.update(frameOf(channels));
    particles.position.set(1, 0, -3);
    const scene = new three.Scene().add(particles, new three.AmbientLight(0xffffff, 2));
    renderer.render(scene, new three.OrthographicCamera(-2, 2, 2, -2));
    const gl = renderer.getContext();
    return [32, 48].map((x) => {
      const pixel = new Uint8Array(4);
      gl.readPixels(x, 32, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
      return [...pixel];
    });
  }, ball);
  expect([isRed(...middle), isRed(...side)]).toEqual([false, true]);
});

test('a page with no engine shows a mesh from its own source of files, with a hue for each material', async ({
  page,
}) => {
  const obj = 'v -1 0 0\nv 0 0 0\nv 0 1 0\nv 1 0 0\nusemtl a\nf 1 2 3\nusemtl b\nf 2 4 3';
  await page.evaluate(
    (text) => viewer.setAssetSource(spindrift.sourceFrom(async () => new TextEncoder().encode(text))),
    obj,
  );
  const scene = { objects: [{ id: 'roof', type: 'Mesh', params: { path: 'roof.obj' } }] };
  await expect.poll(async () => (await draw(page, scene)).where(isLit).count).toBeGreaterThan(0);
  const picture = await draw(page, scene);
  const left = picture.where((red, _, blue) => blue > red + 20);
  const right = picture.where((red, _, blue) => red > blue + 20);
  expectNear(left.x, X - METRE / 2, 3);
  expectNear(right.x, X + METRE / 2, 3);
});
