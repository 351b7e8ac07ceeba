import assert from 'node:assert';

import { encode } from 'fast-png';
import jpeg from 'jpeg-js';

import { imageAsset } from '../../../engine/formats/image/decode.ts';
import { decodeDepth, writePfm } from '../../../engine/formats/image/depth.ts';
import { CAMERA_FILE, DEPTH_FILES } from '../../../engine/formats/views/assets.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { whole } from '../samples.ts';

const SIZE = { width: 8, height: 6 };
const ramp = (Type, channels) => new Type(48 * channels).map((_, at) => 5 * at);
const FILES = {
  'a.png': encode({ ...SIZE, data: ramp(Uint8Array, 4) }),
  'b.png': encode({ ...SIZE, data: ramp(Uint16Array, 1), depth: 16, channels: 1 }),
  'c.jpg': jpeg.encode({ ...SIZE, data: ramp(Uint8Array, 4) }).data,
  'd.pfm': Buffer.concat([...writePfm(8, 6, ramp(Float32Array, 1))]),
};

export function images() {
  const run = async (bytes) => {
    const isDepth = bytes[0] === 0x50 || bytes[24] === 16;
    const { width, height, values, pixels } = await (isDepth ? decodeDepth(bytes) : imageAsset.decode(bytes));
    assert(
      width * height > 0 && (values?.length ?? pixels.length / 4) === width * height,
      'The pixels are uneven',
    );
  };
  return { samples: Object.values(FILES).map(whole), run };
}

export function views() {
  const rows = (length) => [0, 1, 2].map((row) => Array.from({ length }, (_, at) => Number(at === row)));
  const frames = [
    { transform_matrix: rows(4), file_path: 'a.png', depth_file_path: 'b.png', fl_x: 9, cx: 4, k1: 0.1 },
    { transform_matrix: rows(4), file_path: 'c.jpg', depth_file_path: 'd.pfm' },
  ];
  const lists = [
    { w: 8, h: 6, camera_angle_x: 1, frames },
    [{ ...SIZE, fx: 9, fy: 9, position: [0, 0, 1], rotation: rows(3) }],
  ];
  const read = async (path) => {
    if (!Object.hasOwn(FILES, path)) throw new SpindriftError('There is no such file.');
    return FILES[path];
  };
  const run = async (bytes) => {
    await CAMERA_FILE.decode(bytes, 'list.json', read);
    await DEPTH_FILES.decode(bytes, 'list.json', read);
  };
  return { samples: lists.map((list) => whole(JSON.stringify(list))), run };
}
