import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants } from 'node:zlib';

import type { Plugin } from 'vite';

/** The best quality takes a second for each megabyte, which the libraries that few graphs load are not worth. */
const LARGE_BYTES = 2e6;

/** Writes NAME.br beside each script and style sheet, for a server to send in its place. */
export function brotliCopies(): Plugin {
  return {
    name: 'brotli-copies',
    async writeBundle({ dir }, bundle) {
      const texts = Object.values(bundle).filter(({ fileName }) => /\.(js|css)$/.test(fileName));
      await Promise.all(
        texts.map(async (file) => {
          const text = file.type === 'chunk' ? file.code : file.source;
          const params = { [constants.BROTLI_PARAM_QUALITY]: text.length > LARGE_BYTES ? 4 : 10 };
          await writeFile(
            join(dir!, `${file.fileName}.br`),
            await promisify(brotliCompress)(text, { params }),
          );
        }),
      );
    },
  };
}
