// JPEG through jpeg-js, and what that does not take from a file's head.
import { LIMITS } from '../../limits.ts';
import { TOO_MANY_PIXELS, type Image } from './image.ts';

/** Each block of 64 pixels takes at least a bit. */
const PIXELS_A_BYTE = 512;

const MARKER = { jfif: 0xe0, exif: 0xe1, adobe: 0xee, scan: 0xda, end: 0xd9, fill: 0xff };
const FRAME_MARKERS = [0xc0, 0xc1, 0xc2];
const ORIENTATION_TAG = 0x112;

export const isJpeg = (bytes: Uint8Array): boolean => bytes[0] === 0xff && bytes[1] === 0xd8;

/** Each marker with its body. Coded data and restart markers are passed over. */
function* segmentsOf(bytes: Uint8Array): Generator<[marker: number, body: Uint8Array]> {
  for (let at = 2; (at = bytes.indexOf(0xff, at)) >= 0 && bytes[at + 1] !== MARKER.end;) {
    const marker = bytes[at + 1];
    const hasBody = marker >= 0xc0 && marker !== MARKER.fill && (marker < 0xd0 || marker > MARKER.end);
    const end = hasBody ? at + 2 + ((bytes[at + 2] << 8) | bytes[at + 3]) : at + 1;
    if (hasBody) yield [marker, bytes.subarray(at + 4, end)];
    at = end;
  }
}

/** What follows the name in the first segment of that marker and name. */
function segmentOf(bytes: Uint8Array, wanted: number, name: string): Uint8Array | undefined {
  for (const [marker, body] of segmentsOf(bytes)) {
    if (marker === MARKER.scan) break;
    if (marker === wanted && String.fromCharCode(...body.subarray(0, name.length)) === name)
      return body.subarray(name.length);
  }
  return undefined;
}

/** The library makes room for every frame and component, and runs every scan, before it looks at their number. */
function checkLayout(bytes: Uint8Array): void {
  let [frames, scans] = [0, 0];
  for (const [marker, body] of segmentsOf(bytes)) {
    if (marker === MARKER.scan && ++scans > LIMITS.jpegScans)
      throw new Error(`it has over ${LIMITS.jpegScans} scans`);
    if (!FRAME_MARKERS.includes(marker)) continue;
    if (++frames > 1) throw new Error('it has more than one frame');
    if (body[5] > 4) throw new Error('it has more than four components');
  }
}

/** Adobe's segment says so after a version and two sets of flags. The library takes any three components for YCbCr. */
function isStoredAsRgb(bytes: Uint8Array): boolean {
  return !segmentOf(bytes, MARKER.jfif, 'JFIF\0') && segmentOf(bytes, MARKER.adobe, 'Adobe')?.[6] === 0;
}

/** As it is stored, which for a photograph may be on its side. */
export async function decodeJpeg(bytes: Uint8Array): Promise<Image> {
  checkLayout(bytes);
  const { default: jpeg } = await import('jpeg-js');
  const most = Math.min(LIMITS.imagePixels, PIXELS_A_BYTE * bytes.length);
  try {
    const { width, height, data } = jpeg.decode(bytes, {
      useTArray: true,
      maxResolutionInMP: most / 1e6,
      maxMemoryUsageInMB: 2048,
      ...(isStoredAsRgb(bytes) && { colorTransform: false }),
    });
    if (width * height === 0) throw new Error('it has no pixels');
    return { width, height, pixels: data };
  } catch (error) {
    if (/unknown JPEG marker ffc[35-79a-f]/.test(String(error)))
      throw new Error('it is neither baseline nor progressive', { cause: error });
    if (!String(error).includes('maxResolutionInMP')) throw error;
    throw new Error(most < LIMITS.imagePixels ? 'it is too short for its size' : TOO_MANY_PIXELS, {
      cause: error,
    });
  }
}

/** Exif is a TIFF file, whose first directory has twelve bytes for each tag. 1 is upright, and so is a faulty one. */
function orientationOf(bytes: Uint8Array): number {
  const tiff = segmentOf(bytes, MARKER.exif, 'Exif\0\0') ?? new Uint8Array();
  const isLittleEndian = tiff[0] === 0x49;
  const short = (at: number): number =>
    isLittleEndian ? tiff[at] | (tiff[at + 1] << 8) : (tiff[at] << 8) | tiff[at + 1];
  // A segment is under 64 KiB, so the low half of an offset is all of it.
  const directory = short(isLittleEndian ? 4 : 6);
  for (let tag = 0, at = directory + 2; tag < short(directory) && at < tiff.length; tag++, at += 12)
    if (short(at) === ORIENTATION_TAG) return short(at + 8);
  return 1;
}

/** The file's picture as a viewer shows it. */
export function turnedUpright(image: Image, bytes: Uint8Array): Image {
  const orientation = orientationOf(bytes);
  if (orientation < 2 || orientation > 8) return image;
  const isOnSide = orientation > 4;
  const [flipsColumns, flipsRows] = [[2, 3, 7, 8].includes(orientation), [3, 4, 6, 7].includes(orientation)];
  const [width, height] = isOnSide ? [image.height, image.width] : [image.width, image.height];
  const [from, to] = [new Uint32Array(image.pixels.buffer), new Uint32Array(width * height)];
  for (let row = 0, at = 0; row < image.height; row++) {
    const y = flipsRows ? image.height - 1 - row : row;
    for (let column = 0; column < image.width; column++) {
      const x = flipsColumns ? image.width - 1 - column : column;
      to[isOnSide ? x * width + y : y * width + x] = from[at++];
    }
  }
  return { width, height, pixels: new Uint8Array(to.buffer) };
}
