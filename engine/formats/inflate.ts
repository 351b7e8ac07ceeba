import { SpindriftError } from '../problem.ts';

/** Deflate packs by at most this factor. */
export const MOST_INFLATION = 1032;

/** A browser unpacks all that it is handed at once, so it is handed little. */
const BYTES_A_PIECE = 16_384;

/** Unpacks to the end, or until it has more than `most` bytes: the caller tells which by the length. */
export async function inflate(
  bytes: Uint8Array,
  wrapping: 'gzip' | 'deflate',
  most: number,
): Promise<Uint8Array> {
  let offset = 0;
  const source = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset >= bytes.length) return controller.close();
      controller.enqueue(bytes.subarray(offset, offset + BYTES_A_PIECE) as Uint8Array<ArrayBuffer>);
      offset += BYTES_A_PIECE;
    },
  });
  const reader = source.pipeThrough(new DecompressionStream(wrapping)).getReader();
  const pieces: Uint8Array[] = [];
  let length = 0;
  try {
    while (length <= most) {
      const { value } = await reader.read();
      if (!value) break;
      pieces.push(value);
      length += value.length;
    }
    await reader.cancel();
  } catch {
    throw new SpindriftError('Its compressed data is cut short or damaged.');
  }
  const whole = new Uint8Array(length);
  for (let piece = pieces.pop(); piece; piece = pieces.pop()) whole.set(piece, (length -= piece.length));
  return whole;
}
