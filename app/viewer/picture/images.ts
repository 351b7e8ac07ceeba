import { CanvasTexture, DataTexture, LinearFilter, type Texture } from 'three';

import { SpindriftError } from '../../../engine/problem.ts';

interface Size {
  width: number;
  height: number;
}

/** Pixels in rows from the top, as red, green, blue and alpha bytes. An `ImageData` is one. */
export interface Pixels extends Size {
  data: Uint8Array | Uint8ClampedArray;
}

export type ViewerImage = Pixels | ImageBitmap | HTMLImageElement | HTMLCanvasElement | OffscreenCanvas;

/** `contain` shows the whole image, `cover` fills the viewport, and `stretch` does both by distorting it. */
export type BackplateFit = 'contain' | 'cover' | 'stretch';

/** A texture of a copy of the image, so that it can be uploaded again after a lost context. */
export function textureOf(image: ViewerImage, largest: number): Texture<Size> {
  const { width, height } =
    'naturalWidth' in image ? { width: image.naturalWidth, height: image.naturalHeight } : image;
  if (!(Math.min(width, height) >= 1 && Math.max(width, height) <= largest)) {
    throw new SpindriftError(
      `The image is ${width} × ${height} pixels, but each side must be 1 to ${largest}.`,
    );
  }
  let texture: Texture<Size>;
  if ('data' in image) {
    if (image.data.length !== width * height * 4) {
      throw new SpindriftError(
        `An image of ${width} × ${height} pixels needs ${width * height * 4} bytes, but it has ${image.data.length}.`,
      );
    }
    texture = new DataTexture(new Uint8Array(image.data), width, height);
  } else {
    const copy = new OffscreenCanvas(width, height);
    copy.getContext('2d')!.drawImage(image, 0, 0);
    texture = new CanvasTexture(copy);
  }
  texture.flipY = false;
  texture.generateMipmaps = false;
  texture.minFilter = LinearFilter;
  texture.magFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

/** The share of the image's width and height that the viewport spans. */
export function backplateScale(image: Size, viewport: Size, fit: BackplateFit): [number, number] {
  if (fit === 'stretch') return [1, 1];
  const across = viewport.width / image.width;
  const down = viewport.height / image.height;
  const zoom = fit === 'contain' ? Math.min(across, down) : Math.max(across, down);
  return [across / zoom, down / zoom];
}
