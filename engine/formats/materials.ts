// Some formats name their materials, and some number them.
import type { Mesh } from '../geometry/mesh.ts';

export function materialName({ materialNames }: Mesh, id: number): string {
  return materialNames?.[id] || `material_${id}`;
}

/** For a mesh whose ids count through `names`. Names that `materialName` made up give their ids back. */
export function withMaterials(mesh: Mesh, names: string[]): Mesh {
  if (names.length === 0) return { ...mesh, materialIds: undefined };
  const ids = names.map((name) => Number(/^material_(\d{1,9})$/.exec(name)?.[1]));
  if (ids.some(Number.isNaN)) return { ...mesh, materialNames: names };
  return { ...mesh, materialIds: mesh.materialIds?.map((index) => ids[index]) };
}
