import { Box3, BufferGeometry, Group, Mesh, type Raycaster, type ShaderMaterial } from 'three';

import type { Mesh as PlainMesh } from '../../../engine/geometry/mesh.ts';
import type { Coloring, Surface } from '../../../engine/scene/define.ts';
import type { ObjectState } from '../../../engine/scene/scene.ts';
import { matrixOf } from '../convert.ts';
import { FINISH_PARAMETERS, meshMaterial } from '../surface.ts';
import { setUniforms } from '../uniforms.ts';
import { coloredGeometry } from './coloring.ts';

const PLACE_VERTEX = /* glsl */ `
  #ifdef TINTED
    attribute vec3 tint;
  #else
    uniform vec3 surfaceColor;
    #define tint surfaceColor
  #endif
  void place(inout vec3 point, inout vec3 outward, out vec3 color) {
    color = linearOf(tint);
  }
`;

/** A mesh with a finish, and one colour unless its geometry has the attribute `tint`. */
export class SolidMesh extends Mesh<BufferGeometry, ShaderMaterial> {
  isWater = false;

  constructor() {
    const uniforms = { surfaceColor: { value: [] }, finish: { value: [] }, brightness: { value: 2 } };
    super(new BufferGeometry(), meshMaterial(PLACE_VERTEX, uniforms));
    this.receiveShadow = true;
  }

  setGeometry(geometry: BufferGeometry, isFaceted: boolean): void {
    this.geometry = geometry;
    this.material.defines = {
      ...this.material.defines,
      TINTED: geometry.hasAttribute('tint'),
      FACETED: isFaceted,
    };
    this.material.needsUpdate = true;
  }

  setSurface({ color, finish, shadows }: Surface): void {
    this.castShadow = shadows;
    this.material.uniforms.surfaceColor.value = color;
    this.material.uniforms.finish.value = FINISH_PARAMETERS[finish];
    this.isWater = finish === 'water';
    if (!this.isWater) this.seeThrough(undefined);
  }

  /** Water is drawn as a plain liquid until it is given what lies behind it: see `WaterPass`. */
  seeThrough(behind: Record<string, unknown> | undefined): void {
    const { material } = this;
    if (behind) setUniforms(material.uniforms, behind);
    if (Boolean(material.defines.WATER) === Boolean(behind)) return;
    material.defines.WATER = Boolean(behind);
    material.needsUpdate = true;
  }

  override dispose(): void {
    super.dispose();
    this.geometry.dispose();
    this.material.dispose();
  }
}

interface Solid {
  object: SolidMesh;
  source?: PlainMesh;
  coloring?: Coloring;
}

/** The scene objects that have a surface. */
export class Solids {
  readonly root = new Group();
  private readonly solids = new Map<string, Solid>();

  /** While `meshOf` says that a mesh is on its way, its object keeps the last one. */
  update(
    states: readonly ObjectState[],
    meshOf: (state: ObjectState) => PlainMesh | 'loading' | undefined,
  ): void {
    const gone = new Set(this.solids.keys());
    for (const state of states) {
      const surface = state.definition.surface?.(state.values);
      const found = surface && meshOf(state);
      const mesh = found === 'loading' ? this.solids.get(state.id)?.source : found;
      if (!surface || !mesh?.triangles.length) continue;
      const solid = gone.delete(state.id) ? this.solids.get(state.id)! : this.add(state.id);
      const { object } = solid;
      if (solid.source !== mesh || solid.coloring !== surface.coloring) {
        object.geometry.dispose();
        object.setGeometry(coloredGeometry(mesh, surface.coloring), !mesh.normals);
        solid.source = mesh;
        solid.coloring = surface.coloring;
      }
      object.matrix.copy(matrixOf(state.worldFromLocal));
      object.updateMatrixWorld(true);
      object.setSurface(surface);
    }
    for (const id of gone) this.remove(id);
  }

  /** In the object's own space. */
  localBounds(id: string): Box3 | undefined {
    return this.solids.get(id)?.object.geometry.boundingBox ?? undefined;
  }

  worldBounds(id: string): Box3 {
    const object = this.solids.get(id)?.object;
    return object ? object.geometry.boundingBox!.clone().applyMatrix4(object.matrix) : new Box3();
  }

  /** The id of the nearest object on the ray. */
  pick(raycaster: Raycaster): string | undefined {
    return raycaster.intersectObject(this.root).at(0)?.object.name;
  }

  dispose(): void {
    for (const id of this.solids.keys()) this.remove(id);
  }

  private add(id: string): Solid {
    const object = new SolidMesh();
    object.name = id;
    object.matrixAutoUpdate = false;
    this.root.add(object);
    this.solids.set(id, { object });
    return this.solids.get(id)!;
  }

  private remove(id: string): void {
    const { object } = this.solids.get(id)!;
    object.removeFromParent();
    object.dispose();
    this.solids.delete(id);
  }
}
