// What lies between the solids and the eye, worked out from their depths: the shade in creases and under fog, haze, and the sky.
import {
  AlwaysDepth,
  CustomBlending,
  DepthTexture,
  DstColorFactor,
  Matrix4,
  Vector3,
  WebGLRenderTarget,
  ZeroFactor,
  type TextureDataType,
  type WebGLRenderer,
} from 'three';

import type { FullView } from '../../../engine/graph/document/look.ts';
import { colorFromHex, linearFromSrgb } from '../../../engine/math/color.ts';
import type { Sunlight } from '../objects/lighting.ts';
import type { FogMesh } from '../volumes/fog-mesh.ts';
import { AIR_FRAGMENT, BLUR_FRAGMENT, FOG_SHADOW_FRAGMENT, OCCLUSION_FRAGMENT } from './air-shaders.ts';
import type { Shot } from './painter.ts';
import { ScreenPass } from './screen-pass.ts';

export interface Air {
  view: FullView;
  /** Not over a backplate. */
  hasSky: boolean;
  /** Those that shade the solids, from this sun. */
  fogs: readonly FogMesh[];
  sun?: Sunlight;
}

export function isClear({ view, hasSky, fogs }: Air): boolean {
  return view.occlusion === 0 && view.haze === 0 && !hasSky && fogs.length === 0;
}

export class AirPass {
  private readonly rough = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private readonly shade = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  /** As the painter has: one for supersampling and one for all else. */
  private readonly results: WebGLRenderTarget[];
  private readonly occluding = new ScreenPass({ fragmentShader: OCCLUSION_FRAGMENT });
  private readonly blurring = new ScreenPass({ fragmentShader: BLUR_FRAGMENT });
  private readonly shadowing = new ScreenPass({
    fragmentShader: FOG_SHADOW_FRAGMENT,
    blending: CustomBlending,
    blendSrc: DstColorFactor,
    blendDst: ZeroFactor,
  });
  private readonly merging = new ScreenPass({
    fragmentShader: AIR_FRAGMENT,
    depthTest: true,
    depthWrite: true,
    depthFunc: AlwaysDepth,
  });

  constructor(type: TextureDataType) {
    this.results = [0, 1].map(
      () => new WebGLRenderTarget(1, 1, { type, depthTexture: new DepthTexture(1, 1) }),
    );
  }

  /** Gives another buffer, with the same depths. */
  draw(renderer: WebGLRenderer, air: Air, shot: Shot, target: WebGLRenderTarget): WebGLRenderTarget {
    const { view, hasSky, fogs, sun } = air;
    const { camera } = shot;
    const depths = { sceneDepth: target.depthTexture, viewFromClip: camera.projectionMatrixInverse };
    // Shade is soft, so it has no more pixels than the fog has.
    const [width, height] = [shot.width, shot.height].map((side) => Math.ceil(side * shot.fog));
    const shared = {
      ...depths,
      pixel: [1 / width, 1 / height],
      depthPixel: [1 / target.width, 1 / target.height],
    };
    const isShaded = view.occlusion > 0 || fogs.length > 0;
    if (isShaded) this.shade.setSize(width, height);
    if (view.occlusion > 0) {
      this.rough.setSize(width, height);
      this.occluding.draw(renderer, this.rough, { ...shared, strength: view.occlusion });
      this.blurring.draw(renderer, this.shade, { ...shared, rough: this.rough.texture });
    } else if (isShaded) {
      renderer.setRenderTarget(this.shade);
      renderer.setClearColor(0xffffff, 1);
      renderer.clear();
      renderer.setClearColor(0, 0);
    }
    for (const fog of fogs) {
      this.shadowing.draw(renderer, this.shade, {
        ...shared,
        light: fog.light,
        boxFromView: new Matrix4().copy(fog.matrixWorld).invert().multiply(camera.matrixWorld),
        toSun: sun!.toLight.clone().transformDirection(camera.matrixWorldInverse),
        sunShare: sun!.share,
      });
    }

    const result = this.results[shot.scale > 1 ? 1 : 0];
    const linear = (hex: string): number[] => colorFromHex(hex)!.map(linearFromSrgb);
    result.setSize(target.width, target.height);
    this.merging.define({ SHADED: isShaded, SKY: hasSky });
    this.merging.draw(renderer, result, {
      ...depths,
      scene: target.texture,
      shade: this.shade.texture,
      haze: view.haze > 0 ? 1 / view.haze : 0,
      zenith: linear(view.background),
      horizon: linear(view.horizon ?? view.background),
      up: new Vector3(0, 1, 0).transformDirection(camera.matrixWorldInverse),
    });
    return result;
  }

  dispose(): void {
    const passes = [this.occluding, this.blurring, this.shadowing, this.merging];
    for (const part of [this.rough, this.shade, ...this.results, ...passes]) part.dispose();
  }
}
