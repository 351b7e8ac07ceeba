// Particles with the shapes of scene objects. All the meshes are in two columns, from which the vertex shader
// takes what it needs, so that a thousand different chunks take a few calls and not a thousand.
import { BufferGeometry, Mesh, type ShaderMaterial } from 'three';

import { completeNormals } from '../../../engine/geometry/combine.ts';
import { triangleCount, type Mesh as PlainMesh } from '../../../engine/geometry/mesh.ts';
import { COLUMN_CAPACITY, DataColumn } from '../data-column.ts';
import { meshMaterial, meshShadowMaterial } from '../surface.ts';
import type { Uniforms } from '../uniforms.ts';
import { PARTICLE_GLSL } from './group-data.ts';
import { RunUniforms, type Run } from './layer.ts';

const PLACE_CORNER = /* glsl */ `
  ${PARTICLE_GLSL}
  uniform sampler2D cornerColumn;
  uniform sampler2D vertexColumn;
  uniform int corners;
  int entry(int index) {
    return int(texelFetch(cornerColumn, texelOf(index), 0).r);
  }
  void place(inout vec3 point, inout vec3 outward, out vec3 color) {
    ivec2 texel = particleAt(gl_VertexID / corners);
    int header = 3 * int(shapeAt(texel));
    // A mesh with fewer corners than the call draws repeats its last, which covers nothing.
    int vertex = 3 * entry(entry(header) + min(gl_VertexID % corners, entry(header + 1) - 1));
    vec4 alignment = alignmentAt(texel);
    vec3 scale = scaleAt(texel);
    point = texelFetch(vertexColumn, texelOf(vertex), 0).xyz * scale * max(sizeAt(texel) * sizeFactor, 0.0);
    point = positionAt(texel) + turned(alignment, point);
    outward = turned(alignment, texelFetch(vertexColumn, texelOf(vertex + 1), 0).xyz * scale.yzx * scale.zxy);
    // The group's own colour is only for meshes that have none.
    bool isTinted = entry(header + 2) == 0 || colorGiven || measured;
    color = linearOf(texelFetch(vertexColumn, texelOf(vertex + 2), 0).rgb);
    color *= mix(vec3(1.0), shownColorAt(texel), float(isTinted));
  }
`;

/** By the index of their shape. */
export type ShapeMeshes = readonly (PlainMesh | undefined)[];

/** Meshes of one class are drawn in one call. The largest has less than twice the triangles of the smallest. */
export function classOf(mesh: PlainMesh): string {
  return `${mesh.normals ? 'smooth' : 'faceted'} ${32 - Math.clz32(triangleCount(mesh))}`;
}

export class MeshTable {
  /** `cornerColumn` has each shape's first corner, its count and whether it has colours, and then the corners. */
  readonly uniforms = { cornerColumn: new DataColumn(1), vertexColumn: new DataColumn(3) };
  private meshes: ShapeMeshes = [];

  /** Says whether they fit. */
  set(meshes: ShapeMeshes): boolean {
    const isSame =
      meshes.length === this.meshes.length && meshes.every((mesh, at) => mesh === this.meshes[at]);
    if (isSame) return true;
    const cornerCount = meshes.reduce((sum, mesh) => sum + 3 + (mesh?.triangles.length ?? 0), 0);
    const texelCount = meshes.reduce((sum, mesh) => sum + (mesh?.positions.length ?? 0), 0);
    if (Math.max(cornerCount, texelCount) > COLUMN_CAPACITY) return false;
    this.meshes = meshes;
    const corners = this.uniforms.cornerColumn.write(cornerCount);
    const vertices = this.uniforms.vertexColumn.write(texelCount);
    let corner = 3 * meshes.length;
    let vertex = 0;
    meshes.forEach((mesh, shape) => {
      if (!mesh) return;
      const { positions, triangles, colors } = mesh;
      const normals = mesh.normals ?? completeNormals(mesh);
      corners.set([corner, triangles.length, Number(colors !== undefined)], 3 * shape);
      for (const index of triangles) corners[corner++] = vertex + index;
      for (let from = 0; from < positions.length; from += 3, vertex++) {
        for (let axis = 0; axis < 3; axis++) {
          vertices[9 * vertex + axis] = positions[from + axis];
          vertices[9 * vertex + 3 + axis] = normals[from + axis];
          vertices[9 * vertex + 6 + axis] = colors?.[from + axis] ?? 1;
        }
      }
    });
    return true;
  }

  dispose(): void {
    for (const column of Object.values(this.uniforms)) column.dispose();
  }
}

export class InstanceLayer {
  readonly object: Mesh<BufferGeometry, ShaderMaterial>;
  /** Of the largest mesh in the run. */
  readonly corners = { value: 0 };
  private readonly shadowMaterial: ShaderMaterial;
  private readonly place = new RunUniforms();

  constructor(groupUniforms: Uniforms, table: MeshTable, isFaceted: boolean) {
    const uniforms = { ...groupUniforms, ...table.uniforms, ...this.place, corners: this.corners };
    this.object = new Mesh(new BufferGeometry(), meshMaterial(PLACE_CORNER, uniforms));
    this.object.material.defines = { FACETED: isFaceted };
    this.shadowMaterial = meshShadowMaterial(PLACE_CORNER, uniforms);
    this.object.customDepthMaterial = this.shadowMaterial;
    this.object.customDistanceMaterial = this.shadowMaterial;
    this.object.frustumCulled = false;
    this.object.raycast = () => {};
  }

  show(run: Run<unknown>, stride: number, shadows: boolean): void {
    const { object } = this;
    object.geometry.setDrawRange(0, this.place.choose(run, stride) * this.corners.value);
    object.castShadow = shadows;
    object.receiveShadow = shadows;
    object.visible = true;
  }

  dispose(): void {
    this.object.removeFromParent();
    for (const part of [this.object.geometry, this.object.material, this.shadowMaterial]) part.dispose();
  }
}
