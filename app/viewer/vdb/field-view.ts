import { Group, type Camera, type Object3DEventMap, type Scene, type WebGLRenderer } from 'three';

import { SpindriftError } from '../../../engine/problem.ts';
import { DEFAULT_FIELD_LOOK, type FieldLook } from '../../../engine/scene/field-look.ts';
import type { Exhibit } from '../../../engine/simulation/exhibits.ts';
import type { PackedGrid } from '../../../engine/volume/grid.ts';
import type { Legend } from '../particles/group-data.ts';
import { gridsOf } from '../volumes/exhibits.ts';
import { FieldBuilder, type Order } from '../volumes/field-builder.ts';
import { FINE_MARCHING, type FogMesh } from '../volumes/fog-mesh.ts';
import { GPU_BUDGET } from '../volumes/job.ts';
import { ALL_LIGHTS, environmentLamps, lampsIn, lights } from '../volumes/lamps.ts';
import type { VDB } from './grids.ts';
import { depthOfScene, releaseDepth } from './scene-depth.ts';

export type FieldSource = VDB | PackedGrid | readonly PackedGrid[] | (Exhibit & { kind: 'field' });

export interface FieldViewOptions {
  /** A grid that has more voxels than this, cubed, in its leaves is drawn at a half, a quarter… of its own. */
  resolution?: number;
  /** The most samples along a ray. */
  steps?: number;
  /** Whether the work is spread over time. If not, all is ready for the next picture. */
  progressive?: boolean;
  opacity?: number;
  /** Multiplies a fog. */
  maskGrid?: PackedGrid;
  /** Bits of `lights`. */
  lights?: number;
}

export interface FieldViewEvents extends Object3DEventMap {
  /** There is something new to draw. */
  change: object;
  /** After each slice of work. It counts the grids that are drawn. */
  progress: { done: number; total: number };
}

export function gridsIn(source: FieldSource): readonly PackedGrid[] {
  if (Array.isArray(source)) return source as readonly PackedGrid[];
  if (typeof source === 'object' && source !== null) {
    if ('tree' in source) return [source];
    if ('grids' in source) return 'kind' in source ? gridsOf(source) : source.grids;
  }
  throw new SpindriftError('A volume is made from a loaded file, a grid, a list of grids, or an exhibit.');
}

/** Grids as an object for any three.js scene, drawn as a FieldDisplay node would have them. */
export class FieldView extends Group<FieldViewEvents> {
  private readonly builder = new FieldBuilder((hasChanged) => this.report(hasChanged));
  private order?: Order;
  /** Set from an update until the scene's lights are known. */
  private isNew = true;
  private renderer?: WebGLRenderer;

  constructor(
    source: FieldSource,
    look: Partial<FieldLook> = {},
    private readonly options: FieldViewOptions = {},
  ) {
    super();
    this.add(this.builder.root);
    this.update(source, look);
  }

  /** Whether work is still going on in the background. */
  get isBusy(): boolean {
    return this.builder.isBusy;
  }

  get notices(): string[] {
    return this.builder.notices;
  }

  get legends(): Legend[] {
    return this.builder.legends;
  }

  /** Makes again only what the change affects. What `look` leaves out is the exhibit's, or else the default. */
  update(source: FieldSource, look: Partial<FieldLook> = {}): void {
    const { resolution, progressive = true, opacity, maskGrid } = this.options;
    const grids = gridsIn(source);
    const given = Object.entries(look).filter(([, value]) => value !== undefined);
    const bricks = resolution && Math.ceil(resolution / 8 + 1) ** 3;
    this.order = {
      lamps: [],
      ...this.order,
      grids,
      look: { ...('look' in source ? source.look : DEFAULT_FIELD_LOOK), ...Object.fromEntries(given) },
      budget: bricks ? { ...GPU_BUDGET, fogBricks: bricks, surfaceBricks: bricks } : GPU_BUDGET,
      opacity,
      mask: maskGrid,
    };
    this.isNew = true;
    this.builder.request(this.order, 0);
    if (progressive) return;
    this.builder.finish();
    this.attend();
    queueMicrotask(() => this.report(true));
  }

  override dispose(): void {
    this.order = undefined;
    this.builder.dispose();
    if (this.renderer) releaseDepth(this.renderer);
    super.dispose();
  }

  private attend(): void {
    for (const fog of this.builder.fogs)
      fog.onBeforeRender = (renderer, scene, camera) => this.prepare(fog, renderer, scene, camera);
  }

  private report(hasChanged: boolean): void {
    this.attend();
    this.dispatchEvent({ type: 'progress', ...this.builder.progress });
    if (hasChanged) this.dispatchEvent({ type: 'change' });
  }

  /** Only now are the scene and its lights known. */
  private prepare(fog: FogMesh, renderer: WebGLRenderer, scene: Scene, camera: Camera): void {
    const { lights: kinds = ALL_LIGHTS, progressive = true, steps = FINE_MARCHING.mostSteps } = this.options;
    const lamps = lampsIn(scene, kinds);
    if (kinds & lights.useEnvironment) lamps.push(...environmentLamps(scene, renderer));
    const worldFromField = this.matrixWorld.clone();
    // Far lights are the same everywhere, so a fog that only moves need not be lit again.
    if (lamps.every(({ kind }) => kind !== 'point')) worldFromField.setPosition(0, 0, 0);
    this.order = { ...this.order!, lamps, worldFromField };
    this.builder.request(this.order, 0);
    if (this.isNew && !progressive) this.builder.finish();
    this.isNew = false;
    this.renderer = renderer;
    fog.aim(camera, depthOfScene(renderer, scene, camera), {
      ...FINE_MARCHING,
      mostSteps: Math.max(1, steps),
    });
  }
}
