// Fields and meshes that nodes put on show in the viewport.
import type { Mesh } from '../geometry/mesh.ts';
import type { Surface } from '../scene/define.ts';
import type { Field } from '../volume/grid.ts';
import type { FieldLook } from '../scene/field-look.ts';
import { packField, packMesh, type Bulk, type BulkGrid } from './bulk.ts';

type Shown<Grids, Triangles> =
  { kind: 'field'; grids: Grids; look: FieldLook } | { kind: 'mesh'; mesh: Triangles; look: Surface };

/** As a node hands it in. A mesh is in the world's space. */
export type Showpiece = Shown<Field, Mesh>;

/** As a frame holds it. Nothing may change its data, which other frames share. */
export type Exhibit = Shown<BulkGrid[], Bulk<Mesh>> & { set: string; node: string };

export function exhibitOf(piece: Showpiece & { set: string; node: string }): Exhibit {
  return piece.kind === 'field'
    ? { ...piece, grids: packField(piece.grids) }
    : { ...piece, mesh: packMesh(piece.mesh) };
}

export function bulksOf(exhibit: Exhibit): Bulk[] {
  return exhibit.kind === 'field' ? exhibit.grids.map(({ tree }) => tree) : [exhibit.mesh];
}

/** A copy of an exhibit with each of its bulks replaced. */
export function withBulks(exhibit: Exhibit, replace: <T>(bulk: Bulk<T>) => Bulk<T>): Exhibit {
  if (exhibit.kind === 'mesh') return { ...exhibit, mesh: replace(exhibit.mesh) };
  return { ...exhibit, grids: exhibit.grids.map((grid) => ({ ...grid, tree: replace(grid.tree) })) };
}
