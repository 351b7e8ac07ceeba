import { FileLoader, Loader } from 'three';

import { blaming } from '../../../engine/problem.ts';
import type { VDB } from './grids.ts';

export class VDBLoader extends Loader<VDB> {
  private grids = '';

  /** Only the grids with these names are decoded. `*` is any text. */
  setGrids(patterns: string): this {
    this.grids = patterns;
    return this;
  }

  override load(
    url: string,
    onLoad?: (vdb: VDB) => void,
    onProgress?: (event: ProgressEvent) => void,
    onError: (error: unknown) => void = reportError,
  ): void {
    const { manager } = this;
    // The manager must wait for the decoding too.
    manager.itemStart(url);
    void new FileLoader(manager)
      .setPath(this.path)
      .setRequestHeader(this.requestHeader)
      .setWithCredentials(this.withCredentials)
      .setResponseType('arraybuffer')
      .loadAsync(url, onProgress)
      .then((buffer) =>
        this.parse(buffer as ArrayBuffer, url).catch((error: unknown) => {
          manager.itemError(url);
          throw error;
        }),
      )
      .then(onLoad, onError)
      .finally(() => manager.itemEnd(url));
  }

  /** `file` is what errors call it. */
  async parse(data: ArrayBuffer | Uint8Array, file?: string): Promise<VDB> {
    const { decodeVdb } = await import('./decode.ts');
    const bytes = data instanceof Uint8Array ? data : new Uint8Array(data);
    return blaming({ file }, () => decodeVdb(bytes, this.grids));
  }
}

export function loadVDB(url: string): Promise<VDB> {
  return new VDBLoader().loadAsync(url);
}
