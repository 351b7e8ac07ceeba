// Builds a graph as an artist does: with the mouse, typing only numbers.
import type { Locator, Page } from '@playwright/test';

import { expect, type Editor } from '../fixtures.ts';
import type { Canvas } from './canvas.ts';

export class Artist {
  private readonly page: Page;
  private readonly inspector: Locator;

  constructor(
    private readonly editor: Editor,
    private readonly canvas: Canvas,
  ) {
    this.page = editor.page;
    this.inspector = editor.panel('Inspector');
  }

  async import(file: string): Promise<void> {
    await this.editor.menu('File', 'Import…');
    await this.page.getByRole('dialog').getByRole('option', { name: file }).click();
    await expect(this.editor.toast(`Added ${file}`)).toBeVisible();
  }

  /** Takes the node of this name from the list. With `from`, on a wire that is pulled from that output. */
  async add(name: string, { from = undefined } = {}): Promise<void> {
    if (from) await this.canvas.drag(this.canvas.output(from), await this.canvas.at(0.985, 0.03));
    else await this.editor.panel('Graph').getByRole('button', { name: 'Add node' }).click();
    await this.canvas.choice(name).first().click();
    await this.arrange();
  }

  /** Passes over the node first, which then shows its hidden inputs. */
  async wire(from: string, to: string): Promise<void> {
    const { canvas } = this;
    const before = await canvas.wires.count();
    await canvas.drag(canvas.output(from), canvas.header(to.split('.')[0]), canvas.input(to));
    await expect(canvas.wires).toHaveCount(before + 1);
    await this.arrange();
  }

  async type(values: Record<string, number>): Promise<void> {
    for (const [label, value] of Object.entries(values)) await this.editor.type(label, value, this.inspector);
  }

  tick(label: string): Promise<void> {
    return this.inspector.getByRole('checkbox', { name: label, exact: true }).click();
  }

  async chooseFromMenu(label: string, ...items: string[]): Promise<void> {
    await this.inspector.getByRole('button', { name: label, exact: true }).click();
    for (const item of items)
      await this.page.getByRole('menu').last().getByText(item, { exact: true }).click();
  }

  /** Also waits until the nodes are in their new places. */
  private async arrange(): Promise<void> {
    await this.editor
      .panel('Graph')
      .getByRole('button', { name: /^Arrange/ })
      .click();
    await this.canvas.surface.locator('.card-title').first().hover();
  }
}
