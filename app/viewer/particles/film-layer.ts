import {
  BufferGeometry,
  DoubleSide,
  Matrix4,
  Mesh,
  ShaderMaterial,
  UniformsLib,
  UniformsUtils,
  Vector3,
  Vector4,
  type Camera,
} from 'three';

import type { Strips } from '../../../engine/particles/ribbons.ts';
import { FACINGS, type RibbonShape, type SpriteShape } from '../../../engine/particles/shapes.ts';
import { profilesOf, proportionsOf } from '../../../engine/scene/films.ts';
import { shadeSplats } from '../../../engine/splats/harmonics.ts';
import { COLUMN_CAPACITY, DataColumn } from '../data-column.ts';
import { setUniforms, type Uniforms } from '../uniforms.ts';
import { sortByDepth } from './depth-order.ts';
import { FILM_FRAGMENT, PROFILE_STEPS, RIBBON_VERTEX, SPRITE_VERTEX } from './film-shaders.ts';
import { RunUniforms } from './layer.ts';
import type { Sources } from './sources.ts';
import { SPLAT_FRAGMENT, SPLAT_VERTEX } from './splat-shaders.ts';

type FilmShape = SpriteShape | RibbonShape;

const SHADERS = {
  sprite: { vertexShader: SPRITE_VERTEX, fragmentShader: FILM_FRAGMENT },
  ribbon: { vertexShader: RIBBON_VERTEX, fragmentShader: FILM_FRAGMENT },
  splat: { vertexShader: SPLAT_VERTEX, fragmentShader: SPLAT_FRAGMENT },
};

function writeProfiles(shape: FilmShape, into: Float32Array): void {
  const { fade, tint, taper } = profilesOf(shape);
  for (let step = 0; step < PROFILE_STEPS; step++) {
    const along = step / (PROFILE_STEPS - 1);
    into.set([...tint(along), ...fade(along)], 4 * step);
    into.set(taper(along), 4 * (PROFILE_STEPS + step));
  }
}

/** Draws a group's sprites, splats or ribbons of one kind in one call: from the back forwards, if they cover each other. */
export class FilmLayer {
  readonly object: Mesh<BufferGeometry, ShaderMaterial>;
  private readonly place = new RunUniforms();
  private readonly columns = {
    orderColumn: new DataColumn(1),
    profileColumn: new DataColumn(4),
    pointColumn: new DataColumn(4),
    linkColumn: new DataColumn(3),
    shadeColumn: new DataColumn(3),
  };
  private readonly uniforms: Uniforms;
  /** Particles, or the points at which pieces of ribbon start. */
  private items = new Float32Array(0);
  private unsorted?: { places: ArrayLike<number>; size: number; axis?: string };
  private unshaded?: { harmonics: Float32Array[]; eye?: string };

  constructor(kind: keyof typeof SHADERS, groupUniforms: Uniforms) {
    const viewport = { value: new Vector4() };
    this.uniforms = {
      ...UniformsUtils.clone(UniformsLib.lights),
      ...groupUniforms,
      ...this.place,
      ...this.columns,
      viewport,
    };
    const material = new ShaderMaterial({
      ...SHADERS[kind],
      uniforms: this.uniforms,
      side: DoubleSide,
      forceSinglePass: true,
      transparent: true,
      premultipliedAlpha: true,
      depthWrite: false,
    });
    this.object = new Mesh(new BufferGeometry(), material);
    this.object.onBeforeRender = (renderer, _scene, camera) => {
      renderer.getCurrentViewport(viewport.value);
      this.sortFor(camera);
      this.shadeFor(camera);
      material.uniformsNeedUpdate = true;
    };
    this.object.frustumCulled = false;
    this.object.raycast = () => {};
  }

  setSprites(
    shape: SpriteShape,
    members: Float32Array,
    positions: ArrayLike<number>,
    sources: Sources,
  ): void {
    const { facing, stretch, columns, rows, cycles = -1 } = shape;
    const proportions = proportionsOf(shape, this.setFilm(shape, members, positions, 3, sources));
    const sheet = [columns, rows];
    setUniforms(this.uniforms, { facing: FACINGS.indexOf(facing), stretch, sheet, cycles, proportions });
  }

