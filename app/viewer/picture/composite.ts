// The last pass: the scene's light, tone-mapped, over the background, the backplate and the grid.
import { DEPTH_GLSL, GRID_GLSL, GRID_VERTEX } from './grid.ts';
import { ScreenPass } from './screen-pass.ts';

const FRAGMENT = /* glsl */ `
  #include <common>
  ${DEPTH_GLSL}
  ${GRID_GLSL}
  uniform sampler2D scene;
  uniform sampler2D glow;
  uniform float glowStrength;
  uniform vec3 background;
  uniform bool showsGrid;
  uniform bool showsBackplate;
  uniform sampler2D backplate;
  uniform vec2 backplateScale;
  varying vec2 vUv;

  void main() {
    vec3 color = background;
    if (showsBackplate) {
      vec2 place = (vUv - 0.5) * backplateScale * vec2(1.0, -1.0) + 0.5;
      vec4 plate = texture2D(backplate, place);
      if (place == saturate(place)) color = mix(color, plate.rgb, plate.a);
    }

    vec4 light = texture2D(scene, vUv);
    vec4 inFront = vec4(0.0);
    if (showsGrid) {
      float beyond;
      vec4 grid = gridAt(beyond);
      color = mix(color, grid.rgb, grid.a);
      if (light.a > 0.0 && beyond < distanceOfDepth(textureLod(sceneDepth, vUv, 0.0).r)) inFront = grid;
    }
    if (glowStrength > 0.0) light.rgb += texture2D(glow, vUv).rgb * glowStrength;

    // Most pixels hold nothing, and so keep their exact colour and skip the costly part.
    if (light != vec4(0.0)) {
      vec3 behind = sRGBTransferEOTF(vec4(color, 1.0)).rgb * (1.0 - light.a);
      color = sRGBTransferOETF(vec4(toneMapping(clamp(light.rgb, 0.0, 6e4)) + behind, 1.0)).rgb;
      color = mix(color, inFront.rgb, inFront.a * light.a);
    }
    gl_FragColor = vec4(color, 1.0);
  }
`;

export function compositePass(): ScreenPass {
  return new ScreenPass({ vertexShader: GRID_VERTEX, fragmentShader: FRAGMENT, toneMapped: true });
}

/** Lays an image over the picture, pixel for pixel from the top left. */
export function overlayPass(): ScreenPass {
  return new ScreenPass({
    transparent: true,
    fragmentShader: /* glsl */ `
      uniform sampler2D overlay;
      uniform float rows;
      void main() {
        ivec2 texel = ivec2(gl_FragCoord.x, rows - gl_FragCoord.y);
        if (any(greaterThanEqual(texel, textureSize(overlay, 0)))) discard;
        gl_FragColor = texelFetch(overlay, texel, 0);
      }
    `,
  });
}
