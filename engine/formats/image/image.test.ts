import jpeg from 'jpeg-js';
import { expect, test } from 'vitest';

import { imageAsset } from './decode.ts';

test.each([
  ['a table that it lacks', 12, 3, 'it is cut short or damaged.'],
  ['more rows than it could hold', 5, 255, 'it is too short for its size.'],
])('a JPEG with %s is refused in words', async (_, offset, byte, message) => {
  const bytes = jpeg.encode({ width: 8, height: 8, data: new Uint8Array(256) }).data;
  bytes[bytes.indexOf('ffc0', 'hex') + offset] = byte;
  await expect(imageAsset.decode(bytes)).rejects.toThrow(message);
});
