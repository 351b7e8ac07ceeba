// Pictures of depth: PFM's floats, and PNG's whole numbers.
import { SpindriftError } from '../../problem.ts';
import { Cursor, FLOAT32 } from '../binary.ts';
import { encodeText } from '../rows.ts';
import { explainingFaults } from './decode.ts';
import { decodePngSamples, isPng } from './png.ts';

export interface DepthPicture {
  width: number;
  height: number;
  /** Row by row from the top. */
  values: Float32Array;
  /** They were whole numbers, in a unit that the file does not name. */
  isWhole: boolean;
}

/** Its rows go upwards, and a negative scale means little-endian. Of three components, the first is the depth. */
function decodePfm(bytes: Uint8Array, [header, kind, ...numbers]: string[]): DepthPicture {
  const [width, height, scale] = numbers.map(Number);
  const stride = kind === 'F' ? 12 : 4;
  const cursor = new Cursor(bytes, scale < 0, header.length);
  cursor.within = 'its pixels';
  if (width === 0 || height === 0) throw new SpindriftError('It has no pixels.');
  const start = cursor.skip(stride * width * height);
  const values = new Float32Array(width * height);
  for (let row = 0; row < height; row++)
    values.set(
      cursor.column(FLOAT32, start + stride * width * row, stride, width),
      (height - 1 - row) * width,
    );
  return { width, height, values, isWhole: false };
}

export async function decodeDepth(bytes: Uint8Array): Promise<DepthPicture> {
  const header = /^P([fF])\s+(\d+)\s+(\d+)\s+([-+.\de]+)\r?\s/.exec(
    String.fromCharCode(...bytes.subarray(0, 80)),
  );
  if (header) return decodePfm(bytes, header);
  if (!isPng(bytes))
    throw new SpindriftError('This is not a PFM or a 16-bit PNG image. Save depth as one of those.');
  const { width, height, data, depth, channels } = await explainingFaults('PNG', decodePngSamples(bytes));
  if (depth !== 16) throw new SpindriftError(`It has ${depth} bits for a depth, and needs 16.`);
  const values = new Float32Array(width * height).map((_, at) => data[at * channels]);
  return { width, height, values, isWhole: true };
}

export function* writePfm(width: number, height: number, values: Float32Array): Generator<Uint8Array> {
  yield encodeText(`Pf\n${width} ${height}\n-1.0\n`);
  const upwards = new Float32Array(values.length);
  for (let row = 0; row < height; row++)
    upwards.set(values.subarray(row * width, (row + 1) * width), (height - 1 - row) * width);
  yield new Uint8Array(upwards.buffer);
}
