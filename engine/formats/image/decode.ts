// PNG and JPEG through decoders in plain JavaScript, since those of browsers differ in their last bits.
import type { AssetKind } from '../../assets.ts';
import { SpindriftError } from '../../problem.ts';
import { isAccident } from '../binary.ts';
import type { Image } from './image.ts';
import { decodeJpeg, isJpeg, turnedUpright } from './jpeg.ts';
import { decodePng, isPng } from './png.ts';

export type { Image };

export const IMAGE_EXTENSIONS = ['.png', '.jpg', '.jpeg'];

export async function explainingFaults<T>(format: string, decoding: Promise<T>): Promise<T> {
  try {
    return await decoding;
  } catch (error) {
    const cause = isAccident(error) ? 'it is cut short or damaged' : (error as Error).message;
    throw new SpindriftError(`This ${format} image cannot be read: ${cause}.`);
  }
}

/** A camera's pose and its depths are for the rows as they are stored, whichever way up it was held. */
export async function decodeStoredImage(bytes: Uint8Array): Promise<Image> {
  if (isPng(bytes)) return explainingFaults('PNG', decodePng(bytes));
  if (isJpeg(bytes)) return explainingFaults('JPEG', decodeJpeg(bytes));
  throw new SpindriftError('This is not a PNG or a JPEG image. Save it as one of those.');
}

export const imageAsset: AssetKind<Image> = {
  name: 'image',
  async decode(bytes) {
    const image = await decodeStoredImage(bytes);
    return isJpeg(bytes) ? turnedUpright(image, bytes) : image;
  },
};
