// The WebAssembly is part of this module, so that it loads alike in Node and in a worker, with no file or request.
import wasm from 'draco3dgltf/draco_decoder_gltf.wasm?url&inline';
// @ts-expect-error The package has no types.
import createDecoder from 'draco3dgltf/draco_decoder_gltf_nodejs.js';

import { bytesOfDataUri } from './container.ts';

let decoder: Promise<unknown> | undefined;

export function dracoDecoder(): Promise<unknown> {
  decoder ??= createDecoder({ wasmBinary: bytesOfDataUri(wasm) }) as Promise<unknown>;
  return decoder;
}

/** glTF-Transform frees nothing of a mesh that it fails on, so the whole decoder is left to the collector. */
export function dropDracoDecoder(): void {
  decoder = undefined;
}
