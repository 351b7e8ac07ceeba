// The glow around bright things: a chain of ever smaller blurs, summed on the way back up.
import {
  AdditiveBlending,
  WebGLRenderTarget,
  type Texture,
  type TextureDataType,
  type WebGLRenderer,
} from 'three';

import { ScreenPass } from './screen-pass.ts';

/** The first level has this many rows whatever the picture has, so that the glow keeps its look and its cost. */
const ROWS = 192;
const LEVELS = 5;

const BLUR = /* glsl */ `
  uniform sampler2D source;
  uniform vec2 reach;
  uniform float threshold;
  uniform float weight;
  varying vec2 vUv;

  vec3 tap(vec2 offset) {
    vec3 color = clamp(texture2D(source, vUv + offset * reach).rgb, 0.0, 64.0);
    float peak = max(color.r, max(color.g, color.b));
    return threshold > 0.0 ? color * smoothstep(0.5 * threshold, 2.0 * threshold, peak) : color;
  }

  void main() {
    vec3 sum = tap(vec2(-1.0, -1.0)) + tap(vec2(1.0, -1.0)) + tap(vec2(-1.0, 1.0)) + tap(vec2(1.0, 1.0));
    gl_FragColor = vec4(sum * 0.25 * weight, 1.0);
  }
`;

export class Bloom {
  private readonly levels: WebGLRenderTarget[];
  private readonly shrink = new ScreenPass({ fragmentShader: BLUR });
  private readonly grow = new ScreenPass({ fragmentShader: BLUR, blending: AdditiveBlending });

  constructor(type: TextureDataType) {
    this.levels = Array.from(
      { length: LEVELS },
      () => new WebGLRenderTarget(1, 1, { type, depthBuffer: false }),
    );
  }

  /** `white` is the scene's value that the exposure brings to 1. */
  draw(renderer: WebGLRenderer, scene: WebGLRenderTarget, white: number): Texture {
    const { levels } = this;
    const aspect = Math.min(8, scene.width / scene.height);
    levels.forEach((level, index) => {
      level.setSize(Math.ceil((ROWS >> index) * aspect), ROWS >> index);
      const texels = index === 0 ? 0.25 : 0.5;
      this.shrink.draw(renderer, level, {
        source: (levels[index - 1] ?? scene).texture,
        reach: [texels / level.width, texels / level.height],
        threshold: index === 0 ? white * 0.6 : 0,
        weight: 1,
      });
    });
    for (let index = LEVELS - 1; index > 0; index--) {
      const { texture, width, height } = levels[index];
      const reach = [0.6 / width, 0.6 / height];
      this.grow.draw(renderer, levels[index - 1], { source: texture, reach, threshold: 0, weight: 0.9 });
    }
    return levels[0].texture;
  }

  dispose(): void {
    for (const part of [...this.levels, this.shrink, this.grow]) part.dispose();
  }
}
