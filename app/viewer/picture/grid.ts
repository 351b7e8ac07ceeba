// The grid is found for each pixel by meeting its ray with a plane, so it has no edge and never aliases.
import { Matrix4, Vector3, type OrthographicCamera, type PerspectiveCamera, type Sphere } from 'three';

export type ViewCamera = PerspectiveCamera | OrthographicCamera;

export const AXIS_COLORS = ['#f0565e', '#7fc93f', '#4c94ff'] as const;

/** Gives `distanceOfDepth`: how far in front of the camera a value of the depth buffer is. */
export const DEPTH_GLSL = /* glsl */ `
  uniform sampler2D sceneDepth;
  uniform mat4 viewFromClip;
  float distanceOfDepth(float depth) {
    vec2 view = (viewFromClip * vec4(0.0, 0.0, depth * 2.0 - 1.0, 1.0)).zw;
    return -view.x / view.y;
  }
`;

/** Each ray is in the grid's space, where the plane is XY, and gains one unit of depth for each of its own. */
export const GRID_VERTEX = /* glsl */ `
  uniform mat4 viewFromClip;
  uniform mat4 gridFromView;
  uniform bool parallel;
  varying vec2 vUv;
  varying vec3 vRayStart;
  varying vec3 vRay;

  void main() {
    vUv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    gl_Position = vec4(vUv * 2.0 - 1.0, 0.0, 1.0);
    vec3 view = (viewFromClip * gl_Position).xyz;
    vRayStart = (gridFromView * vec4(parallel ? view.xy : vec2(0.0), 0.0, 1.0)).xyz;
    vRay = mat3(gridFromView) * vec3(parallel ? vec2(0.0) : view.xy / -view.z, -1.0);
  }
`;

/** Gives `gridAt`: the grid's sRGB colour and opacity, and a distance just beyond it. */
export const GRID_GLSL = /* glsl */ `
  uniform bool parallel;
  uniform vec3 gridFocus;
  uniform vec2 gridCell;
  uniform vec3 gridInks[3];
  uniform float pixelRatio;
  varying vec3 vRayStart;
  varying vec3 vRay;

  float gridLines(vec2 point, vec2 pixel, float cell) {
    vec2 apart = cell / pixel;
    vec2 lines = saturate(1.0 - abs(fract(point / cell - 0.5) - 0.5) * apart) * saturate(apart * 0.08 - 0.3);
    return max(lines.x, lines.y);
  }

  vec4 gridAt(out float beyond) {
    float along = clamp(-vRayStart.z / (vRay.z + 1e-20), -1e9, 1e9);
    vec2 point = vRayStart.xy + vRay.xy * along;
    vec2 pixel = max(fwidth(point), 1e-9) * pixelRatio;
    beyond = along + abs(along) * 0.001 + fwidth(along) * 2.5;
    float fade = saturate(1.0 - distance(point, gridFocus.xy) / gridFocus.z);
    fade *= max(step(0.0, along), float(parallel));

    // As the camera backs away, each set of lines takes on the strength of the next finer one.
    float lines = max(
      gridLines(point, pixel, gridCell.x) * 0.1 * (1.0 - gridCell.y),
      max(
        gridLines(point, pixel, gridCell.x * 10.0) * mix(0.22, 0.1, gridCell.y),
        gridLines(point, pixel, gridCell.x * 100.0) * 0.22
      )
    );
    vec2 axes = saturate(1.2 - abs(point.yx) / pixel.yx);
    vec3 ink = mix(mix(gridInks[2], gridInks[0], axes.x), gridInks[1], axes.y);
    return vec4(ink, max(lines, max(axes.x, axes.y) * 0.55) * fade * fade);
  }
`;

/** The two axes in the grid's plane and its normal: the ground, unless a parallel view looks along it. */
export function gridAxes(camera: ViewCamera): [number, number, number] {
  const { x, z } = camera.getWorldDirection(new Vector3());
  if (camera.type !== 'OrthographicCamera' || Math.max(Math.abs(x), Math.abs(z)) < 0.9999) return [0, 2, 1];
  return Math.abs(x) > 0.5 ? [2, 1, 0] : [0, 1, 2];
}

export function gridPlacement(camera: ViewCamera, focus: Sphere): Record<string, unknown> {
  const [x, y, z] = gridAxes(camera).map((axis) => new Vector3().setComponent(axis, 1));
  const gridFromWorld = new Matrix4().makeBasis(x, y, z).transpose();
  const center = focus.center.clone().applyMatrix4(gridFromWorld);
  const reach = focus.radius + Math.abs(center.z) * (camera.type === 'OrthographicCamera' ? 0 : 0.5);
  const level = Math.log10(reach) - 0.8;
  return {
    parallel: camera.type === 'OrthographicCamera',
    gridFromView: gridFromWorld.multiply(camera.matrixWorld),
    gridFocus: [center.x, center.y, reach * 5],
    gridCell: [10 ** Math.floor(level), level - Math.floor(level)],
  };
}
