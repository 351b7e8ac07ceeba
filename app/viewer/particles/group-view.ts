import { Group } from 'three';

import { formatCount } from '../../../engine/count.ts';
import type { DisplayMode, FullDisplay } from '../../../engine/graph/document/look.ts';
import type { RibbonShape } from '../../../engine/particles/shapes.ts';
import type { DisplayFrame, GroupFrame } from '../../../engine/simulation/frame.ts';
import { HARMONIC_CHANNELS, harmonicsOf } from '../../../engine/splats/harmonics.ts';
import { SPLAT_CHANNELS } from '../../../engine/splats/splats.ts';
import { COLUMN_CAPACITY } from '../data-column.ts';
import { FilmLayer } from './film-layer.ts';
import { GroupData, type Legend } from './group-data.ts';
import { InstanceLayer, MeshTable } from './instances.ts';
import { Layer, type Run } from './layer.ts';
import { countPieces, PiecesLayer } from './pieces.ts';
import { PIECES, plainWay, shapedRuns, SPLATS, type Way } from './runs.ts';
import type { Sources } from './sources.ts';

const ROUND = ['position', 'size', 'color'];
const STRETCHED = [...ROUND, 'velocity', 'birthTime'];
const SHAPED = [...ROUND, 'shape', 'alignment', 'scale'];
const OF_RIBBONS = [...ROUND, 'opacity'];
export const OF_SPRITES = [...SHAPED, ...STRETCHED, 'lifeSpan', 'opacity', 'roll', 'spriteFrame'];

export const CHANNELS_OF_MODE: Record<DisplayMode, readonly string[]> = {
  auto: [...SHAPED, 'opacity'],
  points: ROUND,
  drops: STRETCHED,
  sprites: ROUND,
  streaks: STRETCHED,
  axes: ['position', 'size', 'alignment', 'scale'],
  shapes: SHAPED,
  // The harmonics make a frame four times as large, so `auto` does without them.
  splats: [...SPLAT_CHANNELS, ...HARMONIC_CHANNELS],
};

type AnyLayer = Layer | InstanceLayer | FilmLayer | PiecesLayer;

/** With no shape, sprite or ribbon, nothing but a splat has a use for all of these channels. */
function holdsSplats({ channels, ribbons }: GroupFrame): boolean {
  return !channels.shape && !ribbons && SPLAT_CHANNELS.every((name) => channels[name]);
}

/** One group's particles. Layers that it has used stay, hidden, so that their shaders are not compiled again. */
export class GroupView {
  readonly root = new Group();
  /** Why the group is not drawn as its display asks, if it is not. */
  notice?: string;
  private readonly data = new GroupData();
  private readonly table = new MeshTable();
  private readonly layers = new Map<string, AnyLayer>();
  private runs: Run<Way>[] = [];
  private shadows = false;
  private lit = false;

  get legend(): Legend | undefined {
    return this.runs.length > 0 && this.runs[0].kind.name !== 'axes' ? this.data.legend : undefined;
  }

  /** Of the whole group: see `costOf`. */
  get cost(): number {
    return this.runs.reduce((sum, { kind, count }) => sum + count * kind.cost, 0);
  }

