import { chromium } from '@playwright/test';

import { launchOptions } from '../scripts/browser.js';
import { measureRenders } from './editor/renders.ts';
import { measureSlider } from './editor/slider.ts';
import { measureTasks } from './editor/tasks.ts';
import type { Benchmark, Row } from './report.ts';

async function run(): Promise<Row[]> {
  const options = launchOptions();
  // Otherwise our options send the whole page, and not just the viewport, through software WebGL.
  options.args.push('--disable-gpu-compositing');
  const browser = await chromium.launch(options);
  try {
    return [
      ...(await measureTasks(browser)),
      ...(await measureRenders(browser)),
      ...(await measureSlider(browser)),
    ];
  } finally {
    await browser.close();
  }
}

export const editor: Benchmark = { name: 'editor', run };
