// Fog is marched into a buffer of its own, coarsely while things move and a strip at a time at rest.
import {
  AlwaysDepth,
  DepthTexture,
  WebGLRenderTarget,
  type LightShadow,
  type Mesh,
  type TextureDataType,
  type WebGLRenderer,
} from 'three';

import { SolidMesh } from '../objects/solids.ts';
import { FINE_MARCHING, type FogMesh, type Marching } from '../volumes/fog-mesh.ts';
import type { Work } from '../volumes/work.ts';
import { drawingOrder } from './fog-order.ts';
import { DEPTH_GLSL, type ViewCamera } from './grid.ts';
import type { Shot } from './painter.ts';
import type { Pacer } from './quality.ts';
import { ScreenPass } from './screen-pass.ts';

/** Of the four nearest pixels of fog, those count whose rays ended where this one does, so edges stay sharp. */
const MERGE = /* glsl */ `
  ${DEPTH_GLSL}
  uniform sampler2D scene;
  uniform sampler2D fog;
  uniform sampler2D fogDepth;
  uniform vec2 fogSize;
  varying vec2 vUv;

  void main() {
    float depth = texture2D(sceneDepth, vUv).r;
    vec4 veil = texture2D(fog, vUv);
    gl_FragDepth = depth;
    if (veil != vec4(0.0)) {
      float own = distanceOfDepth(depth);
      vec2 place = vUv * fogSize - 0.5;
      vec4 sum = vec4(0.0);
      float total = 0.0;
      for (int corner = 0; corner < 4; corner++) {
        vec2 pixel = floor(place) + vec2(corner & 1, corner >> 1);
        vec2 uv = (pixel + 0.5) / fogSize;
        vec2 nearness = 1.001 - abs(pixel - place);
        float other = distanceOfDepth(textureLod(sceneDepth, uv, 0.0).r);
        float apart = abs(other - own) / (min(abs(own), abs(other)) + 1e-6);
        float weight = nearness.x * nearness.y / (0.02 + min(apart, 100.0));
        sum += textureLod(fog, uv, 0.0) * weight;
        total += weight;
      }
      veil = sum / total;
      if (veil.a > 0.5) gl_FragDepth = min(depth, textureLod(fogDepth, vUv, 0.0).r);
    }
    gl_FragColor = veil + texture2D(scene, vUv) * (1.0 - veil.a);
  }
`;

interface FoggyScene {
  solids: readonly Mesh[];
  fogs: readonly FogMesh[];
  /** It holds the picture of the solids. */
  target: WebGLRenderTarget;
  shadow?: LightShadow;
}

/** A buffer of fog, which is good for as long as its key stays the same. */
interface Veil {
  target: WebGLRenderTarget;
  key?: string;
  /** How many rows have been marched. */
  rows: number;
}

const isDone = ({ rows, target }: Veil): boolean => rows >= target.height;

/** All that the marching depends on, or `undefined` if solid things are drawn that may change unnoticed. */
function keyOf({ solids, fogs, target, shadow }: FoggyScene, shot: Shot): string | undefined {
  if (!solids.every((solid) => solid instanceof SolidMesh)) return undefined;
  const { camera, width, height } = shot;
  return JSON.stringify([
    [width, height, solids.length > 0 && target.width, camera.matrixWorld, camera.projectionMatrix],
    fogs.map(({ id, edition }) => [id, edition]),
    solids.map(({ geometry, matrixWorld, castShadow }) => [geometry.id, matrixWorld, castShadow]),
    shadow?.matrix,
  ]);
}

export class FogPass {
  private readonly rough: Veil;
  private readonly fine: Veil;
  /** As the painter has: one for supersampling and one for all else. */
  private readonly merged: WebGLRenderTarget[];
  private readonly merging = new ScreenPass({
    fragmentShader: MERGE,
    depthTest: true,
    depthWrite: true,
    depthFunc: AlwaysDepth,
  });

  constructor(type: TextureDataType) {
    const [rough, fine, ...merged] = [0, 1, 2, 3].map(
      () => new WebGLRenderTarget(1, 1, { type, depthTexture: new DepthTexture(1, 1) }),
    );
    this.rough = { target: rough, rows: 0 };
    this.fine = { target: fine, rows: 0 };
    this.merged = merged;
  }

  /** Gives another buffer, which has the fog over the solids. */
  *draw(renderer: WebGLRenderer, scene: FoggyScene, shot: Shot, pacer?: Pacer): Work<WebGLRenderTarget> {
    const { target } = scene;
    const { camera } = shot;
    const veil = yield* this.veil(renderer, scene, shot, keyOf(scene, shot), pacer);

    const merged = this.merged[shot.scale > 1 ? 1 : 0];
    merged.setSize(target.width, target.height);
    this.merging.draw(renderer, merged, {
      scene: target.texture,
      sceneDepth: target.depthTexture,
      fog: veil.texture,
      fogDepth: veil.depthTexture,
      fogSize: [veil.width, veil.height],
      viewFromClip: camera.projectionMatrixInverse,
    });
    return merged;
  }

  dispose(): void {
    this.rough.key = this.fine.key = undefined;
    for (const part of [this.rough.target, this.fine.target, ...this.merged, this.merging]) part.dispose();
  }

  /** While only sprites move, the rough fog is kept, and each picture spends its time on a strip of the fine. */
  private *veil(
    renderer: WebGLRenderer,
    scene: FoggyScene,
    shot: Shot,
    key: string | undefined,
    pacer?: Pacer,
  ): Work<WebGLRenderTarget> {
    const { rough, fine } = this;
    const renew = (veil: Veil, scale: number): boolean => {
      if (key !== undefined && key === veil.key) return false;
      Object.assign(veil, { key, rows: 0 });
      veil.target.setSize(Math.ceil(shot.width * scale), Math.ceil(shot.height * scale));
      return true;
    };
    const march = (veil: Veil, marching: Marching, pixels: number): void =>
      marchStrip(renderer, scene, shot.camera, veil, marching, pixels);
    renew(fine, 1);
    while (shot.fog === 1 && !isDone(fine)) {
      if (pacer) yield;
      march(fine, FINE_MARCHING, pacer?.pixels ?? Infinity);
    }
    if (isDone(fine)) return fine.target;
    if (renew(rough, shot.fog)) march(rough, { voxelsPerStep: 1.5, mostSteps: 400 * shot.fog }, Infinity);
    else march(fine, FINE_MARCHING, (rough.target.width * rough.target.height) / 2);
    return (isDone(fine) ? fine : rough).target;
  }
}

/** About so many more pixels. */
function marchStrip(
  renderer: WebGLRenderer,
  scene: FoggyScene,
  camera: ViewCamera,
  veil: Veil,
  marching: Marching,
  pixels: number,
): void {
  const { target } = veil;
  const rows = Math.min(Math.ceil(pixels / target.width), target.height - veil.rows);
  target.scissorTest = true;
  target.scissor.set(0, veil.rows, target.width, rows);
  renderer.setRenderTarget(target);
  renderer.clear();
  for (const { fog, slab } of drawingOrder(scene.fogs, camera)) {
    Object.assign(fog.material, { depthTest: true, depthWrite: true, depthFunc: AlwaysDepth });
    fog.aim(camera, scene.target.depthTexture!, marching, slab, scene.shadow);
    renderer.render(fog, camera);
  }
  veil.rows += rows;
}
