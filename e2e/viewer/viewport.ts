// The editor's viewport, as a test sees it.
import { expect } from '../fixtures.ts';
import { screenAt, screenOf } from './pixels.ts';

const BARE = '.viewport-furniture, .toast { visibility: hidden }';

/** It looks along -Z, in parallel, at four metres from the bottom of the picture to its top. */
export const FRONT = { position: [0, 0, 2], target: [0, 0, 0], fieldOfView: 90, orthographic: true };

/** One still, red ball of half a metre, unless `params` say otherwise. */
export function ballGraph(params = {}, more = {}) {
  const born = { group: 'dots', mode: 'once', count: 1, speed: 0, size: 0.5, ...params };
  return {
    spindrift: 1,
    groups: [{ id: 'dots', color: '#ff0000' }],
    sets: [{ id: 'make', nodes: [{ id: 'born', type: 'PositionBorn', params: born }] }],
    view: { grid: false, camera: FRONT },
    ...more,
  };
}

export class Viewport {
  constructor(editor) {
    this.editor = editor;
    this.page = editor.page;
    this.panel = editor.panel('Viewport');
    this.canvas = this.panel.locator('canvas');
  }

  static async open(editor, graph) {
    await editor.open(graph);
    const viewport = new Viewport(editor);
    await viewport.canvas.waitFor();
    viewport.box = await viewport.canvas.boundingBox();
    viewport.metre = viewport.box.height / 4;
    return viewport;
  }

  /** Where a point of the world is on the page, as `FRONT` sees it. */
  at(x, y) {
    const { box, metre } = this;
    return [box.x + box.width / 2 + x * metre, box.y + box.height / 2 - y * metre];
  }

  picture() {
    return screenOf(this.canvas, BARE);
  }

  /** The box around the pixels that pass a test just now, in metres as `FRONT` sees them. */
  async find(passes) {
    const picture = await screenAt(this.page, this.box, BARE);
    const { x, y, width, height, count } = picture.where(passes);
    const metres = (pixels) => pixels / this.metre;
    const place = { x: metres(x - picture.width / 2), y: metres(picture.height / 2 - y) };
    return { ...place, width: metres(width), height: metres(height), count };
  }

  /** Waits until what passes the test has these measures, to the nearest tenth of a metre. */
  async expectShown(passes, measures) {
    const near = Object.entries(measures).map(([name, value]) => [name, expect.closeTo(value, 1)]);
    await expect.poll(() => this.find(passes)).toMatchObject(Object.fromEntries(near));
  }

  async press(...keys) {
    await this.page.mouse.move(this.box.x + this.box.width - 30, this.box.y + this.box.height - 40);
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Presses at the first point of the page, and passes through the others. */
  async drag([first, ...rest], { button = 'left', beforeRelease } = {}) {
    await this.page.mouse.move(...first);
    await this.page.mouse.down({ button });
    for (const point of rest) await this.page.mouse.move(...point, { steps: 2 });
    await beforeRelease?.();
    await this.page.mouse.up({ button });
  }

  grip(name) {
    return this.panel.locator(`[data-grip="${name}"]`);
  }
}
