// What is added to the solids from their depths, and how fog, solids and sprites shade each other.
import { expect } from '@playwright/test';

import { draw, HEIGHT, PIXELS_PER_METRE, test, WIDTH } from './viewer/api-page.ts';
import { expectNear } from './viewer/pixels.ts';

const linear = (byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4;
const redAt = (picture, x, y = 0) =>
  linear(picture.at(WIDTH / 2 + x * PIXELS_PER_METRE, HEIGHT / 2 - y * PIXELS_PER_METRE)[0]);
const wall = {
  id: 'wall',
  type: 'Plane',
  params: { position: [0, 0, -1], rotation: [90, 0, 0], width: 9, depth: 9, color: '#ffffff' },
};
const sunFrom = (turn, shadows = true) => ({
  id: 'sun',
  type: 'SunLight',
  params: { rotation: [0, turn, 0], intensity: 0.8, shadows },
});

/** The page's `show`, and then a cube of fog that is a metre wide, or one sprite. */
function showWith(page, objects, { fog, lit }) {
  return page
    .evaluate(
      (given) => {
        show({ objects: given.objects, display: { lit: given.lit }, view: { toneMapping: 'none' } });
        const { tree, ...grid } = new spindrift.CubeVolume();
        const look = {
          mode: 'fog',
          grids: '',
          colorGrid: '',
          emissionGrid: '',
          boxes: 'none',
          cutoff: 0,
          shadow: 1,
          color: [1, 1, 1],
          density: given.fog,
        };
        const frame = frameOf(given.fog ? { position: [] } : { position: [0, 0, 0], size: [1], shape: [1] });
        frame.shapes[1] = {
          kind: 'sprite',
          blending: 'alpha',
          fade: [[0, 1]],
          facing: 'camera',
          stretch: 0,
          columns: 1,
          rows: 1,
        };
        frame.exhibits = given.fog
          ? [{ kind: 'field', grids: [{ ...grid, tree: { data: tree } }], look }]
          : [];
        viewer.setFrame(frame);
        const { data, width, height } = viewer.capture();
        return [0, -1, 2].map((x) => data[4 * ((height / 2) * width + width / 2 + 40 * x)]);
      },
      { objects, fog, lit },
    )
    .then((bytes) => bytes.map(linear));
}

test('haze, the sky, occlusion, and the shadows of and on fog and sprites', async ({ page }) => {
  const view = { toneMapping: 'none', camera: { position: [0, 0, 2], target: [0, 0, 0], fieldOfView: 90 } };
  const objects = [wall, sunFrom(0)];
  const clear = await draw(page, { objects, view });
  expectNear(
    redAt(await draw(page, { objects, view: { ...view, haze: 3 } }), 0) / redAt(clear, 0),
    0.5,
    0.02,
  );

  const sky = await draw(page, { view: { ...view, horizon: '#ff0000', background: '#0000ff' } });
  expect(sky.at(WIDTH / 2, HEIGHT - 1)).toEqual([255, 0, 0]);
  expect(sky.at(WIDTH / 2, 0)[2]).toBeGreaterThan(240);

  const block = { id: 'block', type: 'Box', params: { position: [0, 0, -1], size: [1, 1, 0.5] } };
  const creased = await draw(page, {
    objects: [...objects, block],
    view: { toneMapping: 'none', occlusion: 1 },
  });
  expect(redAt(creased, 0.56) / redAt(creased, 2)).toBeLessThan(0.8);
  expectNear(redAt(creased, 2), redAt(clear, 0), 0.03);

  // The sun's way through the middle of the cube is √2 m, and some light is scattered on as if the fog were thinner.
  const [inSun, underFog, beside] = await showWith(page, [wall, sunFrom(45)], { fog: 1 });
  expectNear(underFog / beside, 0.65 * Math.exp(-Math.SQRT2) + 0.35 * Math.exp(-0.15 * Math.SQRT2), 0.06);
  const [, unshaded] = await showWith(page, [wall, sunFrom(45, false)], { fog: 1 });
  expectNear(unshaded, beside, 0.01);
  expect(inSun).toBeGreaterThan(0.1);

  const screen = { id: 'screen', type: 'Box', params: { position: [2, 0, 0], size: [0.2, 3, 3] } };
  for (const thing of [{ fog: 3 }, { lit: true }]) {
    const [open] = await showWith(page, [sunFrom(90)], thing);
    const [screened] = await showWith(page, [sunFrom(90), screen], thing);
    expect(open).toBeGreaterThan(0.1);
    expect(screened / open).toBeLessThan(0.2);
  }
});
