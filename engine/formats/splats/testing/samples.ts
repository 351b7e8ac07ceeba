import { gunzipSync } from 'node:zlib';

import { quaternionFromEuler } from '../../../math/quaternion.ts';
import { harmonicName } from '../../../splats/harmonics.ts';
import { blankSplats, finishSplats, scalarChannel } from '../table.ts';

/** With harmonics of degree 1. */
export function sampleSplats(count = 6) {
  const splats = blankSplats(count);
  for (let row = 0; row < count; row++) {
    for (let axis = 0; axis < 3; axis++) {
      splats.position[axis][row] = 5 * Math.sin(row + 2 * axis);
      splats.scale[axis][row] = 0.02 * (1 + ((row + axis) % 4));
      splats.color[axis][row] = Math.sin(3 * row + axis) ** 2;
    }
    splats.opacity[0][row] = (row + 1) / count;
    quaternionFromEuler([70 * row, 50 * row, -110 * row]).forEach(
      (part, at) => (splats.alignment[at][row] = part),
    );
  }
  const harmonics = Array.from({ length: 9 }, (_, index) =>
    scalarChannel(
      harmonicName(index),
      new Float32Array(count).map((_, row) => (index - row) / 16),
    ),
  );
  return { kind: 'particles', particles: finishSplats(splats, harmonics) };
}

/** The same streams as a file of version 3 with degree 1, each a Zstandard frame of one stored block. */
export function asSpzVersion4(file) {
  const plain = gunzipSync(file);
  const header = Buffer.alloc(32 + 6 * 16);
  plain.copy(header, 0, 0, 15);
  [header[4], header[15], header[16]] = [4, 6, 32];
  let at = 16;
  const frames = [9, 1, 3, 3, 4, 9].map((width, index) => {
    const length = width * plain.readUInt32LE(8);
    const start = Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, length, (length << 3) | 1, length >> 5, 0]);
    header.writeUInt32LE(start.length + length, 32 + 16 * index);
    header.writeUInt32LE(length, 40 + 16 * index);
    return Buffer.concat([start, plain.subarray(at, (at += length))]);
  });
  return Buffer.concat([header, ...frames]);
}

/** SuperSplat's, with 257 splats alike in their words, and so two chunks. */
export function compressedPly(hasColorRanges) {
  const ranges = (names, low, high) =>
    names.flatMap((name) => [
      [`min_${name}`, low],
      [`max_${name}`, high],
    ]);
  const chunk = (low, high) => [
    ...ranges(['x', 'y', 'z'], low, high),
    ...ranges(['scale_x', 'scale_y', 'scale_z'], Math.log(0.25), 0),
    ...ranges(hasColorRanges ? ['r', 'g', 'b'] : [], 0.5, 1.5),
  ];
  // All, none and 89 of 2047. The rotation leaves out its third part, after the least and two halves.
  const [vector, rotation] = [0xffe00059, 0x80000000 + (512 << 10) + 512];
  const words = { position: vector, rotation, scale: vector, color: 0xff003366 };
  const header = [
    'ply\nformat binary_little_endian 1.0\nelement chunk 2',
    ...chunk(0, 0).map(([name]) => `property float ${name}`),
    'element vertex 257',
    ...Object.keys(words).map((name) => `property uint packed_${name}`),
    'element sh 257',
    ...[0, 1, 2].map((index) => `property uchar ${harmonicName(index)}`),
    'end_header\n',
  ];
  const rows = (values) => new Array(257).fill(values).flat();
  return Buffer.concat([
    Buffer.from(header.join('\n')),
    Buffer.from(Float32Array.from([...chunk(0, 1), ...chunk(10, 12)], ([, value]) => value).buffer),
    Buffer.from(Uint32Array.from(rows(Object.values(words))).buffer),
    Buffer.from(rows([0, 128, 255])),
  ]);
}
