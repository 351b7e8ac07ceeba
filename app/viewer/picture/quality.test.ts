import { expect, test } from 'vitest';

import { FULL_QUALITY, Governor } from './quality.ts';

test('one slow picture changes nothing, a run of them lowers the quality, and fast ones bring it back', () => {
  const governor = new Governor(false);
  for (const milliseconds of [16, 900, 16]) governor.record(milliseconds);
  expect(governor.quality).toBe(FULL_QUALITY);
  for (let picture = 0; picture < 6; picture++) governor.record(900);
  expect(governor.quality.scale).toBeLessThan(1);
  for (let picture = 0; picture < 200; picture++) governor.record(16);
  expect(governor.quality).toBe(FULL_QUALITY);
});
