import { Gzip, Zlib } from 'fflate';

/** Floats hardly pack better at the slower levels. */
const LEVEL = 2;

/** Unlike the platform's own compressor, this gives the same bytes everywhere. */
export function* deflated(pieces: Iterable<Uint8Array>, wrapping: 'gzip' | 'zlib'): Generator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const stream = wrapping === 'gzip' ? new Gzip({ level: LEVEL, mtime: 0 }) : new Zlib({ level: LEVEL });
  stream.ondata = (piece) => ready.push(piece);
  for (const piece of pieces) {
    stream.push(piece);
    yield* ready.splice(0);
  }
  stream.push(new Uint8Array(), true);
  yield* ready;
}
