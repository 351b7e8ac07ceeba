// The graph panel, as a user finds things on it.
import type { Locator, Page } from '@playwright/test';

import { centerOf, expect, test as base, type Editor } from '../fixtures.ts';

type Point = [number, number];

export class Canvas {
  readonly surface: Locator;
  readonly wires: Locator;
  readonly choices: Locator;

  constructor(readonly page: Page) {
    this.surface = page.getByRole('application', { name: 'Node graph' });
    this.wires = this.surface.locator('.react-flow__edge');
    this.choices = page.getByRole('listbox', { name: 'Choices' }).getByRole('option');
  }

  choice(label: string): Locator {
    return this.choices.filter({ has: this.page.locator('.search-label').getByText(label, { exact: true }) });
  }

  node(id: string): Locator {
    return this.surface.locator(`[data-card=${JSON.stringify(id)}]`);
  }

  header(id: string): Locator {
    return this.node(id).locator('.card-title');
  }

  /** A port's row, by an end of a wire such as `each.particle`. */
  row(end: string, side: 'inputs' | 'outputs'): Locator {
    const [id, port] = end.split('.');
    return this.node(id).locator(`[data-side=${side}][data-port=${JSON.stringify(port)}]`);
  }

  input = (end: string): Locator => this.row(end, 'inputs').locator('.port-dot');
  output = (end: string): Locator => this.row(end, 'outputs').locator('.port-dot');

  async selected(): Promise<string[]> {
    return this.surface
      .locator('.selected > [data-card]')
      .evaluateAll((cards) => cards.map((card) => card.dataset.card));
  }

  /** A point at fractions of the canvas's width and height. */
  async at(across: number, down: number): Promise<Point> {
    const { x, y, width, height } = await this.surface.boundingBox();
    return [x + across * width, y + down * height];
  }

  /** The middle of the wire into an input. */
  async onWire(to: string): Promise<Point> {
    return this.surface
      .locator(`.react-flow__edge[data-id="${to}"] .wire`)
      .evaluate((path: SVGPathElement) => {
        const { x, y } = path
          .getPointAtLength(path.getTotalLength() / 2)
          .matrixTransform(path.getScreenCTM());
        return [x, y];
      });
  }

  /** Moves the pointer with its button as it is. */
  async moveTo(place: Locator | Point): Promise<void> {
    await this.page.mouse.move(...(Array.isArray(place) ? place : await centerOf(place)), { steps: 2 });
  }

  /** Presses, and moves just far enough for a drag to begin. */
  async grab(place: Locator | Point): Promise<void> {
    const [x, y] = Array.isArray(place) ? place : await centerOf(place);
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + 3, y);
  }

  async drag(from: Locator | Point, ...through: (Locator | Point)[]): Promise<void> {
    await this.grab(from);
    for (const place of through) await this.moveTo(place);
    await this.page.mouse.up();
  }

  /** Types into the open search, and takes its first choice. */
  async pick(typed: string, first: string | RegExp = new RegExp(`^${typed}`, 'i')): Promise<void> {
    await expect(this.page.locator('.search input')).toBeFocused();
    await this.page.keyboard.insertText(typed);
    await expect(this.choices.first()).toContainText(first);
    await this.page.keyboard.press('Enter');
  }

  async select(...ids: string[]): Promise<void> {
    for (const [index, id] of ids.entries())
      await this.header(id).click({ modifiers: index > 0 ? ['Shift'] : [] });
  }

  /** Types into the name field that has just opened. */
  async name(text: string): Promise<void> {
    await expect(this.surface.getByRole('textbox')).toBeFocused();
    await this.page.keyboard.insertText(text);
    await this.page.keyboard.press('Enter');
  }

  /** Gives the panel the whole window, which also spares a software renderer the viewport. */
  async maximize(): Promise<void> {
    await this.surface.hover({ position: { x: 4, y: 4 } });
    await this.page.keyboard.press('Shift+Space');
    await expect.poll(async () => (await this.surface.boundingBox()).height).toBeGreaterThan(700);
    await this.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
  }
}

export const test = base.extend<{ canvas: Canvas }>({
  canvas: ({ page }, use) => use(new Canvas(page)),
});

/** The wires of the first set as saved, each written `from>to`, sorted. */
export async function savedWires(editor: Editor): Promise<string[]> {
  return (await editor.save()).sets[0].wires.map((wire) => wire.join('>')).sort();
}

/** Twenty particles that fall and are slowed, and a Math node that nothing uses. */
export function smallGraph() {
  return {
    spindrift: 1,
    settings: { frames: [1, 10] },
    groups: [{ id: 'sparks', color: '#ffaa33' }],
    sets: [
      {
        id: 'main',
        nodes: [
          { id: 'born', type: 'PositionBorn', params: { group: 'sparks', mode: 'once', count: 20 } },
          { id: 'each', type: 'PPass', params: { group: 'sparks' } },
          { id: 'fall', type: 'Force' },
          { id: 'dice', type: 'Random', params: { min: 2, max: 3 } },
          { id: 'slow', type: 'Drag' },
          { id: 'sum', type: 'Math' },
        ],
        wires: [
          ['each.particle', 'fall.particle'],
          ['fall.particle', 'slow.particle'],
          ['dice.value', 'slow.drag'],
        ],
      },
    ],
    layout: {
      sets: {
        main: {
          nodes: {
            born: [0, 200],
            each: [0, 0],
            fall: [340, 0],
            dice: [340, 200],
            slow: [700, 0],
            sum: [700, 340],
          },
        },
      },
    },
  };
}