  update(
    group: GroupFrame,
    frame: DisplayFrame,
    display: FullDisplay,
    sources: Sources,
    budget: number,
  ): void {
    const count = display.visible && group.channels.position ? Math.min(group.count, COLUMN_CAPACITY) : 0;
    const mode = display.mode === 'auto' && holdsSplats(group) ? 'splats' : display.mode;
    this.shadows = display.shadows;
    this.lit = display.lit;
    this.notice = undefined;
    this.runs = [];
    if (count === 0) return this.releasePieces();
    if (count < group.count) {
      this.notice = `Only the first ${formatCount(count)} particles of "${group.id}" are drawn.`;
    }
    let order: Float32Array | undefined;
    let pieces: Uint32Array | undefined;
    if (mode === 'auto' || mode === 'shapes') {
      const shaped = shapedRuns(group, count, frame.shapes, display, sources, this.data.order);
      ({ runs: this.runs, order } = shaped);
      const isInstanced = this.runs.some(({ kind }) => kind.mesh !== undefined);
      const meshCost = this.runs.reduce(
        (sum, run) => sum + (run.kind.sprite ? 0 : run.count * run.kind.cost),
        0,
      );
      const hasPieces = this.runs.some(({ kind }) => kind === PIECES);
      if (hasPieces) pieces = countPieces({ ...group, count }, frame.shapes, sources.kits, budget);
      const isTooMuch = meshCost > Math.max(count, budget) || (hasPieces && !pieces);
      if (isTooMuch || (isInstanced && !this.table.set(shaped.meshes))) {
        pieces = undefined;
        this.notice = `"${group.id}" has more shapes than this device can draw, so it is shown as points.`;
        this.runs = [{ kind: plainWay('points'), count }];
      }
    } else this.runs = [{ kind: mode === 'splats' ? SPLATS : plainWay(mode), count }];

    const wanted = this.runs.flatMap(({ kind }) =>
      kind.sprite ? OF_SPRITES : kind.name === 'points' ? ROUND : CHANNELS_OF_MODE[mode],
    );
    this.data.update(group, count, display, group.ribbons ? [...wanted, ...OF_RIBBONS] : wanted, frame.time);
    const isShaded = display.mode === 'splats' && (display.colorBy ?? 'color') === 'color';
    const harmonics = isShaded ? harmonicsOf((name) => group.channels[name]?.values) : [];
    for (const run of this.runs) this.prepare(run, group, order, sources, harmonics);
    if (pieces) {
      const layer = this.layerNamed(PIECES.name, () => new PiecesLayer(this.data.uniforms, sources.kits));
      layer.set({ ...group, count }, frame.shapes, pieces, sources.explosion);
    } else this.releasePieces();
    for (const strips of group.ribbons ?? []) {
      const kind = { name: `ribbon ${this.runs.length}`, cost: 1, isWhole: true };
      const layer = this.layerNamed(kind.name, () => new FilmLayer('ribbon', this.data.uniforms));
      layer.setRibbons(frame.shapes[strips.shape] as RibbonShape, strips, sources);
      this.runs.push({ kind, count: strips.owners.length });
    }
  }

  /** Draws every `stride`th particle, except in runs so short that they cost nothing. */
  show(stride: number, hidesPieces: boolean): void {
    for (const layer of this.layers.values()) layer.object.visible = false;
    for (const run of this.runs) {
      if (hidesPieces && run.kind === PIECES) continue;
      const thinned = run.kind.isWhole ? 1 : Math.min(stride, Math.ceil(run.count / 500));
      this.layers.get(run.kind.name)!.show(run, thinned, this.shadows, this.lit);
    }
  }

  dispose(): void {
    this.root.removeFromParent();
    for (const part of [this.data, this.table, ...this.layers.values()]) part.dispose();
  }

  private releasePieces(): void {
    (this.layers.get(PIECES.name) as PiecesLayer | undefined)?.release();
  }

  private prepare(
    run: Run<Way>,
    group: GroupFrame,
    order: Float32Array | undefined,
    sources: Sources,
    harmonics: ArrayLike<number>[],
  ): void {
    const { uniforms } = this.data;
    const { kind, first, count } = run;
    const { name, plain, mesh, sprite } = kind;
    if (plain) this.layerNamed(name, () => new Layer(plain, uniforms));
    if (mesh) {
      const layer = this.layerNamed(name, () => new InstanceLayer(uniforms, this.table, !mesh.normals));
      layer.corners.value = mesh.triangles.length;
    }
    if (!sprite && kind !== SPLATS) return;
    const members =
      order?.subarray(first, first! + count) ?? new Float32Array(count).map((_, index) => index);
    const layer = this.layerNamed(name, () => new FilmLayer(sprite ? 'sprite' : 'splat', uniforms));
    if (sprite) layer.setSprites(sprite, members, group.channels.position.values, sources);
    else layer.setSplats(members, group.channels.position.values, harmonics);
  }

  private layerNamed<Kind extends AnyLayer>(name: string, make: () => Kind): Kind {
    if (!this.layers.has(name)) {
      const layer = make();
      this.layers.set(name, layer);
      this.root.add(layer.object);
    }
    return this.layers.get(name) as Kind;
  }
}
