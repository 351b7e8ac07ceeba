import { chromium } from '@playwright/test';

import { launchOptions } from '../scripts/browser.js';
import { measureFirstLoad } from './editor/first-load.ts';
import { measureRefining } from './editor/refining.ts';
import { measureRenders } from './editor/renders.ts';
import { measureSlider } from './editor/slider.ts';
import { measureTasks } from './editor/tasks.ts';
import type { Benchmark, Row } from './report.ts';

async function run(): Promise<Row[]> {
  const browser = await chromium.launch(launchOptions());
  try {
    return [
      ...(await measureFirstLoad(browser)),
      ...(await measureTasks(browser)),
      ...(await measureRefining(browser)),
      ...(await measureRenders(browser)),
      ...(await measureSlider(browser)),
    ];
  } finally {
    await browser.close();
  }
}

export const editor: Benchmark = { name: 'editor', run };
