import { Group } from 'three';

import type { DisplayMode, FullDisplay } from '../../../engine/graph/document/look.ts';
import type { DisplayFrame, GroupFrame } from '../../../engine/simulation/frame.ts';
import { COLUMN_CAPACITY } from '../data-column.ts';
import { GroupData, type Legend } from './group-data.ts';
import { Layer, costOf, type LayerKind, type Run } from './layer.ts';

const ROUND = ['position', 'size', 'color'];
const STRETCHED = [...ROUND, 'velocity', 'birthTime'];
const SHAPED = [...ROUND, 'shape', 'alignment', 'scale'];

export const CHANNELS_OF_MODE: Record<DisplayMode, readonly string[]> = {
  auto: SHAPED,
  points: ROUND,
  drops: STRETCHED,
  sprites: ROUND,
  streaks: STRETCHED,
  axes: ['position', 'size', 'alignment', 'scale'],
  shapes: SHAPED,
};

/** One group's particles. Layers that it has used stay, hidden, so that their shaders are not compiled again. */
export class GroupView {
  readonly root = new Group();
  /** Why the group is not drawn as its display asks, if it is not. */
  notice?: string;
  private readonly data = new GroupData();
  private readonly layers = new Map<LayerKind, Layer>();
  private runs: Run[] = [];
  private shadows = false;

  get legend(): Legend | undefined {
    return this.runs.length > 0 && this.runs[0].kind !== 'axes' ? this.data.legend : undefined;
  }

  /** Of the whole group: see `costOf`. */
  get cost(): number {
    return this.runs.reduce((sum, { kind, count }) => sum + count * costOf(kind), 0);
  }

  update(group: GroupFrame, frame: DisplayFrame, display: FullDisplay, budget: number): void {
    const count = display.visible && group.channels.position ? Math.min(group.count, COLUMN_CAPACITY) : 0;
    this.shadows = display.shadows;
    this.notice = undefined;
    this.runs = count > 0 ? this.runsOf(group, count, frame, display) : [];
    if (count === 0) return;
    if (count < group.count) {
      this.notice = `Only the first ${count.toLocaleString('en')} particles of "${group.id}" are drawn.`;
    }
    if (CHANNELS_OF_MODE[display.mode] === SHAPED && this.cost > Math.max(count, budget)) {
      this.notice = `"${group.id}" has more shapes than this device can draw, so it is shown as points.`;
      this.runs = [{ kind: 'points', count }];
    }
    const onlyPoints = this.runs.every(({ kind }) => kind === 'points');
    this.data.update(group, count, display, onlyPoints ? ROUND : CHANNELS_OF_MODE[display.mode], frame.time);
  }

  /** Draws every `stride`th particle, except in runs so short that they cost nothing. */
  show(stride: number): void {
    for (const layer of this.layers.values()) layer.object.visible = false;
    for (const run of this.runs) {
      let layer = this.layers.get(run.kind);
      if (!layer) {
        layer = new Layer(run.kind, this.data.uniforms);
        this.layers.set(run.kind, layer);
        this.root.add(layer.object);
      }
      layer.show(run, Math.min(stride, Math.ceil(run.count / 500)), this.shadows);
    }
  }

  dispose(): void {
    this.root.removeFromParent();
    this.data.dispose();
    for (const layer of this.layers.values()) layer.dispose();
  }

  private runsOf(group: GroupFrame, count: number, frame: DisplayFrame, display: FullDisplay): Run[] {
    const { mode } = display;
    if (mode !== 'auto' && mode !== 'shapes') return [{ kind: mode, count }];
    const shapeless = mode === 'auto' ? 'points' : display.shape;
    const shapes = group.channels.shape?.values;
    if (!shapes) return [{ kind: shapeless, count }];

    // A counting sort by kind of layer. A shape index that the frame lacks counts as none.
    const kindOfShape = frame.shapes.map((shape) => (shape.kind === 'standard' ? shape.name : shapeless));
    const kinds = [...new Set<LayerKind>([shapeless, ...kindOfShape])];
    const slotOfShape = kindOfShape.map((kind) => kinds.indexOf(kind));
    const counts = new Uint32Array(kinds.length);
    for (let index = 0; index < count; index++) counts[slotOfShape[shapes[index]] ?? 0]++;
    if (counts.includes(count)) return [{ kind: kinds[counts.indexOf(count)], count }];

    const next = new Uint32Array(kinds.length);
    for (let slot = 1; slot < kinds.length; slot++) next[slot] = next[slot - 1] + counts[slot - 1];
    const runs = kinds.map((kind, slot) => ({ kind, first: next[slot], count: counts[slot] }));
    const order = this.data.order.write(count);
    for (let index = 0; index < count; index++) order[next[slotOfShape[shapes[index]] ?? 0]++] = index;
    return runs.filter((run) => run.count > 0);
  }
}
