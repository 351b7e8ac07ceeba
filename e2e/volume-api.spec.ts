import { expect } from '@playwright/test';

import { VolumeGrid, writeVdb } from '../app/volume/index.ts';
import { test } from './viewer/api-page.ts';

test('spindrift/volume reads and writes the same bytes in a page with no isolation', async ({ page }) => {
  const grid = VolumeGrid.create('float');
  for (let x = 0; x < 99; x++) grid.accessor().set(x, -x, 3, x / 8);
  const bytes = [...writeVdb([grid])];
  const found = await page.evaluate(async (given) => {
    const volume = await import('/dist/volume.js');
    const { grids } = volume.readVdb(Uint8Array.from(given));
    return [crossOriginIsolated, grids[0].accessor().get(12, -12, 3), [...volume.writeVdb(grids)]];
  }, bytes);
  expect(found).toEqual([false, 1.5, bytes]);
});
