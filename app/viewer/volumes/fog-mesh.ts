import {
  BackSide,
  BoxGeometry,
  CustomBlending,
  Matrix4,
  Mesh,
  OneFactor,
  ShaderMaterial,
  type Camera,
  type LightShadow,
  type Object3D,
  type Texture,
} from 'three';

import { setUniforms } from '../uniforms.ts';
import { FOG_FRAGMENT, FOG_VERTEX } from './fog-shader.ts';

/** How finely rays are marched. */
export interface Marching {
  voxelsPerStep: number;
  mostSteps: number;
}

export const FINE_MARCHING: Marching = { voxelsPerStep: 0.75, mostSteps: 1024 };

/** Two distances in front of the camera. */
export type Slab = [near: number, far: number];

export const ALL_DEPTHS: Slab = [-1e20, 1e20];

/** The objects must all be visible. */
export function withHidden(objects: readonly Object3D[], draw: () => void): void {
  for (const object of objects) object.visible = false;
  try {
    draw();
  } finally {
    for (const object of objects) object.visible = true;
  }
}

/** The box of a fog. It tests no depth: its rays end at the depths that `aim` is given. */
export class FogMesh extends Mesh<BoxGeometry, ShaderMaterial> {
  /** Counts the changes of what it shows. */
  edition = 0;
  private switches: Record<string, boolean> = {};

  constructor() {
    super(
      new BoxGeometry().translate(0.5, 0.5, 0.5),
      new ShaderMaterial({
        vertexShader: FOG_VERTEX,
        fragmentShader: FOG_FRAGMENT,
        side: BackSide,
        transparent: true,
        blending: CustomBlending,
        blendSrc: OneFactor,
        depthTest: false,
        depthWrite: false,
      }),
    );
    this.matrixAutoUpdate = false;
  }

  show(fieldFromBox: Matrix4, defines: Record<string, boolean>, uniforms: Record<string, unknown>): void {
    this.edition++;
    this.matrix.copy(fieldFromBox);
    this.matrixWorldNeedsUpdate = true;
    this.switches = defines;
    setUniforms(this.material.uniforms, uniforms);
  }

  /** See `lightOf`. */
  get light(): Texture {
    return this.material.uniforms.light.value;
  }

  /** Call it before each draw. Only what is in the slab is drawn. `shadow` is that of the first sun. */
  aim(
    camera: Camera,
    sceneDepth: Texture,
    marching: Marching,
    slab = ALL_DEPTHS,
    shadow?: LightShadow,
  ): void {
    const { material } = this;
    const sunDepth = shadow?.map?.depthTexture;
    const defines = { ...this.switches, SHADOWED: Boolean(sunDepth) };
    if (JSON.stringify(defines) !== JSON.stringify(material.defines)) {
      material.defines = defines;
      material.needsUpdate = true;
    }
    setUniforms(material.uniforms, {
      sunDepth,
      sunFromBox: shadow?.matrix.clone().multiply(this.matrixWorld),
      ...marching,
      slab,
      sceneDepth,
      viewFromClip: camera.projectionMatrixInverse,
      boxFromView: new Matrix4().copy(this.matrixWorld).invert().multiply(camera.matrixWorld),
    });
    material.uniformsNeedUpdate = true;
  }

  override dispose(): void {
    super.dispose();
    this.geometry.dispose();
    this.material.dispose();
  }
}
