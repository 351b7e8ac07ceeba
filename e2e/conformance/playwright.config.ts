// Tests that need the corpus of other programs' files, or one of those programs. See docs/formats.md.
import { defineConfig } from '@playwright/test';

export default defineConfig({
  testMatch: '**/*.spec.ts',
  outputDir: '../../test-results/conformance',
  timeout: 180_000,
  workers: 2,
  forbidOnly: true,
  reporter: 'list',
});
