import {
  BufferGeometry,
  FrontSide,
  InstancedBufferGeometry,
  Mesh,
  Points,
  Vector4,
  type ShaderMaterial,
  type WebGLRenderer,
} from 'three';

import { triangleCount } from '../../../engine/geometry/mesh.ts';
import { standardShapeMesh } from '../../../engine/geometry/standard-shapes.ts';
import type { StandardShapeName } from '../../../engine/particles/shapes.ts';
import { fillGeometry } from '../convert.ts';
import { meshMaterial, meshShadowMaterial } from '../surface.ts';
import type { Uniforms } from '../uniforms.ts';
import { PARTICLE_GLSL } from './group-data.ts';
import {
  impostorMaterial,
  IMPOSTORS,
  impostorShadowMaterial,
  isLit,
  type ImpostorKind,
} from './impostors.ts';

export type LayerKind = ImpostorKind | StandardShapeName;

/** Some of a group's particles, which are all drawn one way. */
export interface Run<Kind = LayerKind> {
  kind: Kind;
  count: number;
  /** Where they start in the group's `order`. Left out, they are the whole group as it stands. */
  first?: number;
}

const PLACE_INSTANCE = /* glsl */ `
  ${PARTICLE_GLSL}
  void place(inout vec3 point, inout vec3 outward, out vec3 color) {
    ivec2 texel = particleAt(gl_InstanceID);
    vec4 alignment = alignmentAt(texel);
    vec3 scale = scaleAt(texel);
    // Every shape is symmetric in X, so mirroring it there again only puts its winding right.
    scale.x *= scale.x * scale.y * scale.z < 0.0 ? -1.0 : 1.0;
    point = positionAt(texel) + turned(alignment, point * scale * max(sizeAt(texel) * sizeFactor, 0.0));
    outward = turned(alignment, outward * scale.yzx * scale.zxy);
    color = shownColorAt(texel);
  }
`;

function isImpostor(kind: LayerKind): kind is ImpostorKind {
  return Object.hasOwn(IMPOSTORS, kind);
}

/** Roughly what one particle costs to draw, in points. */
export function costOf(kind: LayerKind): number {
  return isImpostor(kind)
    ? Math.ceil(IMPOSTORS[kind].vertices / 3)
    : triangleCount(standardShapeMesh(kind)) / 4;
}

/** The uniforms by which `particleAt` finds a run's particles. */
export class RunUniforms {
  readonly first = { value: 0 };
  readonly stride = { value: 1 };
  readonly ordered = { value: false };

  /** Gives how many particles are then drawn. */
  choose({ first, count }: Run<unknown>, stride: number): number {
    this.first.value = first ?? 0;
    this.ordered.value = first !== undefined;
    this.stride.value = stride;
    return Math.ceil(count / stride);
  }
}

/** Draws one run of particles in one call. */
export class Layer {
  readonly object: Mesh<BufferGeometry, ShaderMaterial> | Points<BufferGeometry, ShaderMaterial>;
  private readonly shadowMaterial?: ShaderMaterial;
  private readonly place = new RunUniforms();
  private readonly viewport = { value: new Vector4() };

  constructor(
    private readonly kind: LayerKind,
    groupUniforms: Uniforms,
  ) {
    const uniforms = { ...groupUniforms, ...this.place, viewport: this.viewport };
    if (isImpostor(kind)) {
      const parts = [new BufferGeometry(), impostorMaterial(kind, uniforms)] as const;
      this.object = IMPOSTORS[kind].vertices === 1 ? new Points(...parts) : new Mesh(...parts);
      if (isLit(kind)) this.shadowMaterial = impostorShadowMaterial(kind, uniforms);
    } else {
      const geometry = fillGeometry(new InstancedBufferGeometry(), standardShapeMesh(kind));
      this.object = new Mesh(geometry, meshMaterial(PLACE_INSTANCE, uniforms));
      this.object.material.side = FrontSide;
      this.shadowMaterial = meshShadowMaterial(PLACE_INSTANCE, uniforms);
    }
    const measureViewport = (renderer: WebGLRenderer, material: ShaderMaterial): void => {
      renderer.getCurrentViewport(this.viewport.value);
      material.uniformsNeedUpdate = true;
    };
    this.object.onBeforeRender = (renderer) => measureViewport(renderer, this.object.material);
    this.object.onBeforeShadow = (renderer) => measureViewport(renderer, this.shadowMaterial!);
    this.object.customDepthMaterial = this.shadowMaterial;
    this.object.customDistanceMaterial = this.shadowMaterial;
    // After the objects, which show through liquid.
    this.object.renderOrder = isImpostor(kind) ? 1 : 0;
    this.object.frustumCulled = false;
    this.object.raycast = () => {};
  }

  /** Draws every `stride`th particle of the run. */
  show(run: Run<unknown>, stride: number, shadows: boolean): void {
    const { object, kind } = this;
    const drawn = this.place.choose(run, stride);
    if (isImpostor(kind)) object.geometry.setDrawRange(0, drawn * IMPOSTORS[kind].vertices);
    else (object.geometry as InstancedBufferGeometry).instanceCount = drawn;
    object.castShadow = shadows && this.shadowMaterial !== undefined;
    object.receiveShadow = shadows;
    object.visible = true;
  }

  dispose(): void {
    this.object.removeFromParent();
    this.object.geometry.dispose();
    this.object.material.dispose();
    this.shadowMaterial?.dispose();
  }
}
