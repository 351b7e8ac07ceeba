// A sample is a file in parts, and a way to join them. Lengths, checksums and compression are put on after a
// part has been changed, so that the change reaches the parser behind them.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gunzipSync, inflateSync } from 'node:zlib';

const LARGEST_SEED = 150_000;

export const inParts = (parts, joinParts = Buffer.concat) => ({
  parts: parts.map((part) => Buffer.from(part)),
  join: joinParts,
});

export const whole = (bytes) => inParts([bytes]);

/** Readers take a file with or without its gzip. */
export const unzipped = (bytes) => whole(bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes);

/** For a file that ends in one zlib stream, if it is one. */
export function withZlibEnd(bytes) {
  for (let at = bytes.indexOf(0x78); at >= 0; at = bytes.indexOf(0x78, at + 1)) {
    try {
      const parts = [bytes.subarray(0, at), inflateSync(bytes.subarray(at))];
      return inParts(parts, ([head, rest]) => Buffer.concat([head, deflateSync(rest)]));
    } catch {
      continue;
    }
  }
  return whole(bytes);
}

export function asGlbChunks(bytes) {
  const end = 20 + bytes.readUInt32LE(12);
  const word = (number) => Buffer.from(Uint32Array.of(number).buffer);
  const chunk = (type, body) => [word(body.length), Buffer.from(type), body];
  return inParts([bytes.subarray(20, end), bytes.subarray(end + 8)], ([json, binary]) => {
    const text = Buffer.concat([json, Buffer.alloc(-json.length & 3, ' ')]);
    const rest = Buffer.concat([...chunk('JSON', text), ...chunk('BIN\0', binary)]);
    return Buffer.concat([bytes.subarray(0, 8), word(12 + rest.length), rest]);
  });
}

/** The small files of the corpus whose paths match. There are none unless SPINDRIFT_CORPUS is set. */
export function corpus(pattern) {
  const folder = process.env.SPINDRIFT_CORPUS;
  if (!folder) return [];
  return readdirSync(folder, { recursive: true })
    .filter((path) => pattern.test(path) && statSync(join(folder, path)).size <= LARGEST_SEED)
    .sort()
    .map((path) => readFileSync(join(folder, path)));
}
