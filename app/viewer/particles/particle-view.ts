import { Group, type Box3 } from 'three';

import { allGroupIds, allSets } from '../../../engine/graph/document/tree.ts';
import { displayOf, type Displays } from '../../../engine/graph/document/look.ts';
import type { Graph } from '../../../engine/graph/document/types.ts';
import type { Scene } from '../../../engine/scene/scene.ts';
import type { DisplayFrame } from '../../../engine/simulation/frame.ts';
import type { AssetSource } from '../scene-files.ts';
import type { Legend } from './group-data.ts';
import { CHANNELS_OF_MODE, GroupView, OF_SPRITES } from './group-view.ts';
import { channelsOfMeasure } from './measures.ts';
import { Sources } from './sources.ts';

/** The channels to ask an engine for, in order to draw a graph's groups. */
export function channelsToDraw(graph: Displays & Partial<Graph>): string[] {
  const displays = allGroupIds(graph).map((id) => displayOf(graph, id));
  const channels = displays
    .filter(({ visible }) => visible)
    .flatMap(({ mode, colorBy }) => [
      ...CHANNELS_OF_MODE[mode],
      ...(colorBy ? channelsOfMeasure(colorBy) : []),
    ]);
  // These are large, and few graphs need them.
  const networks = [...allSets({ sets: [], ...graph }).map(({ set }) => set), ...(graph.blackBoxes ?? [])];
  if (networks.some(({ nodes }) => nodes.some(({ type }) => type === 'Sprite' || type === 'Ribbon')))
    channels.push(...OF_SPRITES);
  return [...new Set([...CHANNELS_OF_MODE.auto, ...channels])].sort();
}

/** A frame's particles as an object for any three.js scene. It takes that scene's lights and shadows. */
export class ParticleView extends Group {
  /** A group whose shapes would cost more than this many points is drawn as points. Four triangles count as one. */
  shapeBudget = 50_000_000;
  /** Moves the pieces of broken things apart from the next update on. At 1 they are twice as far apart. */
  explode = 0;
  /** Leaves the pieces of broken things out from the next update on. */
  hidesPieces = false;
  private readonly views = new Map<string, GroupView>();
  private readonly sources = new Sources();

  /** For each group that is coloured through a ramp. */
  get legends(): Legend[] {
    return [...this.views.values()].flatMap((view) => view.legend ?? []);
  }

  /** A sentence for each group that is not drawn as the graph asks. */
  get notices(): string[] {
    return [...this.views.values()].flatMap((view) => view.notice ?? []);
  }

  /** Around the centres of the pieces that `explode` has moved. */
  get explodedBounds(): Box3 {
    return this.sources.explosion.bounds.clone();
  }

  /** Reads the meshes and pictures that the graph's objects name, for the updates that follow. */
  loadFiles(
    graph: Partial<Graph>,
    source: AssetSource,
    frame = graph.settings?.frames[0] ?? 1,
  ): Promise<void> {
    return this.sources.load(graph, source, frame);
  }

  /**
   * Copies what it needs from the frame. With no graph, every group is drawn the default way. Instanced meshes
   * and images come from `scene`, or else from the graph's objects.
   */
  update(
    frame: DisplayFrame | undefined,
    graph: Displays & Partial<Graph> = { groups: [] },
    scene?: Scene,
  ): void {
    this.sources.begin(graph, frame?.frame ?? 0, scene);
    this.sources.kits.set(frame?.kits?.map(({ data }) => data) ?? []);
    this.sources.explosion.amount = this.explode;
    this.sources.explosion.update(frame);
    const gone = new Set(this.views.keys());
    for (const group of frame?.groups ?? []) {
      if (!gone.delete(group.id)) {
        if (group.count === 0) continue;
        const view = new GroupView();
        this.views.set(group.id, view);
        this.add(view.root);
      }
      const display = displayOf(graph, group.id);
      this.views.get(group.id)!.update(group, frame!, display, this.sources, this.shapeBudget);
    }
    for (const id of gone) {
      this.views.get(id)!.dispose();
      this.views.delete(id);
    }
    this.sources.sweep();
    this.thin(Infinity);
  }

  /** Until the next update, draws every nth particle, so as to cost no more than so many points. Gives n. */
  thin(budget: number): number {
    const views = [...this.views.values()];
    const cost = views.reduce((sum, view) => sum + view.cost, 0);
    const stride = Math.max(1, Math.ceil(cost / budget));
    for (const view of views) view.show(stride, this.hidesPieces);
    return stride;
  }

  override dispose(): void {
    super.dispose();
    this.update(undefined);
  }
}
