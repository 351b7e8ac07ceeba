// Large data that many frames may share, such as a cloud that never changes: cached once, and sent once.
import type { Mesh } from '../geometry/mesh.ts';
import type { Heap } from '../memory/heap.ts';
import type { Field, GridDescription } from '../volume/grid.ts';
import { packedBytes, packTree, unpackTree, type PackedTree } from '../volume/tree/packed.ts';
import { treesIn, type Tree } from '../volume/tree/tree.ts';
import { identityOf } from './results.ts';

export interface Bulk<T = unknown> {
  /** The same key is the same data, for as long as one engine runs. */
  key: number;
  bytes: number;
  data: T;
}

export interface BulkGrid extends GridDescription {
  tree: Bulk<PackedTree>;
}

const ofTrees = new WeakMap<Tree, Bulk<PackedTree>>();
const ofMeshes = new WeakMap<Mesh, Bulk<Mesh>>();
const trees = new WeakMap<Bulk<PackedTree>, WeakRef<Tree>>();

function pair(tree: Tree, bulk: Bulk<PackedTree>): void {
  ofTrees.set(tree, bulk);
  trees.set(bulk, new WeakRef(tree));
}

export function packField(field: Field): BulkGrid[] {
  return field.map((grid) => {
    if (!ofTrees.has(grid.tree)) {
      const data = packTree(grid.tree);
      pair(grid.tree, { key: identityOf(data), bytes: packedBytes(data), data });
    }
    return { ...grid, tree: ofTrees.get(grid.tree)! };
  });
}

export function unpackField(heap: Heap, grids: readonly BulkGrid[]): Field {
  return grids.map((grid) => {
    const known = trees.get(grid.tree)?.deref();
    const tree = known && treesIn(heap).has(known) ? known : unpackTree(heap, grid.tree.data);
    pair(tree, grid.tree);
    return { ...grid, tree };
  });
}

export function packMesh(mesh: Mesh): Bulk<Mesh> {
  const arrays = [
    mesh.positions,
    mesh.triangles,
    mesh.normals,
    mesh.colors,
    mesh.materialIds,
    ...mesh.uvSets,
  ];
  const bytes = arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
  if (!ofMeshes.has(mesh)) ofMeshes.set(mesh, { key: identityOf(mesh), bytes, data: mesh });
  return ofMeshes.get(mesh)!;
}
