// Fog is marched into a buffer of its own, coarsely while things move and a strip at a time at rest.
import {
  AlwaysDepth,
  DepthTexture,
  Vector3,
  WebGLRenderTarget,
  type Material,
  type Mesh,
  type Object3D,
  type TextureDataType,
  type WebGLRenderer,
} from 'three';

import { FINE_MARCHING, FogMesh, withHidden } from '../volumes/fog-mesh.ts';
import type { Work } from '../volumes/work.ts';
import { DEPTH_GLSL } from './grid.ts';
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
  root: Object3D;
  fogs: readonly FogMesh[];
  target: WebGLRenderTarget;
}

export class FogPass {
  private readonly marched: WebGLRenderTarget;
  /** As the painter has: one for supersampling and one for all else. */
  private readonly merged: WebGLRenderTarget[];
  private readonly merging = new ScreenPass({
    fragmentShader: MERGE,
    depthTest: true,
    depthWrite: true,
    depthFunc: AlwaysDepth,
  });

  constructor(type: TextureDataType) {
    [this.marched, ...this.merged] = [0, 1, 2].map(
      () => new WebGLRenderTarget(1, 1, { type, depthTexture: new DepthTexture(1, 1) }),
    );
  }

  /** Draws solid things into `target`, and gives another that has the fog over them and the sprites over that. */
  *draw(renderer: WebGLRenderer, scene: FoggyScene, shot: Shot, pacer?: Pacer): Work<WebGLRenderTarget> {
    const { root, fogs, target } = scene;
    const { marched } = this;
    const { camera } = shot;
    const drawn: Mesh[] = [];
    root.traverseVisible((object) => 'material' in object && drawn.push(object as Mesh));
    const films = drawn.filter(
      (mesh) => !(mesh.material as Material).depthWrite && !(mesh instanceof FogMesh),
    );
    withHidden([...films, ...fogs], () => renderer.render(root, camera));
    yield* this.march(renderer, scene, shot, pacer);

    const merged = this.merged[shot.scale > 1 ? 1 : 0];
    merged.setSize(target.width, target.height);
    this.merging.draw(renderer, merged, {
      scene: target.texture,
      sceneDepth: target.depthTexture,
      fog: marched.texture,
      fogDepth: marched.depthTexture,
      fogSize: [marched.width, marched.height],
      viewFromClip: camera.projectionMatrixInverse,
    });
    if (films.length > 0) {
      const others = drawn.filter((mesh) => !films.includes(mesh));
      renderer.shadowMap.autoUpdate = false;
      withHidden(others, () => renderer.render(root, camera));
      renderer.shadowMap.autoUpdate = true;
    }
    return merged;
  }

  dispose(): void {
    for (const part of [this.marched, ...this.merged, this.merging]) part.dispose();
  }

  /** From the farthest fog to the nearest. */
  private *march(renderer: WebGLRenderer, { fogs, target }: FoggyScene, shot: Shot, pacer?: Pacer): Work {
    const { marched } = this;
    const { camera, fog: scale } = shot;
    const marching = scale < 1 ? { voxelsPerStep: 1.5, mostSteps: 400 * scale } : FINE_MARCHING;
    const depthOf = ({ matrixWorld }: FogMesh): number =>
      new Vector3(0.5, 0.5, 0.5).applyMatrix4(matrixWorld).applyMatrix4(camera.matrixWorldInverse).z;
    const sorted = fogs.toSorted((a, b) => depthOf(a) - depthOf(b));
    marched.setSize(Math.ceil(shot.width * scale), Math.ceil(shot.height * scale));
    marched.scissorTest = true;
    for (let row = 0; row < marched.height; row += marched.scissor.w) {
      if (pacer) yield;
      const rows = Math.ceil((pacer?.pixels ?? Infinity) / marched.width);
      marched.scissor.set(0, row, marched.width, Math.min(rows, marched.height - row));
      renderer.setRenderTarget(marched);
      renderer.clear();
      for (const fog of sorted) {
        Object.assign(fog.material, { depthTest: true, depthWrite: true, depthFunc: AlwaysDepth });
        fog.aim(camera, target.depthTexture!, marching);
        renderer.render(fog, camera);
      }
    }
  }
}
