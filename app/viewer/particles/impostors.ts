// Particles drawn flat, and made to look round in the fragment shader: a point for a ball, a quad for a
// capsule. Nothing here is instanced, since software renderers make a draw call of each instance.
import { CustomBlending, DoubleSide, OneFactor, ShaderMaterial, ZeroFactor } from 'three';

import { LINEAR_GLSL, litMaterial, OUTPUT_GLSL, SURFACE_GLSL } from '../surface.ts';
import type { Uniforms } from '../uniforms.ts';
import { PARTICLE_GLSL } from './group-data.ts';

export const IMPOSTORS = {
  points: { vertices: 1, defines: { LIT: true } },
  drops: { vertices: 6, defines: { LIT: true, CAPSULE: true } },
  sprites: { vertices: 1, defines: { GLOW: true } },
  streaks: { vertices: 6, defines: { GLOW: true, CAPSULE: true } },
  axes: { vertices: 18, defines: { AXES: true, CAPSULE: true } },
};

export type ImpostorKind = keyof typeof IMPOSTORS;

const VARYINGS = /* glsl */ `
  varying vec3 vColor;
  // The centre in the camera's space, and the radius.
  varying vec4 vBall;
  #ifdef CAPSULE
    // In radii: along the capsule from its head, across it, and its whole length.
    varying vec3 vPlace;
    varying vec2 vAxis;
  #else
    // In radii: where the point's middle is from the ball's, and half its width.
    varying vec3 vSquare;
  #endif
`;

const VERTEX = /* glsl */ `
  #include <common>
  #include <colorspace_pars_fragment>
  #include <shadowmap_pars_vertex>
  ${LINEAR_GLSL}
  ${PARTICLE_GLSL}
  ${VARYINGS}
  uniform vec4 viewport;
  uniform float shutter;
  uniform float time;

  vec4 clipOf(vec4 view, float radius) {
    vec4 clip = projectionMatrix * view;
    #ifdef SHADOW_PASS
      // With the depth of the ball's far side, so that it does not shade itself.
      vec4 beyond = clip - projectionMatrix[2] * radius * 1.5;
      clip.z = beyond.z / beyond.w * clip.w;
    #endif
    return clip;
  }

  void main() {
    int place = gl_VertexID / VERTICES;
    ivec2 texel = particleAt(place);
    vec3 head = positionAt(texel);
    float radius = 0.5 * sizeAt(texel) * sizeFactor;
    #ifdef AXES
      vec3 axis = vec3(equal(ivec3(gl_VertexID / 6 % 3), ivec3(0, 1, 2)));
      vec3 tail = head + turned(alignmentAt(texel), axis * scaleAt(texel)) * radius * 2.0;
      vColor = mat3(0.9, 0.07, 0.09, 0.22, 0.7, 0.06, 0.07, 0.25, 1.0) * axis;
    #else
      vColor = shownColorAt(texel);
      #ifdef CAPSULE
        float age = birthTimeGiven ? time - birthTimeAt(texel) : shutter;
        vec3 tail = head - velocityAt(texel) * clamp(age, 0.0, shutter);
      #endif
    #endif

    vec4 mvPosition = modelViewMatrix * vec4(head, 1.0);
    radius *= length(modelViewMatrix[0].xyz);
    vec4 clip = clipOf(mvPosition, radius);
    float truePixels = radius * projectionMatrix[1][1] * viewport.w * 0.5 / clip.w;
    bool hidden = !(radius > 0.0 && clip.z > -clip.w);

    // Nothing is drawn so small that it could fall between pixels.
    float leastPixels = max(0.75, viewport.w / 800.0);
    #if defined(AXES)
      float pixels = leastPixels;
    #elif defined(GLOW)
      // The halo reaches past the particle's own size. One that is enlarged is dimmed to match.
      float pixels = max(truePixels * 2.0, leastPixels * 2.0);
      vColor *= max(pow2(truePixels * 2.0 / pixels), 0.02);
      // In a thinned group, each gives the light of those that it stands for.
      vColor *= float(stride);
    #elif defined(SHADOW_PASS)
      float pixels = max(truePixels, 0.75);
      hidden = hidden || fract(float(place & 0xffff) * 0.618034) > pow2(truePixels / pixels);
    #else
      float pixels = max(truePixels, leastPixels);
    #endif

    #ifdef CAPSULE
      vec4 tailView = modelViewMatrix * vec4(tail, 1.0);
      vec4 tailClip = clipOf(tailView, radius);
      float ahead = clip.z + clip.w;
      float behind = tailClip.z + tailClip.w;
      if (behind < 0.0) tailClip = mix(clip, tailClip, 0.99 * ahead / (ahead - behind));
      vec2 span = (tailClip.xy / tailClip.w - clip.xy / clip.w) * viewport.zw * 0.5;
      float spanPixels = length(span);
      vAxis = spanPixels > 1e-3 ? span / spanPixels : vec2(1.0, 0.0);

      int corner = gl_VertexID % 6;
      float end = float((0x16 >> corner) & 1);
      vec2 side = vec2(end, (0x34 >> corner) & 1) * 2.0 - 1.0;
      vPlace = vec3(side.x + end * spanPixels / pixels, side.y, spanPixels / pixels);
      vec4 endClip = mix(clip, tailClip, end);
      vec2 offset = (vAxis * side.x + vec2(-vAxis.y, vAxis.x) * side.y) * pixels * 2.0 / viewport.zw;
      gl_Position = vec4(endClip.xyz / endClip.w + vec3(offset, 0.0), 1.0);
      mvPosition = mix(mvPosition, tailView, end);
      head = mix(head, tail, end);
    #else
      // A point whose middle is off the picture is dropped whole, so it is moved inside and widened.
      vec2 middle = clamp(clip.xy / clip.w, -0.999, 0.999);
      vec2 moved = (middle - clip.xy / clip.w) * viewport.zw * 0.5 / pixels;
      vSquare = vec3(moved, 1.0 + max(abs(moved.x), abs(moved.y)));
      hidden = hidden || !(vSquare.z < 2.0);
      gl_Position = vec4(middle * clip.w, clip.zw);
      gl_PointSize = pixels * 2.0 * vSquare.z;
    #endif
    vBall = vec4(mvPosition.xyz, radius);
    if (hidden) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);

    #if defined(LIT) && !defined(SHADOW_PASS)
      vec4 worldPosition = modelMatrix * vec4(head, 1.0);
      #include <shadowmap_vertex>
    #endif
  }
`;

