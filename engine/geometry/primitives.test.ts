import { describe, expect, test } from 'vitest';

import { STANDARD_SHAPES } from '../particles/shapes.ts';
import { areaOf, boundsOf, volumeOf } from './measure.ts';
import { boxMesh, discMesh, frustumMesh, planeMesh, sphereMesh, torusMesh } from './primitives.ts';
import { standardShapeMesh } from './standard-shapes.ts';
import { isClosed, normalsAgree } from './testing/inspect.ts';

const { PI } = Math;

describe.each([
  ['box', () => boxMesh([2, 3, 5]), 30, 62],
  ['sphere', (segments) => sphereMesh(2, segments), (4 / 3) * PI * 8, 4 * PI * 4],
  ['cylinder', (segments) => frustumMesh(2, 2, 3, segments), PI * 4 * 3, 2 * PI * 2 * (2 + 3)],
  ['cone', (segments) => frustumMesh(3, 0, 4, segments), (PI * 9 * 4) / 3, PI * 3 * (3 + 5)],
  ['cut cone', (segments) => frustumMesh(4, 1, 4, segments), (PI * 4 * 21) / 3, PI * (5 * 5 + 16 + 1)],
  ['torus', (segments) => torusMesh(3, 0.5, segments), 2 * PI * PI * 3 * 0.25, 4 * PI * PI * 3 * 0.5],
])('a %s', (_, make, volume, area) => {
  test.each([3, 4, 7, 30])('of %i segments is closed and faces outwards', (segments) => {
    expect(isClosed(make(segments))).toBe(true);
    expect(normalsAgree(make(segments))).toBe(true);
  });

  test('has the volume and area of its closed form', () => {
    const mesh = make(256);
    expect(volumeOf(mesh) / volume).toBeCloseTo(1, 2.9);
    expect(areaOf(mesh) / area).toBeCloseTo(1, 2.9);
  });
});

test('a plane and a disc face up, are open, and have the right area', () => {
  const hexagon = (3 * Math.sqrt(3) * 4) / 2;
  for (const [mesh, area] of [
    [planeMesh(2, 3, 5), 6],
    [discMesh(2, 6), hexagon],
  ]) {
    expect(areaOf(mesh)).toBeCloseTo(area, 5);
    expect(isClosed(mesh)).toBe(false);
    expect(normalsAgree(mesh)).toBe(true);
    expect(mesh.normals[1]).toBe(1);
  }
});

test("a box's material ids follow its faces", () => {
  const { triangles, normals, materialIds } = boxMesh([1, 1, 1]);
  materialIds.forEach((id, triangle) => {
    expect(normals[triangles[triangle * 3] * 3 + (id >> 1)]).toBe(id % 2 === 0 ? 1 : -1);
  });
});

test.each(STANDARD_SHAPES)('the standard %s is closed, and spans its unit box', (name) => {
  const mesh = standardShapeMesh(name);
  expect(isClosed(mesh)).toBe(true);
  expect(normalsAgree(mesh)).toBe(true);
  expect(volumeOf(mesh)).toBeGreaterThan(0);
  const { min, max } = boundsOf(mesh.positions);
  expect(Math.min(...min)).toBe(-0.5);
  expect(Math.max(...max)).toBe(name === 'cannon' ? 1 : 0.5);
});

test('the standard pyramid and cone have the volume of their closed forms', () => {
  expect(volumeOf(standardShapeMesh('pyramid'))).toBeCloseTo(1 / 3, 6);
  expect(volumeOf(standardShapeMesh('cone'))).toBeCloseTo((8 * 0.25 * Math.sin(PI / 8)) / 3, 6);
});

test('bounds leave out points that are not finite', () => {
  expect(boundsOf([1, 2, 3, NaN, 9, 9, -1, 5, 0, 0, Infinity, 0])).toEqual({
    min: [-1, 2, 0],
    max: [1, 5, 3],
  });
  expect(boundsOf([])).toBeUndefined();
});
