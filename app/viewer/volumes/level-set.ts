// A grid's surface as an ordinary mesh, which casts and takes shadows like any other.
import { Box3, BufferAttribute, BufferGeometry, Color, Matrix3, Sphere, Vector3 } from 'three';

import type { PackedGrid } from '../../../engine/volume/grid.ts';
import { affinePart, indexFromWorld, worldFromIndex } from '../../../engine/volume/mapping.ts';
import { matrixOf, vectorOf } from '../convert.ts';
import { SolidMesh } from '../objects/solids.ts';
import type { Bricks } from './bricks.ts';
import { contourOf, type Contour } from './contour.ts';
import { bricksOf, tallyFor, type Job, type Reveal } from './job.ts';
import { identityOf } from './shelf.ts';
import type { Work } from './work.ts';

interface Source {
  grid: PackedGrid;
  bricks: Bricks;
}

/** From the bricks' voxels to the field's space. */
function* geometryOf(contour: Contour, { grid, bricks }: Source, tint?: Source): Work<BufferGeometry> {
  const { mapping } = grid;
  const positions = new Float32Array(contour.positions.length);
  const normals = positions.slice();
  const tints = tint && positions.slice();
  const fieldFromIndex = matrixOf(affinePart(mapping));
  const normalMatrix = new Matrix3().getNormalMatrix(fieldFromIndex);
  const first = vectorOf(bricks.indexAt([0, 0, 0]));
  const [point, normal, color, box] = [new Vector3(), new Vector3(), new Color(), new Box3()];
  for (let at = 0; at < positions.length; at += 3) {
    point.fromArray(contour.positions, at).multiplyScalar(bricks.stride).add(first);
    if (mapping.frustum) point.fromArray(worldFromIndex(mapping, point.toArray()));
    else point.applyMatrix4(fieldFromIndex);
    box.expandByPoint(point);
    point.toArray(positions, at);
    normal.fromArray(contour.normals, at).applyNormalMatrix(normalMatrix).toArray(normals, at);
    if (tint && tints) {
      const place = tint.bricks.placeOf(indexFromWorld(tint.grid.mapping, point.toArray()));
      color.fromArray([0, 1, 2].map((part) => tint.bricks.sample(...place, part % tint.bricks.components)));
      color.convertLinearToSRGB().toArray(tints, at);
    }
    if (at % 2048 === 0) yield;
  }
  const isMirrored = fieldFromIndex.determinant() < 0;
  const geometry = new BufferGeometry();
  geometry.setIndex(new BufferAttribute(isMirrored ? contour.triangles.toReversed() : contour.triangles, 1));
  geometry.setAttribute('position', new BufferAttribute(positions, 3));
  geometry.setAttribute('normal', new BufferAttribute(normals, 3));
  if (tints) geometry.setAttribute('tint', new BufferAttribute(tints, 3));
  if (mapping.frustum) geometry.computeVertexNormals();
  geometry.boundingBox = box;
  geometry.boundingSphere = box.getBoundingSphere(new Sphere());
  return geometry;
}

export function* prepareSurface(
  grid: PackedGrid,
  colors: PackedGrid | undefined,
  job: Job,
): Work<Reveal | undefined> {
  const { look, shelf, budget } = job;
  const bricks = yield* bricksOf(grid, budget.surfaceBricks, job);
  if (!bricks) return undefined;
  const tintBricks = colors && (yield* bricksOf(colors, budget.fogBricks, job));
  const tint = tintBricks && { grid: colors, bricks: tintBricks };
  const isLevelSet = grid.gridClass === 'level set';
  const level = isLevelSet ? 0 : look.level * (yield* tallyFor(grid, job)).most;
  const shape = [identityOf(bricks), level, isLevelSet];
  const contour = yield* shelf.obtain(['contour', shape], () =>
    contourOf(bricks, level, isLevelSet ? 1 : -1),
  );
  const geometry = yield* shelf.obtain(
    ['surface', shape, grid.mapping, tintBricks && identityOf(tintBricks), colors?.mapping],
    () => geometryOf(contour, { grid, bricks }, tint),
  );
  const mesh = shelf.keep(['solid', job.slot], () => new SolidMesh());
  return () => {
    mesh.setGeometry(geometry, false);
    mesh.setSurface({ color: look.color, finish: look.finish, shadows: true });
    return mesh;
  };
}
