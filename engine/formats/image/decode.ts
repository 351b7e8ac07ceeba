// PNG and JPEG through decoders in plain JavaScript, since those of browsers differ in their last bits.
import type { DecodedPng } from 'fast-png';

import type { AssetKind } from '../../assets.ts';
import { LIMITS } from '../../limits.ts';
import { SpindriftError } from '../../problem.ts';
import { isAccident } from '../binary.ts';
import { MOST_INFLATION } from '../inflate.ts';

export interface Image {
  width: number;
  height: number;
  /** Red, green, blue and alpha in sRGB, row by row from the top. */
  pixels: Uint8Array;
}

export const IMAGE_EXTENSIONS = ['.png', '.jpg', '.jpeg'];

/** Each block of 64 pixels takes at least a bit. */
const JPEG_PIXELS_A_BYTE = 512;

const TOO_MANY_PIXELS = `it has more than ${LIMITS.imagePixels / 2 ** 20} million pixels`;

export const isPng = (bytes: Uint8Array): boolean => bytes[0] === 0x89 && bytes[1] === 0x50;

const rowLengthOf = ({ width, depth, channels }: DecodedPng): number =>
  depth < 8 ? Math.ceil((width * depth) / 8) : width * channels;

export async function decodePngSamples(bytes: Uint8Array): Promise<DecodedPng> {
  const header = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const claimed = header.getUint32(16) * header.getUint32(20);
  if (claimed > LIMITS.imagePixels) throw new Error(TOO_MANY_PIXELS);
  if (claimed === 0 || claimed / 8 > MOST_INFLATION * bytes.length) throw new Error('it is cut short');
  const { decode } = await import('fast-png');
  const png = decode(bytes);
  if (png.data.length < rowLengthOf(png) * png.height) throw new Error('it is cut short');
  return png;
}

async function decodePng(bytes: Uint8Array): Promise<Image> {
  const png = await decodePngSamples(bytes);
  const { width, height, data, depth, channels, palette, transparency } = png;
  const rowLength = rowLengthOf(png);
  const most = 2 ** depth - 1;
  const sample = (row: number, index: number): number => {
    if (depth >= 8) return data[row * rowLength + index];
    return (data[row * rowLength + ((index * depth) >> 3)] >> (8 - depth - ((index * depth) & 7))) & most;
  };
  const pixels = new Uint8Array(4 * width * height);
  for (let row = 0, at = 0; row < height; row++) {
    for (let column = 0; column < width; column++, at += 4) {
      const entry = channels === 1 ? palette?.[sample(row, column)] : undefined;
      let isKeyColor = transparency !== undefined;
      for (let part = 0; part < 3; part++) {
        const component = channels < 3 ? 0 : part;
        const value = sample(row, column * channels + component);
        isKeyColor &&= transparency![component] === value;
        pixels[at + part] = entry?.[part] ?? Math.round((255 * value) / most);
      }
      const alpha =
        channels % 2 === 0 ? sample(row, column * channels + channels - 1) / most : Number(!isKeyColor);
      pixels[at + 3] = entry?.[3] ?? Math.round(255 * alpha);
    }
  }
  return { width, height, pixels };
}

async function decodeJpeg(bytes: Uint8Array): Promise<Image> {
  const { default: jpeg } = await import('jpeg-js');
  const most = Math.min(LIMITS.imagePixels, JPEG_PIXELS_A_BYTE * bytes.length);
  try {
    const limits = { maxResolutionInMP: most / 1e6, maxMemoryUsageInMB: 2048 };
    const { width, height, data } = jpeg.decode(bytes, { useTArray: true, ...limits });
    if (width * height === 0) throw new Error('it has no pixels');
    return { width, height, pixels: data };
  } catch (error) {
    if (!String(error).includes('maxResolutionInMP')) throw error;
    throw new Error(most < LIMITS.imagePixels ? 'it is too short for its size' : TOO_MANY_PIXELS, {
      cause: error,
    });
  }
}

export async function explainingFaults<T>(format: string, decoding: Promise<T>): Promise<T> {
  try {
    return await decoding;
  } catch (error) {
    const cause = isAccident(error) ? 'it is cut short or damaged' : (error as Error).message;
    throw new SpindriftError(`This ${format} image cannot be read: ${cause}.`);
  }
}

export const imageAsset: AssetKind<Image> = {
  name: 'image',
  async decode(bytes) {
    if (isPng(bytes)) return explainingFaults('PNG', decodePng(bytes));
    if (!(bytes[0] === 0xff && bytes[1] === 0xd8)) {
      throw new SpindriftError('This is not a PNG or a JPEG image. Save it as one of those.');
    }
    return explainingFaults('JPEG', decodeJpeg(bytes));
  },
};
