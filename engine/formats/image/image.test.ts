import { deflateSync } from 'node:zlib';

import jpeg from 'jpeg-js';
import { expect, test } from 'vitest';

import { decodeStoredImage, imageAsset } from './decode.ts';

test.each([
  ['a table that it lacks', 12, 3, 'it is cut short or damaged.'],
  ['a crowd of components', 9, 200, 'it has more than four components.'],
  ['more rows than it could hold', 5, 255, 'it is too short for its size.'],
])('a JPEG with %s is refused in words', async (_, offset, byte, message) => {
  const bytes = jpeg.encode({ width: 8, height: 8, data: new Uint8Array(256) }).data;
  bytes[bytes.indexOf('ffc0', 'hex') + offset] = byte;
  await expect(imageAsset.decode(bytes)).rejects.toThrow(message);
});

test.each([
  ['ffc0', 'ffc4', 'it has more than one frame.'],
  ['ffda', 'ffd9', 'it has over 100 scans.'],
])('a JPEG that repeats what is from %s to %s is refused', async (from, to, message) => {
  const bytes = jpeg.encode({ width: 8, height: 8, data: new Uint8Array(256) }).data;
  const [start, end] = [from, to].map((marker) => bytes.indexOf(marker, 'hex'));
  const parts = [bytes.subarray(0, end), ...Array(100).fill(bytes.subarray(start, end)), bytes.subarray(end)];
  await expect(imageAsset.decode(Buffer.concat(parts))).rejects.toThrow(message);
});

const word = (value) => Buffer.of(value >> 24, value >> 16, value >> 8, value);
const pngOf = (width, height, header, rows, others = {}) =>
  Buffer.concat([
    Buffer.from('89504e470d0a1a0a', 'hex'),
    ...Object.entries({
      IHDR: [...word(width), ...word(height), ...header],
      ...others,
      IDAT: deflateSync(Buffer.from(rows.flatMap((row) => [0, ...row]))),
      IEND: [],
    }).flatMap(([type, body]) => [word(body.length), Buffer.from(type), Buffer.from(body), word(0)]),
  ]);
const redsOf = ({ pixels }) => [...pixels.filter((_, at) => at % 4 === 0)];

/** The pass that each pixel of an 8 × 8 tile is in, as the standard draws it. */
const ADAM7 = '16462646 77777777 56565656 77777777 36463646 77777777 56565656 77777777'.split(' ');

test.each([1, 2, 4, 8])('a PNG of %i bits is the same interlaced or not', async (depth) => {
  const most = 2 ** depth - 1;
  const packed = (row) =>
    row
      .map((value) => value.toString(2).padStart(depth, '0'))
      .join('')
      .match(/.{1,8}/g)
      .map((bits) => parseInt(bits.padEnd(8, '0'), 2));
  for (const [width, height] of [
    [11, 9],
    [3, 1],
  ]) {
    const rows = Array.from({ length: height }, (_, y) =>
      Array.from({ length: width }, (_, x) => ((x * x + 5 * y + x * y) % 23) & most),
    );
    const passes = [...'1234567']
      .flatMap((pass) => rows.map((row, y) => row.filter((_, x) => ADAM7[y % 8][x % 8] === pass)))
      .filter((row) => row.length > 0);
    for (const [interlace, stored] of [rows, passes].entries()) {
      const image = await imageAsset.decode(
        pngOf(width, height, [depth, 0, 0, 0, interlace], stored.map(packed)),
      );
      expect(redsOf(image)).toEqual(rows.flat().map((value) => (255 * value) / most));
    }
  }
});

test("a PNG's faulty profile and needless key colour are passed over, and a palette's alphas are not", async () => {
  const faulty = pngOf(1, 1, [8, 6, 0, 0, 0], [[1, 2, 3, 4]], {
    iCCP: [65, 0, 0, 9, 9],
    tRNS: [0, 1, 0, 2, 0, 3],
  });
  expect([...(await imageAsset.decode(faulty)).pixels]).toEqual([1, 2, 3, 4]);
  const indexed = pngOf(2, 1, [1, 3, 0, 0, 1], [[0], [128]], { PLTE: [1, 2, 3, 4, 5, 6], tRNS: [7] });
  expect([...(await imageAsset.decode(indexed)).pixels]).toEqual([1, 2, 3, 7, 4, 5, 6, 255]);
});

/** Grey blocks of 8 × 8, three across and two down, with a segment in place of JFIF's. */
function jpegWith(marker, segment) {
  const data = new Uint8Array(24 * 16 * 4).map(
    (_, at) => 40 * (1 + Math.floor((at % 96) / 32) + 3 * Math.floor(at / 768)),
  );
  const plain = jpeg.encode({ width: 24, height: 16, data }, 100).data;
  return Buffer.concat([
    Buffer.of(255, 0xd8, 255, marker, 0, segment.length + 2),
    segment,
    plain.subarray(20),
  ]);
}

test.each([
  [1, '123 456'],
  [2, '321 654'],
  [3, '654 321'],
  [4, '456 123'],
  [5, '14 25 36'],
  [6, '41 52 63'],
  [7, '63 52 41'],
  [8, '36 25 14'],
])("a JPEG of Exif orientation %i is shown as %s, but a view's is as stored", async (orientation, shown) => {
  const blocksOf = ({ width, pixels }) =>
    redsOf({ pixels })
      .filter((_, at) => at % 8 === 0 && Math.floor(at / width) % 8 === 0)
      .map((red) => Math.round(red / 40))
      .join('')
      .match(new RegExp(`.{${width / 8}}`, 'g'))
      .join(' ');
  for (const tiff of [
    `4d4d002a00000008 0002 010f00020000000100000000 0112000300000001000${orientation}0000`,
    `49492a0008000000 0100 12010300010000000${orientation}000000`,
  ]) {
    const file = jpegWith(0xe1, Buffer.from(`457869660000${tiff.replaceAll(' ', '')}`, 'hex'));
    expect(blocksOf(await imageAsset.decode(file))).toBe(shown);
    expect(blocksOf(await decodeStoredImage(file))).toBe('123 456');
  }
});

test('a JPEG that Adobe marks as RGB is not taken for YCbCr', async () => {
  const firstPixel = async (transform) =>
    (await imageAsset.decode(jpegWith(0xee, Buffer.from(`Adobe\0d\0\0\0\0${transform}`)))).pixels.subarray(
      0,
      3,
    );
  expect([...(await firstPixel('\0')), ...(await firstPixel('\x01'))]).toEqual([40, 128, 128, 40, 40, 40]);
});
