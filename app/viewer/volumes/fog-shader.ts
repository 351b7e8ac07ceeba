// Marches each pixel's ray through a fog's box, which is the unit cube of the fog's own space.
import { OUTPUT_GLSL } from '../surface.ts';
import { SLOT_SIDE } from './atlas.ts';

export const FOG_VERTEX = /* glsl */ `
  varying vec4 vClip;
  void main() {
    vClip = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    // The far side of the box must not be cut off by the far plane.
    gl_Position = vec4(vClip.xy, min(vClip.z, vClip.w * 0.9999), vClip.w);
  }
`;

/** Gives `NAMEAt`: a grid's value at a point, and for how many more steps the ray is sure to find none. */
function gridGlsl(name: string): string {
  return /* glsl */ `
    uniform sampler3D ${name}Table;
    uniform sampler3D ${name}Atlas;
    uniform mat4 ${name}FromBox;
    uniform vec3 ${name}Cells;
    uniform vec3 ${name}Texel;
    uniform vec4 ${name}Frustum;
    uniform vec3 ${name}Centre;

    vec3 ${name}Place(vec3 point) {
      vec3 place = (${name}FromBox * vec4(point, 1.0)).xyz;
      #ifdef FRUSTUM
        float width = max(${name}Frustum.x + ${name}Frustum.y * place.z, 1e-12);
        place = place / vec3(width, width, max(${name}Frustum.z + ${name}Frustum.w * place.z, 1e-12)) + ${name}Centre;
      #endif
      return place;
    }

    vec4 ${name}At(vec3 point, vec3 stride, out float clear) {
      vec3 place = ${name}Place(point);
      vec3 cell = floor(place * 0.125);
      vec3 within = place - cell * 8.0;
      vec4 slot = textureLod(${name}Table, (cell + 0.5) / ${name}Cells, 0.0);
      clear = 0.0;
      if (slot.a > 0.5 && min(cell.x, min(cell.y, cell.z)) >= 0.0) {
        vec3 texel = floor(slot.xyz * 255.0 + 0.5) * ${SLOT_SIDE}.0 + within + 0.5;
        return textureLod(${name}Atlas, texel * ${name}Texel, 0.0);
      }
      vec3 motion = ${name}Place(point + stride) - place;
      vec3 steps = abs(step(0.0, motion) * 8.0 - within) / max(abs(motion), 1e-6);
      clear = floor(min(steps.x, min(steps.y, steps.z)));
      return vec4(0.0);
    }
  `;
}

