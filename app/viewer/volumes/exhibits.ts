// The fields and meshes that a frame's nodes show.
import { Box3, Group } from 'three';

import type { Mesh } from '../../../engine/geometry/mesh.ts';
import type { Exhibit } from '../../../engine/simulation/exhibits.ts';
import type { PackedGrid } from '../../../engine/volume/grid.ts';
import { coloredGeometry } from '../objects/coloring.ts';
import { SolidMesh } from '../objects/solids.ts';
import type { Legend } from '../particles/group-data.ts';
import { boundsOfGrids } from './extent.ts';
import { FieldBuilder } from './field-builder.ts';
import type { FogMesh } from './fog-mesh.ts';
import { GPU_BUDGET } from './job.ts';
import type { Lamp } from './lamps.ts';
import { rolesOf } from './roles.ts';

const keyOf = ({ kind, set, node }: Exhibit): string => JSON.stringify([kind, set, node]);

export function gridsOf(exhibit: Exhibit & { kind: 'field' }): PackedGrid[] {
  return exhibit.grids.map((grid) => ({ ...grid, tree: grid.tree.data }));
}

export class Exhibits {
  readonly root = new Group();
  budget = GPU_BUDGET;
  private readonly fields = new Map<string, FieldBuilder>();
  private readonly meshes = new Map<string, { object: SolidMesh; source?: Mesh; coloring?: string }>();

  /** `onChange` is called when something that was being made in the background is ready to be drawn. */
  constructor(private readonly onChange: () => void) {}

  get isBusy(): boolean {
    return [...this.fields.values()].some((field) => field.isBusy);
  }

  get fogs(): FogMesh[] {
    return [...this.fields.values()].flatMap((field) => field.fogs);
  }

  get notices(): string[] {
    return [...new Set([...this.fields.values()].flatMap((field) => field.notices))];
  }

  get legends(): Legend[] {
    return [...this.fields.values()].flatMap((field) => field.legends);
  }

  update(exhibits: readonly Exhibit[], lamps: readonly Lamp[]): void {
    const kept = new Set(exhibits.map(keyOf));
    for (const [key, field] of this.fields) {
      if (kept.has(key)) continue;
      field.root.removeFromParent();
      field.dispose();
      this.fields.delete(key);
    }
    for (const [key, { object }] of this.meshes) {
      if (kept.has(key)) continue;
      object.removeFromParent();
      object.dispose();
      this.meshes.delete(key);
    }
    for (const exhibit of exhibits) {
      if (exhibit.kind === 'mesh') this.showMesh(exhibit);
      else this.showField(exhibit, lamps);
    }
  }

  finish(): void {
    for (const field of this.fields.values()) field.finish();
  }

  /** A field's are known before it is ready to draw. */
  boundsOf(exhibit: Exhibit): Box3 {
    if (exhibit.kind === 'mesh')
      return this.meshes.get(keyOf(exhibit))?.object.geometry.boundingBox ?? new Box3();
    const roles = rolesOf(gridsOf(exhibit), exhibit.look);
    return boundsOfGrids(roles.flatMap(({ grid, glow }) => (glow ? [grid, glow] : [grid])));
  }

  dispose(): void {
    this.update([], []);
  }

  private showField(exhibit: Exhibit & { kind: 'field' }, lamps: readonly Lamp[]): void {
    const key = keyOf(exhibit);
    const field = this.fields.get(key) ?? new FieldBuilder((hasChanged) => hasChanged && this.onChange());
    if (!this.fields.has(key)) this.root.add(field.root);
    this.fields.set(key, field);
    field.request({ grids: gridsOf(exhibit), look: exhibit.look, budget: this.budget, lamps });
  }

  private showMesh(exhibit: Exhibit & { kind: 'mesh' }): void {
    const { mesh, look } = exhibit;
    const key = keyOf(exhibit);
    const { object, source, coloring } = this.meshes.get(key) ?? { object: new SolidMesh() };
    if (!this.meshes.has(key)) this.root.add(object);
    if (source !== mesh.data || coloring !== look.coloring) {
      object.geometry.dispose();
      object.setGeometry(coloredGeometry(mesh.data, look.coloring), !mesh.data.normals);
    }
    object.setSurface(look);
    this.meshes.set(key, { object, source: mesh.data, coloring: look.coloring });
  }
}