const FRAGMENT = /* glsl */ `
  #if defined(LIT) && !defined(SHADOW_PASS)
    ${SURFACE_GLSL}
    uniform mat4 projectionMatrix;
  #else
    uniform float brightness;
  #endif
  ${VARYINGS}

  void main() {
    #ifdef CAPSULE
      float along = clamp(vPlace.x, 0.0, vPlace.z);
      float tailward = along / (vPlace.z + 1.0);
      vec2 offset = vAxis * (vPlace.x - along) + vec2(-vAxis.y, vAxis.x) * vPlace.y;
      #ifndef AXES
        offset /= 1.0 - 0.6 * tailward;
      #endif
    #else
      float tailward = 0.0;
      vec2 offset = (gl_PointCoord - 0.5) * vec2(2.0, -2.0) * vSquare.z + vSquare.xy;
    #endif
    float inside = 1.0 - dot(offset, offset);
    if (inside < 0.0) discard;

    #if defined(SHADOW_PASS) || defined(AXES)
      gl_FragColor = vec4(vColor, 1.0);
    #elif defined(GLOW)
      float halo = inside * inside;
      float core = halo * halo * halo * halo;
      gl_FragColor = vec4(vColor * brightness * (0.3 * halo + 0.9 * core) * (1.0 - tailward), 1.0);
    #else
      vec3 toEye = isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-vBall.xyz);
      vec3 right = normalize(vec3(toEye.z, 0.0, -toEye.x));
      vec3 normal = right * offset.x + cross(toEye, right) * offset.y + toEye * sqrt(inside);
      vec3 point = vBall.xyz + normal * vBall.w;
      vec4 clip = projectionMatrix * vec4(point, 1.0);
      gl_FragDepth = 0.5 + 0.5 * clip.z / clip.w;
      gl_FragColor = shade(vColor, normal, -point, 0.75);
    #endif
    ${OUTPUT_GLSL}
  }
`;

function sources(kind: ImpostorKind, uniforms: Uniforms, more: object = {}) {
  const defines = { ...IMPOSTORS[kind].defines, VERTICES: IMPOSTORS[kind].vertices, ...more };
  return { vertexShader: VERTEX, fragmentShader: FRAGMENT, side: DoubleSide, defines, uniforms };
}

export function isLit(kind: ImpostorKind): boolean {
  return 'LIT' in IMPOSTORS[kind].defines;
}

export function impostorMaterial(kind: ImpostorKind, uniforms: Uniforms): ShaderMaterial {
  // Liquid is blended unsorted, and still writes its depth: in a crowd of drops nobody sees the difference.
  if (isLit(kind))
    return litMaterial({ ...sources(kind, uniforms), blending: CustomBlending, blendSrc: OneFactor });
  if (kind === 'axes') return new ShaderMaterial(sources(kind, uniforms));
  // Light is added, and covers nothing: alpha stays as it was, so the background shows through.
  return new ShaderMaterial({
    ...sources(kind, uniforms),
    transparent: true,
    depthWrite: false,
    blending: CustomBlending,
    blendSrc: OneFactor,
    blendDst: OneFactor,
    blendSrcAlpha: ZeroFactor,
    blendDstAlpha: OneFactor,
  });
}

export function impostorShadowMaterial(kind: ImpostorKind, uniforms: Uniforms): ShaderMaterial {
  return new ShaderMaterial(sources(kind, uniforms, { SHADOW_PASS: true }));
}
