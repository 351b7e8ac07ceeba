import { Ray, Triangle, Vector3 } from 'three';
import { expect, test } from 'vitest';

import { seededRandom } from '../../kernel/testing/random-program.ts';
import { Arena, Heap } from '../../memory/heap.ts';
import { boxMesh, torusMesh } from '../primitives.ts';
import { buildTree } from './build.ts';
import { TreeSearch } from './search.ts';
import { BallSweep } from './sweep.ts';

const heap = new Heap();
const random = seededRandom(9);
const point = (reach) =>
  new Vector3(random() - 0.5, random() - 0.5, random() - 0.5).multiplyScalar(2 * reach);
const SCALE = [1, 2.5, 0.5];

function soup(count) {
  const corners = Array.from({ length: count }, () => point(2)).flatMap((near) =>
    [0, 1, 2].map(() => point(0.5).add(near)),
  );
  const positions = Float32Array.from(corners.flatMap((corner) => corner.toArray()));
  // One triangle has no area, and one a corner that is not a number.
  positions.copyWithin(3, 0, 3).fill(NaN, 9, 10);
  return { positions, triangles: Uint32Array.from(corners.keys()), uvSets: [], parts: [] };
}

const mesh = soup(400);
const corner = (vertex) =>
  new Vector3().fromArray(mesh.positions, 3 * vertex).multiply(new Vector3(...SCALE));
const triangles = Array.from(
  { length: 398 },
  (_, index) => new Triangle(...[6, 7, 8].map((first) => corner(3 * index + first))),
);
const distanceFrom = (place) =>
  Math.min(...triangles.map((each) => each.closestPointToPoint(place, new Vector3()).distanceTo(place)));

function searchOf(source, scale = [1, 1, 1]) {
  const tree = buildTree(source, new Arena(heap));
  return new TreeSearch().open(heap, tree, ...scale);
}

test("the nearest point and the first hit are those of a plain loop over three's triangles", () => {
  const search = searchOf(mesh, SCALE);
  let hits = 0;
  for (let query = 0; query < 300; query++) {
    const [origin, direction] = [point(4), query % 5 === 0 ? new Vector3(0, -1, 0) : point(1).normalize()];
    search.origin.set(origin.toArray());
    search.direction.set(direction.toArray());
    expect(search.nearest(Infinity)).toBe(true);
    expect(Math.sqrt(search.best)).toBeCloseTo(distanceFrom(origin), 9);
    expect(
      triangles[search.source - 2].closestPointToPoint(origin, new Vector3()).distanceTo(origin),
    ).toBeCloseTo(distanceFrom(origin), 9);

    const ray = new Ray(origin, direction);
    const first = Math.min(
      ...triangles.map(
        ({ a, b, c }) => ray.intersectTriangle(a, b, c, false, new Vector3())?.distanceTo(origin) ?? Infinity,
      ),
    );
    expect(search.cast(Infinity) ? search.best : Infinity).toBeCloseTo(first, 9);
    hits += Number(first < Infinity);
  }
  expect(hits).toBeGreaterThan(30);
});

test('a swept ball stops where marching by the plain distance stops', () => {
  const search = searchOf(mesh, SCALE);
  const sweep = new BallSweep(search);
  const outcomes = new Set();
  for (let query = 0; query < 60; query++) {
    const [origin, way] = [point(2.5), point(2)];
    const gapAt = (share) => distanceFrom(origin.clone().addScaledVector(way, share)) - 0.1;
    if (gapAt(0) < 0.01) continue;
    let share = 0;
    for (let gap; share <= 1 && (gap = gapAt(share)) > 1e-6;) share += gap / way.length();
    search.origin.set(origin.toArray());
    search.direction.set(way.toArray());
    expect(sweep.run(0.1, 1e-6)).toBe(share <= 1);
    if (share <= 1) expect(sweep.share).toBeCloseTo(share, 3);
    outcomes.add(share <= 1);
  }
  expect(outcomes.size).toBe(2);
});

test('inside a torus is where its equation says, even with it inside out and holed', () => {
  const torus = torusMesh(1, 0.4, 48);
  const damaged = { ...torus, triangles: torus.triangles.slice(6).reverse() };
  for (const search of [searchOf(torus), searchOf(damaged)]) {
    for (let query = 0; query < 3000; query++) {
      const { x, y, z } = point(1.5);
      const depth = 0.4 - Math.hypot(Math.hypot(x, z) - 1, y);
      search.origin.set([x, y, z]);
      if (Math.abs(depth) > 0.01) expect(search.contains()).toBe(depth > 0);
    }
  }
});

test('rays through edges and corners hit, and a mesh with no triangles has nothing to find', () => {
  const search = searchOf(boxMesh([2, 2, 2]));
  for (const [x, z] of [
    [0, 0],
    [1, 0],
    [1, 1],
    [-1, 0.5],
  ]) {
    search.origin.set([x, 3, z]);
    search.direction.set([0, -1, 0]);
    expect([search.cast(9), search.best]).toEqual([true, 2]);
  }
  const empty = searchOf({ ...mesh, triangles: new Uint32Array() });
  expect([empty.nearest(Infinity), empty.cast(Infinity), empty.contains()]).toEqual([false, false, false]);
});
