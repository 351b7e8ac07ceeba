// Reading what is on the screen.
import { expect } from '@playwright/test';

export class Picture {
  constructor(width, height, data) {
    Object.assign(this, { width, height, data });
  }

  at(x, y) {
    const first = (Math.floor(y) * this.width + Math.floor(x)) * 4;
    return [...this.data.subarray(first, first + 3)];
  }

  /** How many pixels pass a test of their red, green and blue, and the box around them. */
  where(passes) {
    const found = { count: 0, left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
    for (let at = 0; at < this.data.length; at += 4) {
      if (!passes(this.data[at], this.data[at + 1], this.data[at + 2])) continue;
      const [x, y] = [(at / 4) % this.width, Math.floor(at / 4 / this.width)];
      found.count++;
      found.left = Math.min(found.left, x);
      found.top = Math.min(found.top, y);
      found.right = Math.max(found.right, x + 1);
      found.bottom = Math.max(found.bottom, y + 1);
    }
    const { left, top, right, bottom } = found;
    return {
      ...found,
      x: (left + right) / 2,
      y: (top + bottom) / 2,
      width: right - left,
      height: bottom - top,
    };
  }
}

export const isRed = (red, green, blue) => red > 60 && red > 2 * green && red > 2 * blue;
export const isGreen = (red, green, blue) => green > 60 && green > 1.4 * red && green > 1.4 * blue;
export const isBlue = (red, green, blue) => blue > 60 && blue > 2 * red && blue > 1.4 * green;

export function expectNear(actual, expected, margin) {
  expect(Math.abs(actual - expected), `${actual} should be ${expected} ± ${margin}`).toBeLessThanOrEqual(
    margin,
  );
}

export async function decodePicture(page, png) {
  const [width, height, bytes] = await page.evaluate(async (encoded) => {
    const image = await createImageBitmap(new Blob([Uint8Array.fromBase64(encoded)]));
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d', {
      willReadFrequently: true,
    });
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height);
    return [image.width, image.height, new Uint8Array(data.buffer).toBase64()];
  }, png.toString('base64'));
  return new Picture(width, height, Buffer.from(bytes, 'base64'));
}

/** What the screen shows in a box of the page, whose edges are put on whole pixels as the browser puts them. */
export async function screenAt(page, { x, y, width, height }, style) {
  const [left, top, right, bottom] = [x, y, x + width, y + height].map(Math.round);
  const clip = { x: left, y: top, width: right - left, height: bottom - top };
  return decodePicture(page, await page.screenshot({ clip, style }));
}

/** A viewer's canvas, once its final picture is up. */
export async function screenOf(canvas, style) {
  await expect(canvas).toHaveAttribute('aria-busy', 'false');
  return screenAt(canvas.page(), await canvas.boundingBox(), style);
}
