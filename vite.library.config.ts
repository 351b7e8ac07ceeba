import { rmSync } from 'node:fs';

import { defineConfig } from 'vite';

import { codeCache } from './scripts/code-cache.ts';

/**
 * Builds the package's entry points for Node. Small dependencies are bundled, because Node takes longer to load
 * their hundreds of files than a small graph takes to run. Shared chunks stay beside the entries, so that
 * every file finds `pool-thread.js` and `editor/` next to itself.
 */
export default defineConfig({
  logLevel: 'warn',
  plugins: [
    { name: 'clean', buildStart: () => rmSync('dist', { recursive: true, force: true }) },
    codeCache(
      'engine',
      ['tap', 'ax-displace'].map((name) => [
        'run',
        `examples/${name}.drift.json`,
        '--frames',
        '1-1',
        '--threads',
        '1',
      ]),
    ),
  ],
  // Its build for Node sets up worker threads as it loads, for functions that we do not call.
  resolve: { alias: { fflate: 'fflate/browser' } },
  ssr: { noExternal: true, external: ['three', 'h5wasm'], resolve: { mainFields: ['module', 'main'] } },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    emptyOutDir: false,
    // Reading the code is a good part of a short run.
    minify: true,
    rolldownOptions: {
      checks: { pluginTimings: false },
      input: {
        index: 'app/library/index.ts',
        cli: 'app/cli/main.ts',
        'pool-thread': 'workers/node/pool-thread.ts',
      },
      output: {
        entryFileNames: '[name].js',
        chunkFileNames: 'part-[name]-[hash].js',
        // Left alone, what the lazy readers share with the engine would be dozens of files to load at the start.
        codeSplitting: {
          groups: [{ name: 'engine', tags: ['$initial'], test: /[\\/](engine|nodes|fflate)[\\/]/ }],
        },
      },
    },
  },
});
