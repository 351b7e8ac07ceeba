// PNG through fast-png, which is handed only what it reads rightly.
import type { DecodedPng } from 'fast-png';
import { unzlibSync, zlibSync } from 'fflate';

import { LIMITS } from '../../limits.ts';
import { ByteWriter } from '../byte-writer.ts';
import { MOST_INFLATION } from '../inflate.ts';
import { encodeText } from '../rows.ts';
import { TOO_MANY_PIXELS, type Image } from './image.ts';

const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 13, 10, 26, 10);
const HEADER = { width: 0, height: 4, depth: 8, colorType: 9, interlace: 12 };

/** A bit of the colour type. */
const HAS_ALPHA = 4;

/** Of each pass of an interlaced picture: its first column and row, and its steps along each. */
const PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

type Chunk = [type: string, body: Uint8Array];

export const isPng = (bytes: Uint8Array): boolean => bytes[0] === SIGNATURE[0] && bytes[1] === SIGNATURE[1];

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const bigEndian = (word: number): Uint8Array => Uint8Array.of(word >> 24, word >> 16, word >> 8, word);

/** Viewers pass over a faulty profile or comment, and a key colour beside an alpha. The library would refuse them. */
function neededChunks(bytes: Uint8Array): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length; ;) {
    const length = viewOf(bytes).getUint32(at);
    const type = String.fromCharCode(...bytes.subarray(at + 4, at + 8));
    if ((type === 'IHDR') !== (chunks.length === 0)) throw new Error('its header is out of place');
    if (type === 'IEND') return chunks;
    const isKey = type === 'tRNS' && !(chunks[0][1][HEADER.colorType] & HAS_ALPHA);
    if (isKey || ['IHDR', 'PLTE', 'IDAT'].includes(type))
      chunks.push([type, bytes.subarray(at + 8, at + 8 + length)]);
    at += 12 + length;
  }
}

/** The library checks no checksum, so they are left as 0. */
async function decodeChunks(chunks: readonly Chunk[]): Promise<DecodedPng> {
  const file = new ByteWriter().append(SIGNATURE);
  for (const [type, body] of [...chunks, ['IEND', new Uint8Array()] as Chunk])
    file.append(bigEndian(body.length)).append(encodeText(type)).append(body).whole(4, 0);
  const png = (await import('fast-png')).decode(file.written);
  const { width, height, depth, data, channels } = png;
  if (depth >= 8) return png;
  if (channels > 1) throw new Error(`its colours cannot have ${depth} bits`);
  const [samples, rowBytes] = [new Uint8Array(width * height), Math.ceil((width * depth) / 8)];
  for (let row = 0, at = 0; row < height; row++) {
    for (let bit = 0; bit < width * depth; bit += depth)
      samples[at++] = ((data[row * rowBytes + (bit >> 3)] << (bit & 7)) & 255) >> (8 - depth);
  }
  return { ...png, data: samples };
}

/** The library interlaces whole bytes, which is wrong for smaller samples. But each pass is a picture of its own. */
async function decodePasses(chunks: readonly Chunk[], width: number, height: number): Promise<DecodedPng> {
  const [[, header], ...others] = chunks.filter(([type]) => type !== 'IDAT');
  const packed = new ByteWriter();
  for (const [type, body] of chunks) if (type === 'IDAT') packed.append(body);
  let rest = unzlibSync(packed.written);
  const data = new Uint8Array(width * height);
  let pass: DecodedPng | undefined;
  for (const [left, top, across, down] of PASSES) {
    const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
    if (columns <= 0 || rows <= 0) continue;
    const length = rows * (1 + Math.ceil((columns * header[HEADER.depth]) / 8));
    const size = [...bigEndian(columns), ...bigEndian(rows)];
    pass = await decodeChunks([
      ['IHDR', Uint8Array.of(...size, ...header.subarray(HEADER.depth, HEADER.interlace), 0)],
      ...others,
      ['IDAT', zlibSync(rest.subarray(0, length), { level: 0 })],
    ]);
    rest = rest.subarray(length);
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = left; column < width; column += across)
        data[(top + row * down) * width + column] = pass.data[at++];
    }
  }
  return { ...pass!, width, height, data };
}

/** Its data has one number for each sample, however few bits that has. */
export async function decodePngSamples(bytes: Uint8Array): Promise<DecodedPng> {
  const chunks = neededChunks(bytes);
  const [[, header]] = chunks;
  const [width, height] = [HEADER.width, HEADER.height].map((at) => viewOf(header).getUint32(at));
  if (width * height > LIMITS.imagePixels) throw new Error(TOO_MANY_PIXELS);
  if (width * height === 0 || (width * height) / 8 > MOST_INFLATION * bytes.length)
    throw new Error('it is cut short');
  const isInPasses = header[HEADER.interlace] === 1 && header[HEADER.depth] < 8;
  return isInPasses ? decodePasses(chunks, width, height) : decodeChunks(chunks);
}

export async function decodePng(bytes: Uint8Array): Promise<Image> {
  const { width, height, data, depth, channels, palette, transparency } = await decodePngSamples(bytes);
  const most = 2 ** depth - 1;
  const pixels = new Uint8Array(4 * width * height);
  for (let at = 0, first = 0; at < pixels.length; at += 4, first += channels) {
    const entry = channels === 1 ? palette?.[data[first]] : undefined;
    let isKeyColor = transparency !== undefined;
    for (let part = 0; part < 3; part++) {
      const component = channels < 3 ? 0 : part;
      const value = data[first + component];
      isKeyColor &&= transparency![component] === value;
      pixels[at + part] = entry?.[part] ?? Math.round((255 * value) / most);
    }
    const alpha = channels % 2 === 0 ? data[first + channels - 1] / most : Number(!isKeyColor);
    pixels[at + 3] = entry?.[3] ?? Math.round(255 * alpha);
  }
  return { width, height, pixels };
}
