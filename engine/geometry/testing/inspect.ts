import { cross, dot, subtract } from '../../math/vector.ts';

const triple = (values, index) => [...values.subarray(index * 3, index * 3 + 3)];

function corners(mesh) {
  return Array.from({ length: mesh.triangles.length / 3 }, (_, index) => triple(mesh.triangles, index));
}

/** Whether each edge is run once in each direction, taking vertices in one place as one. */
export function isClosed(mesh) {
  const edges = new Map();
  for (const triangle of corners(mesh)) {
    const places = triangle.map((vertex) => triple(mesh.positions, vertex).join());
    places.forEach((place, index) => {
      const edge = `${place}>${places[(index + 1) % 3]}`;
      edges.set(edge, (edges.get(edge) ?? 0) + 1);
    });
  }
  return [...edges].every(([edge, count]) => count === 1 && edges.has(edge.split('>').reverse().join('>')));
}

/** Whether every normal has unit length, and is on the side of its triangles that their winding says. */
export function normalsAgree(mesh) {
  return corners(mesh).every((triangle) => {
    const [a, b, c] = triangle.map((vertex) => triple(mesh.positions, vertex));
    const facing = cross(subtract(b, a), subtract(c, a));
    return triangle
      .map((vertex) => triple(mesh.normals, vertex))
      .every((normal) => dot(normal, facing) > 0 && Math.abs(dot(normal, normal) - 1) < 1e-5);
  });
}
