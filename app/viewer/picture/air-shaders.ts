import { DEPTH_GLSL } from './grid.ts';

/** Gives `placeAt` and `normalAt`: what the depths say of the solid at a point of the picture, in the camera's space. */
const PLACE_GLSL = /* glsl */ `
  #include <common>
  ${DEPTH_GLSL}
  uniform vec2 pixel;
  uniform vec2 depthPixel;
  varying vec2 vUv;

  vec3 viewAt(vec2 uv, float depth) {
    vec4 view = viewFromClip * vec4(vec3(uv, depth) * 2.0 - 1.0, 1.0);
    return view.xyz / view.w;
  }

  vec3 placeAt(vec2 uv) {
    vec2 middle = (floor(saturate(uv) / depthPixel * 0.999999) + 0.5) * depthPixel;
    return viewAt(middle, textureLod(sceneDepth, middle, 0.0).r);
  }

  // To whichever side is on the same surface.
  vec3 slopeAlong(vec3 place, vec2 way) {
    vec3 ahead = placeAt(vUv + way) - place;
    vec3 behind = place - placeAt(vUv - way);
    bool isAhead = behind == vec3(0.0) || (ahead != vec3(0.0) && abs(ahead.z) < abs(behind.z));
    return isAhead ? ahead : behind;
  }

  vec3 normalAt(vec3 place) {
    vec2 way = 2.0 * max(pixel, depthPixel);
    return normalize(cross(slopeAlong(place, vec2(way.x, 0.0)), slopeAlong(place, vec2(0.0, way.y))));
  }
`;

/** After McGuire and others (2011). Each of 4 × 4 pixels turns its spiral of samples another way. */
export const OCCLUSION_FRAGMENT = /* glsl */ `
  ${PLACE_GLSL}
  uniform float strength;
  const int SAMPLES = 12;
  // Of the picture's height.
  const float REACH = 0.11;

  void main() {
    float depth = textureLod(sceneDepth, vUv, 0.0).r;
    gl_FragColor = vec4(1.0);
    if (depth == 1.0) return;
    vec3 place = placeAt(vUv);
    vec3 normal = normalAt(place);
    float reach = distance(viewAt(vUv, depth), viewAt(vUv + vec2(0.0, REACH), depth));
    ivec2 cell = ivec2(gl_FragCoord.xy) & 3;
    float turn = float(cell.x + 4 * cell.y) / 16.0;
    float covered = 0.0;
    for (int at = 0; at < SAMPLES; at++) {
      float far = (float(at) + fract(turn * 7.0 + 0.03)) / float(SAMPLES);
      float angle = PI2 * turn + 2.39996 * float(at);
      vec2 way = vec2(cos(angle) * pixel.x / pixel.y, sin(angle)) * REACH * (0.02 + far * sqrt(far));
      vec3 to = placeAt(vUv + way) - place;
      float apart = length(to) + 0.01 * reach;
      covered += max(0.0, dot(to, normal) / apart - 0.12) * saturate(1.6 - 0.6 * apart / reach);
    }
    gl_FragColor.rgb = vec3(exp(-4.0 * strength * covered / float(SAMPLES)));
  }
`;

/** Averages those sixteen ways, among pixels of one surface. */
export const BLUR_FRAGMENT = /* glsl */ `
  ${PLACE_GLSL}
  uniform sampler2D rough;

  void main() {
    float own = distanceOfDepth(textureLod(sceneDepth, vUv, 0.0).r);
    vec2 sum = vec2(0.0);
    for (int at = 0; at < 16; at++) {
      vec2 uv = vUv + (vec2(at & 3, at >> 2) - 2.0) * pixel;
      float other = distanceOfDepth(textureLod(sceneDepth, uv, 0.0).r);
      float weight = 1.0 / (0.01 + abs(other - own) / (abs(own) + 1e-6));
      sum += vec2(textureLod(rough, uv, 0.0).r, 1.0) * weight * weight;
    }
    gl_FragColor = vec4(vec3(sum.x / sum.y), 1.0);
  }
`;

/** A fog knows how much sun reaches each of its cells, so a solid need only find where its own ray meets the fog's box. */
export const FOG_SHADOW_FRAGMENT = /* glsl */ `
  ${PLACE_GLSL}
  uniform sampler3D light;
  uniform mat4 boxFromView;
  uniform vec3 toSun;
  uniform vec3 sunShare;

  void main() {
    vec3 place = placeAt(vUv);
    vec3 start = (boxFromView * vec4(place, 1.0)).xyz;
    vec3 ray = mat3(boxFromView) * toSun;
    vec3 inverse = 1.0 / (ray + vec3(equal(ray, vec3(0.0))) * 1e-20);
    vec3 entries = min(-start * inverse, (1.0 - start) * inverse);
    vec3 exits = max(-start * inverse, (1.0 - start) * inverse);
    float from = max(max(entries.x, entries.y), max(entries.z, 0.0));
    if (min(exits.x, min(exits.y, exits.z)) <= from || textureLod(sceneDepth, vUv, 0.0).r == 1.0) discard;
    float taken = 1.0 - textureLod(light, start + ray * from, 0.0).a;
    vec3 sun = sunShare * saturate(dot(normalAt(place), toSun));
    gl_FragColor = vec4(1.0 - taken * sun / (sun + 1.0 - sunShare + 1e-4), 1.0);
  }
`;

export const AIR_FRAGMENT = /* glsl */ `
  ${PLACE_GLSL}
  uniform sampler2D scene;
  uniform sampler2D shade;
  uniform float haze;
  uniform vec3 zenith;
  uniform vec3 horizon;
  uniform vec3 up;

  void main() {
    float depth = texture2D(sceneDepth, vUv).r;
    vec4 light = texture2D(scene, vUv);
    #ifdef SHADED
      light.rgb *= texture2D(shade, vUv).rgb;
    #endif
    light *= exp2(-pow3(length(viewAt(vUv, depth)) * haze));
    #ifdef SKY
      float rise = saturate(dot(normalize(viewAt(vUv, 0.5) - viewAt(vUv, 0.0)), up));
      // Mixed as the eye sees colours, and with a grain that hides the steps of eight bits.
      float grain = fract(52.9829189 * fract(dot(floor(gl_FragCoord.xy / 2.0), vec2(0.06711056, 0.00583715))));
      vec3 sky = mix(sqrt(horizon), sqrt(zenith), 1.0 - pow4(1.0 - rise * rise / (rise + 0.04)));
      sky += (grain - 0.5) / 255.0;
      light += vec4(sky * sky, 1.0) * (1.0 - light.a);
    #endif
    gl_FragColor = light;
    gl_FragDepth = depth;
  }
`;
