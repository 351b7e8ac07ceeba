// From a move of a slider to the draw call of the first picture that it has changed.
import type { Browser, Page } from '@playwright/test';

import { figure, median, type Row } from '../report.ts';
import { centerOf, example, withEditor } from './session.ts';

const SAMPLES = 9;
const PIXELS_A_MOVE = 2;
/** Lets the software renderer finish one picture before the next is timed. */
const PAUSE_MILLISECONDS = 1200;

declare global {
  /** Milliseconds from each move until the engine's frame arrived, and until it was drawn. */
  var latencies: { arrived: number; drawn: number }[];
}

/** The stream's speed sets how many particles there are, so a new count marks a new frame. */
function timePictures(): void {
  const count = (): string | undefined =>
    /[\d,]+ particle/.exec(document.querySelector('.status-bar')?.textContent ?? '')?.[0];
  let move: { time: number; count: string | undefined; arrived?: number } | undefined;
  globalThis.latencies = [];
  const noteMove = ({ buttons, timeStamp }: PointerEvent): void => {
    if (buttons) move = { time: timeStamp, count: count() };
  };
  addEventListener('pointermove', noteMove, true);
  const noteArrival = (): void => {
    if (move && move.count !== count()) move.arrived ??= performance.now() - move.time;
  };
  new MutationObserver(noteArrival).observe(document, {
    subtree: true,
    characterData: true,
    childList: true,
  });
  const { prototype } = WebGL2RenderingContext;
  for (const name of Object.getOwnPropertyNames(prototype).filter((key) =>
    /^draw(Arrays|Elements)/.test(key),
  )) {
    const draw = Reflect.get(prototype, name);
    Reflect.set(prototype, name, function (this: unknown, ...values: unknown[]) {
      if (move?.arrived !== undefined) {
        latencies.push({ arrived: move.arrived, drawn: performance.now() - move.time });
        move = undefined;
      }
      return draw.apply(this, values);
    });
  }
}

async function sample(page: Page, frame: number): Promise<Row> {
  await page.getByLabel('Current frame', { exact: true }).click();
  await page.keyboard.press('Control+A');
  await page.keyboard.type(`${frame}\n`);
  await page.locator(`.status-bar[data-frame="${frame}"]`).waitFor();
  const [x, y] = await centerOf(page.locator('[data-panel=inspector]').getByLabel('speed', { exact: true }));
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 4, y);
  await page.waitForTimeout(PAUSE_MILLISECONDS);
  await page.evaluate(() => void (latencies = []));
  for (let done = 1; done <= SAMPLES; done++) {
    await page.mouse.move(x + 4 + (done % 2) * PIXELS_A_MOVE, y);
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    await page.waitForFunction((wanted) => latencies.length === wanted, done);
  }
  await page.keyboard.press('Escape');
  await page.mouse.up();
  const samples = await page.evaluate(() => latencies.slice());
  const times = samples.map(({ drawn }) => drawn);
  const arrival = median(samples.map(({ arrived }) => arrived));
  return {
    measure: `Editor, tap at frame ${frame}: from a slider's move to its first new picture`,
    value: median(times),
    unit: ' ms',
    target: { atMost: 100 },
    detail:
      `median of ${SAMPLES}, to the picture's first draw call; the slowest ${figure(Math.max(...times))} ms; ` +
      `the engine's frame arrives after ${figure(arrival)} ms`,
  };
}

/** An edit is simulated again from the first frame, so the playhead's place matters. */
export function measureSlider(browser: Browser): Promise<Row[]> {
  const graph = example('tap');
  return withEditor(browser, graph, timePictures, async (page) => [
    await sample(page, 30),
    await sample(page, graph.settings.frames[1]),
  ]);
}
