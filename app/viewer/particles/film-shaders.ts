// Sprites and ribbons: six vertices for each sprite, and for each piece of a ribbon.
import { LINEAR_GLSL, OUTPUT_GLSL, SURFACE_GLSL } from '../surface.ts';
import { PARTICLE_GLSL } from './group-data.ts';

export const PROFILE_STEPS = 128;

const COMMON = /* glsl */ `
  ${LINEAR_GLSL}
  uniform bool additive;
  uniform bool textured;
  varying vec4 vTint;
  // From -1 to 1 across the soft shape, and the place in the picture.
  varying vec4 vPlace;
  #ifdef PUFF
    varying vec3 vToEye;
  #endif
`;

export const VERTEX_COMMON = /* glsl */ `
  #include <common>
  #include <colorspace_pars_fragment>
  ${COMMON}
  ${PARTICLE_GLSL}
  #include <shadowmap_pars_vertex>
  uniform vec4 viewport;
  uniform float brightness;
  uniform float time;
  uniform sampler2D profileColumn;

  // Profile 0 is the tint and the opacity, and 1 the width.
  vec4 profileAt(int profile, float along) {
    float place = saturate(along) * ${PROFILE_STEPS - 1}.0;
    int before = min(int(place), ${PROFILE_STEPS - 2});
    ivec2 texel = ivec2(profile * ${PROFILE_STEPS} + before, 0);
    vec4 next = texelFetch(profileColumn, texel + ivec2(1, 0), 0);
    return mix(texelFetch(profileColumn, texel, 0), next, place - float(before));
  }

  vec4 tintAt(ivec2 texel, float along) {
    vec4 profile = profileAt(0, along);
    vec3 color = shownColorAt(texel) * linearOf(profile.rgb);
    return vec4(color * (additive ? brightness * float(stride) : 1.0), saturate(profile.a * opacityAt(texel)));
  }

  void placeVertex(vec3 view) {
    gl_Position = projectionMatrix * vec4(view, 1.0);
    #ifdef PUFF
      vToEye = -view;
      vec4 worldPosition = vec4((view - viewMatrix[3].xyz) * mat3(viewMatrix), 1.0);
      #include <shadowmap_vertex>
    #endif
  }

  vec2 cornerOf(int vertex) {
    return vec2((0x16 >> vertex % 6) & 1, (0x34 >> vertex % 6) & 1);
  }

  vec3 toEyeFrom(vec3 view) {
    return isOrthographic ? vec3(0.0, 0.0, 1.0) : normalize(-view);
  }

  // The least width that cannot fall between pixels. What is widened to it is faded to match.
  float leastWidthAt(vec3 view) {
    return 4.0 * abs((projectionMatrix * vec4(view, 1.0)).w) / (projectionMatrix[1][1] * viewport.w);
  }
`;

export const SPRITE_VERTEX = /* glsl */ `
  ${VERTEX_COMMON}
  // 0 faces the camera, 1 follows the velocity, and 2 the alignment.
  uniform int facing;
  uniform float stretch;
  uniform vec2 sheet;
  uniform vec2 proportions;
  // Below 0, the particle's own frame is shown.
  uniform float cycles;

  void main() {
    ivec2 texel = particleAt(gl_VertexID / 6);
    vec2 corner = cornerOf(gl_VertexID);
    float age = max(time - birthTimeAt(texel), 0.0);
    float life = clamp(age / max(lifeSpanAt(texel), 1e-9), 0.0, 0.99999);
    vec3 view = (modelViewMatrix * vec4(positionAt(texel), 1.0)).xyz;
    float zoom = length(modelViewMatrix[0].xyz);
    float size = max(sizeAt(texel) * sizeFactor * zoom, 0.0);
    float drawnSize = max(size, leastWidthAt(view));
    vec2 offset = (corner - 0.5) * proportions * scaleAt(texel).xy * drawnSize;
    float roll = radians(rollAt(texel));
    offset = mat2(cos(roll), sin(roll), -sin(roll), cos(roll)) * offset;

    vec3 right = vec3(1.0, 0.0, 0.0);
    vec3 up = vec3(0.0, 1.0, 0.0);
    if (facing == 1) {
      vec3 velocity = mat3(modelViewMatrix) * velocityAt(texel);
      vec3 across = cross(velocity, toEyeFrom(view));
      if (dot(across, across) > 1e-12) {
        right = normalize(across);
        up = cross(toEyeFrom(view), right);
      }
      view -= velocity * min(stretch, age) * (1.0 - corner.y);
    } else if (facing == 2) {
      right = mat3(modelViewMatrix) * turned(alignmentAt(texel), right) / zoom;
      up = mat3(modelViewMatrix) * turned(alignmentAt(texel), up) / zoom;
    }
    placeVertex(view + right * offset.x + up * offset.y);

    float cells = sheet.x * sheet.y;
    float cell = floor(mod(floor(cycles < 0.0 ? spriteFrameAt(texel) : life * cycles * cells) + 0.5, cells));
    float row = floor((cell + 0.5) / sheet.x);
    vPlace = vec4(corner * 2.0 - 1.0, (vec2(cell - row * sheet.x, row) + vec2(corner.x, 1.0 - corner.y)) / sheet);
    vTint = tintAt(texel, life);
    vTint.a *= pow2(size / drawnSize);
  }
`;

