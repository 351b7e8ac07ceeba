import { encode } from 'fast-png';
import { expect, test } from 'vitest';

import { expectNear } from '../../../nodes/testing/simulate.ts';
import { SpindriftError } from '../../problem.ts';
import { CAMERA_FILE } from './assets.ts';

const picture = encode({ width: 8, height: 6, data: new Uint8Array(192) });
const read = async (path) =>
  path === 'lego/train/r_0.png' ? picture : Promise.reject(new SpindriftError('There is no such file.'));

function listOf(lens, file_path?) {
  const transform_matrix = [0, 1, 2].map((row) => [0, 1, 2, 3].map((at) => Number(at === row)));
  const text = JSON.stringify({
    camera_angle_x: Math.PI / 2,
    ...lens,
    frames: [{ file_path, transform_matrix }],
  });
  return CAMERA_FILE.decode(Buffer.from(text), 'lego/transforms.json', read);
}

test.each(['./train/r_0', '.\\train\\r_0.png'])('a list with no size takes that of %s', async (path) => {
  const [{ camera }] = (await listOf({}, path)).views;
  expectNear([camera.width, camera.height, camera.focal, camera.center], [8, 6, 4, 4, 4, 3]);
});

test('a list with no size and no picture says what it needs', async () => {
  await expect(listOf({})).rejects.toThrow('needs "w" and "h", or a picture');
  await expect(listOf({}, 'gone')).rejects.toThrow(/needs "w" and "h".*lego\/gone.png/);
});

test('a second angle is for the height, and lenses that are no pinholes are warned of', async () => {
  const size = { w: 8, h: 6 };
  expectNear((await listOf({ ...size, camera_angle_y: Math.PI / 2 })).views[0].camera.focal, [4, 3]);
  const warningsOf = async (lens) => (await listOf({ ...size, ...lens })).warnings.join();
  expect(await warningsOf({ camera_model: 'OPENCV' })).toBe('');
  expect(await warningsOf({ k3: 0.1 })).toContain('distortion');
  expect(await warningsOf({ camera_model: 'EQUIRECTANGULAR' })).toContain('not pinholes');
});
