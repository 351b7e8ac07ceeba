// A whole graph in the fragment of an address, which a browser sends to no server.
import { gzipSync, strToU8 } from 'fflate';

import { checkGraphSize, parseGraph } from '../../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../../engine/graph/document/serialize.ts';
import type { Graph } from '../../../engine/graph/document/types.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { bytesOf } from './transfer.ts';

export const LINK_PREFIX = '#graph=';

function checkLength(fragment: string): void {
  if (fragment.length <= LIMITS.linkLength) return;
  throw new SpindriftError(
    `A link may be at most ${LIMITS.linkLength} characters long. Send the file instead.`,
  );
}

export function fragmentOf(graph: Graph): string {
  const bytes = gzipSync(strToU8(serializeGraph(graph)), { level: 9, mtime: 0 });
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const fragment = LINK_PREFIX + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  checkLength(fragment);
  return fragment;
}

export async function graphInFragment(fragment: string): Promise<Graph> {
  checkLength(fragment);
  const parts: Uint8Array[] = [];
  let size = 0;
  try {
    const base64 = fragment.slice(LINK_PREFIX.length).replaceAll('-', '+').replaceAll('_', '/');
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    // The browser's own reader, since it checks the sum and can be stopped at the limit.
    const packed = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')).getReader();
    for (let read = await packed.read(); !read.done; read = await packed.read()) {
      checkGraphSize((size += read.value.length));
      parts.push(read.value);
    }
  } catch (error) {
    if (error instanceof SpindriftError) throw error;
    throw new SpindriftError('The link is damaged or cut short. Ask for it again, or for the file.');
  }
  return parseGraph(await bytesOf(new Blob(parts as BlobPart[])));
}