export const RIBBON_VERTEX = /* glsl */ `
  ${VERTEX_COMMON}
  uniform sampler2D pointColumn;
  // For each point: its particle, and the points before and after it, or itself at an end.
  uniform sampler2D linkColumn;
  uniform float width;

  vec3 viewOf(float point) {
    return (modelViewMatrix * vec4(texelFetch(pointColumn, texelOf(int(point)), 0).xyz, 1.0)).xyz;
  }

  void main() {
    vec2 corner = cornerOf(gl_VertexID);
    ivec2 piece = particleAt(gl_VertexID / 6);
    ivec2 point = corner.x > 0.5 ? texelOf(int(texelFetch(linkColumn, piece, 0).z)) : piece;
    vec4 place = texelFetch(pointColumn, point, 0);
    vec3 links = texelFetch(linkColumn, point, 0).xyz;
    ivec2 texel = texelOf(int(links.x));
    vec3 view = (modelViewMatrix * vec4(place.xyz, 1.0)).xyz;
    vec3 across = cross(toEyeFrom(view), viewOf(links.z) - viewOf(links.y));
    float size = max(sizeAt(texel) * sizeFactor * width * profileAt(1, place.w).r, 0.0);
    size *= length(modelViewMatrix[0].xyz);
    float drawnSize = max(size, leastWidthAt(view));
    view += across * inversesqrt(max(dot(across, across), 1e-20)) * (corner.y - 0.5) * drawnSize;
    placeVertex(view);
    vPlace = vec4(0.0, corner.y * 2.0 - 1.0, place.w, 1.0 - corner.y);
    vTint = tintAt(texel, place.w);
    vTint.a *= size / drawnSize;
  }
`;

export const FILM_FRAGMENT = /* glsl */ `
  #ifdef PUFF
    ${SURFACE_GLSL}
  #else
    #include <common>
  #endif
  ${COMMON}
  uniform sampler2D picture;

  void main() {
    vec4 film = vec4(1.0, 1.0, 1.0, pow2(saturate(1.0 - dot(vPlace.xy, vPlace.xy))));
    if (textured) {
      film = texture2D(picture, vPlace.zw);
      film.rgb = linearOf(film.rgb / max(film.a, 1e-4));
    }
    film *= vTint;
    #ifdef PUFF
      vec3 normal = normalize(vec3(vPlace.xy, sqrt(saturate(1.0 - dot(vPlace.xy, vPlace.xy))) + 0.1));
      film.rgb *= lightOnPuff(normal, vToEye);
    #endif
    // Light is dimmed before it is tone-mapped, and paint after. Light covers nothing.
    gl_FragColor = vec4(film.rgb * (additive ? film.a : 1.0), 1.0);
    ${OUTPUT_GLSL}
    gl_FragColor = additive ? vec4(gl_FragColor.rgb, 0.0) : vec4(gl_FragColor.rgb, 1.0) * film.a;
  }
`;