  setSplats(members: Float32Array, positions: ArrayLike<number>, harmonics: ArrayLike<number>[]): void {
    const shaded = harmonics.length > 0;
    this.unshaded = shaded ? { harmonics: harmonics.map((column) => new Float32Array(column)) } : undefined;
    if (shaded) this.columns.shadeColumn.write(members.length);
    setUniforms(this.uniforms, { shaded });
    this.items = members.slice();
    this.unsorted = { places: Float32Array.from(positions), size: 3 };
    this.columns.orderColumn.set(members, members.length);
  }

  setRibbons(shape: RibbonShape, { points, owners, starts }: Strips, sources: Sources): void {
    const strips = starts.findLastIndex((start) => start <= COLUMN_CAPACITY);
    const count = starts[strips];
    const links = this.columns.linkColumn.write(count);
    const pieces = new Float32Array(count - strips);
    for (let strip = 0; strip < strips; strip++) {
      const [first, last] = [starts[strip], starts[strip + 1] - 1];
      for (let point = first; point <= last; point++) {
        links[3 * point] = owners[point];
        links[3 * point + 1] = Math.max(first, point - 1);
        links[3 * point + 2] = Math.min(last, point + 1);
        if (point < last) pieces[point - strip] = point;
      }
    }
    this.columns.pointColumn.set(points, count);
    this.setFilm(shape, pieces, points, 4, sources);
    setUniforms(this.uniforms, { width: shape.width });
  }

  /** Draws every `stride`th item. */
  show(_run: unknown, stride: number, shadows: boolean, lit: boolean): void {
    const { material } = this.object;
    const isLit = lit && this.uniforms.additive?.value === false;
    if (material.lights !== isLit)
      Object.assign(material, { lights: isLit, defines: { PUFF: isLit }, needsUpdate: true });
    this.object.receiveShadow = shadows;
    const drawn = this.place.choose({ kind: 'film', first: 0, count: this.items.length }, stride);
    this.object.geometry.setDrawRange(0, 6 * drawn);
    this.object.visible = true;
  }

  dispose(): void {
    const { object, columns } = this;
    object.removeFromParent();
    for (const part of [object.geometry, object.material, ...Object.values(columns)]) part.dispose();
  }

  /** Gives the picture's size, if there is one. */
  private setFilm(
    shape: FilmShape,
    items: Float32Array<ArrayBufferLike>,
    places: ArrayLike<number>,
    size: number,
    sources: Sources,
  ): { width: number; height: number } | undefined {
    const additive = shape.blending === 'additive';
    const picture = shape.map === undefined ? undefined : sources.texture(shape.map);
    this.items = items.slice();
    this.unsorted = additive ? undefined : { places: Float32Array.from(places), size };
    this.columns.orderColumn.set(items, items.length);
    writeProfiles(shape, this.columns.profileColumn.write(2 * PROFILE_STEPS));
    setUniforms(this.uniforms, { additive, picture: picture ?? null, textured: picture !== undefined });
    // Smoke comes before all that glows, so that it never puts out a spark which is in front of it.
    this.object.renderOrder = additive ? 1 : 0.5;
    return picture?.image;
  }

  private shadeFor(camera: Camera): void {
    const { unshaded, unsorted, items } = this;
    if (!unshaded) return;
    const eye = this.object.worldToLocal(new Vector3().setFromMatrixPosition(camera.matrixWorld)).toArray();
    if (unshaded.eye === String(eye)) return;
    unshaded.eye = String(eye);
    const shades = this.columns.shadeColumn.write(items.length).subarray(0, 3 * items.length);
    shadeSplats(unshaded.harmonics, unsorted!.places, eye, shades);
  }

  private sortFor(camera: Camera): void {
    const { unsorted, items } = this;
    if (!unsorted) return;
    const { elements } = new Matrix4().multiplyMatrices(camera.matrixWorldInverse, this.object.matrixWorld);
    const axis = [elements[2], elements[6], elements[10]];
    if (unsorted.axis === String(axis)) return;
    unsorted.axis = String(axis);
    sortByDepth(items, unsorted.places, unsorted.size, axis, this.columns.orderColumn.write(items.length));
  }
}
