// Fewer triangles where a mesh is flat, by meshoptimizer's edge collapses. Its WebAssembly gives the same bits everywhere.
import { lazyLibrary } from '../lazy-library.ts';
import { extractPart } from './combine.ts';
import type { Mesh } from './mesh.ts';

export const simplifier = lazyLibrary('mesh', async () => {
  const { MeshoptSimplifier } = await import('meshoptimizer/simplifier');
  await MeshoptSimplifier.ready;
  return MeshoptSimplifier;
});

/**
 * Of a mesh of one part. The vertices that stay are as they were, and so are open edges. `tolerance` is how far the
 * surface may move, in the mean. An edge across a change of colour counts as longer, so that patterns are kept.
 */
export function simplifyMesh(mesh: Mesh, tolerance: number): Mesh {
  const { positions, colors, parts } = mesh;
  if (mesh.triangles.length === 0) return mesh;
  const [triangles] = simplifier
    .get()
    .simplifyWithAttributes(
      mesh.triangles,
      positions,
      3,
      colors ?? new Float32Array(),
      colors ? 3 : 0,
      colors ? [1, 1, 1] : [],
      null,
      0,
      tolerance,
      ['ErrorAbsolute', 'LockBorder'],
    );
  return extractPart({ ...mesh, triangles }, parts[0].name, 0, triangles.length / 3);
}