export const FOG_FRAGMENT = /* glsl */ `
  uniform mat4 projectionMatrix;
  uniform mat4 viewFromClip;
  uniform mat4 boxFromView;
  uniform sampler2D sceneDepth;
  uniform sampler3D light;
  uniform sampler2D glowRamp;
  uniform vec3 voxelsInBox;
  uniform mat3 fieldFromBox;
  uniform vec3 albedo;
  uniform float extinction;
  uniform float cutoff;
  uniform float opacity;
  uniform float glowStrength;
  uniform float glowScale;
  uniform float colorScale;
  uniform float maskScale;
  uniform float voxelsPerStep;
  uniform float mostSteps;
  uniform vec2 slab;
  varying vec4 vClip;
  ${gridGlsl('density')}
  #ifdef SHADOWED
    uniform vec3 sunColor;
    uniform sampler2DShadow sunDepth;
    uniform mat4 sunFromBox;
  #endif
  #ifdef GLOW
    ${gridGlsl('glow')}
  #endif
  #ifdef TINTED
    ${gridGlsl('tint')}
  #endif
  #ifdef MASKED
    ${gridGlsl('mask')}
  #endif

  vec3 viewAt(vec2 screen, float depth) {
    vec4 view = viewFromClip * vec4(screen, depth * 2.0 - 1.0, 1.0);
    return view.xyz / view.w;
  }

  void main() {
    vec2 screen = vClip.xy / vClip.w;
    vec3 near = viewAt(screen, 0.0);
    vec3 way = isOrthographic ? vec3(0.0, 0.0, -1.0) : normalize(near);
    // A parallel view's near plane can be so far back that floats would lose the fog.
    float lead = isOrthographic ? near.z : 0.0;
    vec3 eye = near + way * lead;
    vec3 start = (boxFromView * vec4(eye, 1.0)).xyz;
    vec3 ray = mat3(boxFromView) * way;
    vec3 inverse = 1.0 / (ray + vec3(equal(ray, vec3(0.0))) * 1e-20);
    vec3 entries = min(-start * inverse, (1.0 - start) * inverse);
    vec3 exits = max(-start * inverse, (1.0 - start) * inverse);
    float from = max(max(entries.x, entries.y), max(entries.z, -lead));
    float to = min(exits.x, min(exits.y, exits.z));
    float depth = texture2D(sceneDepth, screen * 0.5 + 0.5).r;
    if (depth < 1.0) to = min(to, dot(viewAt(screen, depth) - eye, way));
    if (to <= from) discard;

    vec2 inSlab = (slab + eye.z) / -way.z;
    if (inSlab.y <= from || to <= inSlab.x) discard;

    float steps = clamp(ceil((to - from) * length(ray * voxelsInBox) / voxelsPerStep), 1.0, mostSteps);
    float span = (to - from) / steps;
    vec3 stride = ray * span;
    float metres = length(fieldFromBox * stride);
    // Interleaved gradient noise (Jimenez, 2014) turns the steps' bands into fine grain.
    float jitter = fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));
    vec3 first = start + ray * from;
    vec3 color = vec3(0.0);
    float through = 1.0;
    float halfHidden = -1.0;
    // The samples are where they would be with no slabs, so the slabs leave no seams.
    vec2 range = clamp((inSlab - from) / span, 0.0, steps);
    for (float at = ceil(range.x - jitter) + jitter; at < range.y && through > 0.004; at += 1.0) {
      vec3 point = first + stride * at;
      float clear;
      float unused;
      float density = max(densityAt(point, stride, clear).r - cutoff, 0.0);
      float kept = 1.0;
      #ifdef MASKED
        kept = min(maskAt(point, stride, unused).r * maskScale, 1.0);
      #endif
      float thickness = density * kept * extinction * metres;
      float taken = 1.0 - exp(-thickness);
      #ifdef GLOW
        float glowClear;
        float heat = glowAt(point, stride, glowClear).r * glowScale;
        clear = min(clear, glowClear);
        if (heat > 0.0) {
          vec3 glow = textureLod(glowRamp, vec2(heat, 0.5), 0.0).rgb * heat * kept;
          float escaping = thickness > 1e-3 ? taken / thickness : 1.0;
          color += through * escaping * glow * glowStrength * metres;
        }
      #endif
      if (thickness > 1e-5) {
        vec4 arriving = textureLod(light, point, 0.0);
        #ifdef SHADOWED
          vec3 seen = (sunFromBox * vec4(point, 1.0)).xyz;
          float shadow = (1.0 - textureLod(sunDepth, seen, 0.0)) * float(seen == clamp(seen, 0.0, 1.0));
          // Some sun is scattered into a shadow from the fog around it.
          arriving.rgb = max(arriving.rgb - sunColor * arriving.a * shadow * 0.85, 0.0);
        #endif
        vec3 lit = arriving.rgb * albedo;
        #ifdef TINTED
          // Divided, or the empty voxels around the fog would darken its edge.
          vec4 tint = tintAt(point, stride, unused);
          lit *= tint.rgb / max(tint.a, 1e-4) * colorScale;
        #endif
        color += through * taken * lit;
        if (through > 0.5) halfHidden = at;
        through *= 1.0 - taken;
      }
      at += clear;
    }
    if (through <= 0.004) through = 0.0;
    if (through == 1.0 && color == vec3(0.0)) discard;

    // Lines and sprites, which are drawn later, are hidden from where the fog has taken half of the light.
    // A slab cannot know how much the others take, so there it is the nearest slab that holds any fog.
    float hiding = slab.y - slab.x < 1e19 ? 1.0 : 0.5;
    vec4 clip = projectionMatrix * vec4(eye + way * (from + span * halfHidden), 1.0);
    gl_FragDepth = through < hiding ? 0.5 + 0.5 * clip.z / clip.w : 1.0;
    float cover = 1.0 - through;
    // A screen's curve must be given a colour that is not yet multiplied by its cover.
    float weight = clamp(max(cover, max(color.r, max(color.g, color.b))), 1e-6, 1.0);
    gl_FragColor = vec4(color / weight, 1.0);
    ${OUTPUT_GLSL}
    gl_FragColor = vec4(gl_FragColor.rgb * weight, cover) * opacity;
  }
`;
