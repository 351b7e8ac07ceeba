import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

import { ISOLATION_HEADERS } from './app/cli/server/isolation.ts';

/** Builds the editor as a static site. */
export default defineConfig({
  root: 'app/editor',
  base: './',
  plugins: [react()],
  worker: { format: 'es' },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  logLevel: process.argv.includes('build') ? 'warn' : 'info',
  build: {
    outDir: '../../dist/editor',
    emptyOutDir: true,
    target: 'es2023',
    chunkSizeWarningLimit: 1000,
    rolldownOptions: {
      output: {
        codeSplitting: {
          groups: [{ name: 'libraries', test: /node_modules[\\/](react-dom|dockview).*js$/ }],
        },
      },
      // A directive for React's compiler, which we do not use, in one of the dependencies.
      onLog: (level, log, print) => log.code === 'MODULE_LEVEL_DIRECTIVE' || print(level, log),
    },
  },
});
