import { dirname, resolve } from 'node:path';

import type { Plugin } from 'vite';

const WORKER_ADDRESS = /(?<=new Worker\()new URL\('([^']+\.ts)', import\.meta\.url\)/g;

/**
 * Vite builds each worker apart, so that a browser would fetch the nodes and the formats three times. This makes
 * workers entries of the page's own build, where all share their chunks.
 */
export function workerChunks(): Plugin {
  return {
    name: 'worker-chunks',
    apply: 'build',
    enforce: 'pre',
    transform: {
      filter: { id: /workers[\\/]browser[\\/]/ },
      handler(code, id) {
        return code.replace(WORKER_ADDRESS, (_, path: string) => {
          const chunk = this.emitFile({ type: 'chunk', id: resolve(dirname(id), path) });
          return `import.meta.ROLLUP_FILE_URL_${chunk}`;
        });
      },
    },
  };
}
