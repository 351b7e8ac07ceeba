import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{app,workers,nodes,engine,scripts}/**/*.test.{ts,tsx}'],
    testTimeout: 60_000,
    // Tests share no mutable module state, and loading the engine once a file would double their time.
    isolate: false,
  },
});
