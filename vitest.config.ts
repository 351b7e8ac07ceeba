import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{app,workers,nodes,engine,scripts}/**/*.test.{ts,tsx}'],
    // The default leaves a core free, which on two is half of them.
    maxWorkers: '100%',
    testTimeout: 60_000,
    // Tests share no mutable module state, and loading the engine once a file would double their time.
    isolate: false,
  },
});
