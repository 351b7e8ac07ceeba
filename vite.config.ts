import { relative } from 'node:path';

import react from '@vitejs/plugin-react';
import { defineConfig, type Rolldown } from 'vite';

import { ISOLATION_HEADERS } from './app/cli/server/isolation.ts';
import { brotliCopies } from './scripts/brotli-copies.ts';
import { workerChunks } from './scripts/worker-chunks.ts';

/** Dependencies have a directive for React's compiler, which we do not use, and code that runs only in Node. */
export const onLog: Rolldown.InputOptions['onLog'] = (level, log, print) => {
  const isForNode = /externalized for browser.*node_modules.(@gltf-transform|draco3dgltf)/.test(log.message);
  if (log.code !== 'MODULE_LEVEL_DIRECTIVE' && !isForNode) print(level, log);
};

function isOfEngine(id: string): boolean {
  return /^(engine|nodes|node_modules[\\/](zod|fflate|comlink))[\\/]/.test(relative(import.meta.dirname, id));
}

/** Builds the editor as a static site. */
export default defineConfig({
  root: 'app/editor',
  base: './',
  plugins: [react(), workerChunks(), brotliCopies()],
  worker: { format: 'es', rolldownOptions: { onLog } },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  logLevel: process.argv.includes('build') ? 'warn' : 'info',
  build: {
    outDir: '../../dist/editor',
    emptyOutDir: true,
    target: 'es2023',
    cssCodeSplit: false,
    // HDF5 and Rapier carry their WebAssembly in them, and are loaded only when a graph needs them.
    chunkSizeWarningLimit: 5000,
    // A script preloads others through the document, which a worker lacks.
    modulePreload: {
      polyfill: false,
      resolveDependencies: (_, files, { hostType }) => (hostType === 'html' ? files : []),
    },
    rolldownOptions: {
      input: { index: 'app/editor/index.html', render: 'app/editor/render.html' },
      output: {
        codeSplitting: {
          // Left alone, these would be a hundred small files. The first must hold nothing that a worker cannot run.
          groups: [
            { name: 'engine', tags: ['$initial'], test: isOfEngine },
            { name: 'examples', test: /\.drift\.json/ },
            { name: 'libraries', tags: ['$initial'], test: /node_modules[\\/](?!three).*js$/ },
          ],
        },
      },
      onLog,
    },
  },
});
