// Gaussian splats: six vertices for each, around the ellipse that its Gaussian projects to (Zwicker et al. 2001).
import { SIGMAS_IN_SIZE } from '../../../engine/splats/splats.ts';
import { OUTPUT_GLSL } from '../surface.ts';
import { VERTEX_COMMON } from './film-shaders.ts';

export const SPLAT_VERTEX = /* glsl */ `
  ${VERTEX_COMMON}

  uniform sampler2D shadeColumn;
  uniform bool shaded;

  // How many pixels a step in the splat's own axes moves its centre by.
  vec2 pixelsOf(vec3 step, vec4 alignment, vec4 center) {
    vec4 moved = projectionMatrix * vec4(mat3(modelViewMatrix) * turned(alignment, step), 0.0);
    return (moved.xy - clamp(center.xy / center.w, -1.3, 1.3) * moved.w) / center.w * 0.5 * viewport.zw;
  }

  void main() {
    ivec2 texel = particleAt(gl_VertexID / 6);
    vec4 center = projectionMatrix * modelViewMatrix * vec4(positionAt(texel), 1.0);
    vec4 alignment = normalize(alignmentAt(texel));
    // Thinned out, they grow to cover what all of them did.
    vec3 sigmas = scaleAt(texel) * sizeAt(texel) * sizeFactor * sqrt(float(stride)) / ${SIGMAS_IN_SIZE}.0;
    vec2 a = pixelsOf(vec3(sigmas.x, 0.0, 0.0), alignment, center);
    vec2 b = pixelsOf(vec3(0.0, sigmas.y, 0.0), alignment, center);
    vec2 c = pixelsOf(vec3(0.0, 0.0, sigmas.z), alignment, center);
    // The covariance's xx, xy and yy, with the blur that trainers assume, and then its Cholesky factor.
    vec3 spread = a.xxy * a.xyy + b.xxy * b.xyy + c.xxy * c.xyy + vec3(0.3, 0.0, 0.3);
    vec2 across = spread.xy * inversesqrt(spread.x);
    vec2 up = vec2(0.0, sqrt(max(spread.z - across.y * across.y, 0.3)));

    vec3 seen = linearOf(max(colorAt(texel) + texelFetch(shadeColumn, texel, 0).rgb, 0.0));
    vTint = vec4(shaded ? seen : shownColorAt(texel), saturate(opacityAt(texel)));
    // In deviations: as far as it shows in eight bits.
    float reach = min(3.0, sqrt(2.0 * log(max(255.0 * vTint.a, 1.0))));
    vPlace = vec4((cornerOf(gl_VertexID) * 2.0 - 1.0) * reach, 0.0, 0.0);
    vec2 offset = (across * vPlace.x + up * vPlace.y) * 2.0 / viewport.zw;
    gl_Position = center + vec4(offset * center.w, 0.0, 0.0);
  }
`;

export const SPLAT_FRAGMENT = /* glsl */ `
  varying vec4 vTint;
  varying vec4 vPlace;

  void main() {
    float squared = dot(vPlace.xy, vPlace.xy);
    gl_FragColor = vec4(vTint.rgb, 1.0);
    ${OUTPUT_GLSL}
    gl_FragColor *= vTint.a * exp(-0.5 * squared) * step(squared, 9.0);
  }
`;
