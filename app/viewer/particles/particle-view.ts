import { Group } from 'three';

import { fullDisplay, type FullDisplay } from '../../../engine/graph/document/look.ts';
import type { Graph } from '../../../engine/graph/document/types.ts';
import type { DisplayFrame } from '../../../engine/simulation/frame.ts';
import type { Legend } from './group-data.ts';
import { CHANNELS_OF_MODE, GroupView } from './group-view.ts';
import { channelsOfMeasure } from './measures.ts';

/** The channels to ask an engine for, in order to draw a graph's groups. */
export function channelsToDraw(graph: Pick<Graph, 'groups'>): string[] {
  const displays = graph.groups.map((group) => fullDisplay(group.display));
  const channels = displays
    .filter(({ visible }) => visible)
    .flatMap(({ mode, colorBy }) => [
      ...CHANNELS_OF_MODE[mode],
      ...(colorBy ? channelsOfMeasure(colorBy) : []),
    ]);
  // Any graph may put particles in the root group, which is always drawn the default way.
  return [...new Set([...CHANNELS_OF_MODE.auto, ...channels])].sort();
}

/** A frame's particles as an object for any three.js scene. It takes that scene's lights and shadows. */
export class ParticleView extends Group {
  /** A group whose shapes would cost more than this many points is drawn as points. Four triangles count as one. */
  shapeBudget = 50_000_000;
  private readonly views = new Map<string, GroupView>();

  /** For each group that is coloured through a ramp. */
  get legends(): Legend[] {
    return [...this.views.values()].flatMap((view) => view.legend ?? []);
  }

  /** A sentence for each group that is not drawn as the graph asks. */
  get notices(): string[] {
    return [...this.views.values()].flatMap((view) => view.notice ?? []);
  }

  /** Copies what it needs from the frame. With no graph, every group is drawn the default way. */
  update(frame: DisplayFrame | undefined, graph?: Pick<Graph, 'groups'>): void {
    const displays = new Map<string, FullDisplay>(
      graph?.groups.map(({ id, display }) => [id, fullDisplay(display)]),
    );
    const gone = new Set(this.views.keys());
    for (const group of frame?.groups ?? []) {
      if (!gone.delete(group.id)) {
        if (group.count === 0) continue;
        const view = new GroupView();
        this.views.set(group.id, view);
        this.add(view.root);
      }
      const display = displays.get(group.id) ?? fullDisplay(undefined);
      this.views.get(group.id)!.update(group, frame!, display, this.shapeBudget);
    }
    for (const id of gone) {
      this.views.get(id)!.dispose();
      this.views.delete(id);
    }
    this.thin(Infinity);
  }

  /** Until the next update, draws every nth particle, so as to cost no more than so many points. Gives n. */
  thin(budget: number): number {
    const views = [...this.views.values()];
    const cost = views.reduce((sum, view) => sum + view.cost, 0);
    const stride = Math.max(1, Math.ceil(cost / budget));
    for (const view of views) view.show(stride);
    return stride;
  }

  override dispose(): void {
    this.update(undefined);
  }
}
