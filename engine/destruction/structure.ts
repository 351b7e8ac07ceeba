// An object's FGroups, with every piece that they can break into cut beforehand.
import { formatCount } from '../count.ts';
import { mergeMeshes, transformMesh } from '../geometry/combine.ts';
import type { Mesh } from '../geometry/mesh.ts';
import type { Key } from '../graph/document/types.ts';
import { LIMITS } from '../limits.ts';
import type { Vector3 } from '../math/vector.ts';
import { SpindriftError } from '../problem.ts';
import { drawnColor, meshNamed } from '../scene/solid.ts';
import { transformPoint } from '../geometry/transform.ts';
import type { NodeStep } from '../simulation/step.ts';
import { meshesOf } from '../solvers/fracture/elements.ts';
import { hashOfMesh, ownersOf } from '../solvers/fracture/faces.ts';
import { fracture } from '../solvers/fracture/fracture.ts';
import { meanUvs } from './mean-uvs.ts';
import { cutOnce, cuttingOf, dressed, USUAL_WELD, type CuttingValues } from './kits.ts';
import { stretchOf } from './object-motion.ts';
import { totalOf } from './pieces.ts';
import type { ShellSettings } from '../solvers/fracture/shell.ts';
import { solidsOf } from '../solvers/fracture/solids.ts';

export interface Spreading {
  spreadingSize: number;
  spreadingTime: number;
  spreadingGradient: Key[];
}

export interface FGroupValues
  extends Record<'faces' | 'parts' | 'meshHash', string>, Record<'value' | 'code' | 'map' | 'light', number> {
  group?: string;
  fragmenter?: string;
  centerOfMass?: Vector3;
  lights?: string[];
  spreading: boolean;
}

export interface FragmenterValues
  extends CuttingValues, Spreading, Record<'helperThreshold' | 'lightThreshold' | 'mapThreshold', number> {
  kind: 'volume' | 'element';
  helpers?: string[];
  lights?: string[];
  map?: string;
}

export const valuesOf = <T>(step: NodeStep, id: string): T => step.object(id).values as T;

/** The object or one of its FGroups. */
export interface Level {
  id: string;
  /** -1 for the object. */
  parent: number;
  /** Its own atoms run from `first` to `ownEnd`, and those of the levels under it on to `end`. */
  first: number;
  ownEnd: number;
  end: number;
  fragmenter?: string;
  /** The parts that stand for its own atoms until the first comes loose. They have no cuts, and make fewer colliders. */
  uncut?: number[];
  center: Vector3;
  centerOfMass?: Vector3;
}

/** A kit's first parts are atoms: the smallest pieces that there can be. Its space is the object's, in metres. */
export interface Structure {
  /** Each comes after its parent. */
  levels: Level[];
  atoms: number;
  joints: string[];
  /** For each level and then each atom, the mean UV of its outer faces. */
  uvs?: Float32Array;
}

function treeOf(step: NodeStep, id: string): { members: Pick<Level, 'id' | 'parent'>[]; joints: string[] } {
  const [members, joints] = [[] as Pick<Level, 'id' | 'parent'>[], [] as string[]];
  const visit = (member: string, parent: number): void => {
    const index = members.push({ id: member, parent }) - 1;
    for (const child of step.scene.childrenOf(member)) {
      const { type } = step.object(child).definition;
      if (type === 'FGroup') visit(child, index);
      else if (type === 'Joint') joints.push(child);
    }
  };
  visit(id, -1);
  const faulty = step.plan.graph.objects?.find(
    ({ id: other, parent }) =>
      !step.scene.objectAt(other, step.frameTime) && members.some((member) => member.id === parent),
  );
  if (faulty) step.object(faulty.id);
  return { members, joints };
}

export function structureOf(
  step: NodeStep,
  id: string,
  shell: ShellSettings | undefined,
): { kit: Mesh; structure: Structure } {
  const [source, stretch, state] = [meshNamed(step, id), stretchOf(step, id, 0), step.object(id)];
  const { members, joints } = treeOf(step, id);
  const choices = members.slice(1).map((member) => {
    const { faces, parts, meshHash, fragmenter, centerOfMass } = valuesOf<FGroupValues>(step, member.id);
    const values = fragmenter === undefined ? undefined : valuesOf<FragmenterValues>(step, fragmenter);
    const cells =
      values?.kind === 'volume'
        ? { ...cuttingOf(values, step), weldDistance: values.weldDistance / 100 }
        : undefined;
    return { ...member, faces, parts, meshHash, fragmenter, centerOfMass, cells };
  });
  const [color, coloring] = [drawnColor(state), state.definition.surface?.(state.values).coloring];

  return cutOnce(step, source, [id, choices, joints, stretch, shell, color, coloring], (warn) => {
    const hash = hashOfMesh(source);
    const stale = choices.find(
      ({ meshHash, faces }) => meshHash !== '' && meshHash !== hash && /\d/.test(faces),
    );
    if (stale)
      warn(
        `The mesh of "${id}" has changed since the faces of "${stale.id}" were picked. Check its FGroups.`,
      );
    if (choices.length === 0)
      warn(`"${id}" has no FGroups, so it cannot break. Add some in the Structure panel.`);
    const asked = choices.reduce((sum, { cells }) => sum + (cells?.maxChunks ?? 0), 0);
    if (asked > LIMITS.chunks)
      throw new SpindriftError(
        `The FGroups of "${id}" ask for ${formatCount(asked)} chunks, and the limit is ${formatCount(LIMITS.chunks)}. Lower Max Chunks.`,
      );

    const triangles = members.map((): number[] => []);
    ownersOf(source, choices).forEach((owner, triangle) => triangles[owner + 1].push(triangle));
    const mesh = transformMesh(dressed(source, color, coloring !== 'color'), stretch);
    const [atoms, uncut] = [[] as Mesh[], [] as Mesh[]];
    const levels = meshesOf(mesh, triangles, (index) => members[index].id).map((own, index): Level => {
      const { cells, fragmenter, centerOfMass } = choices[index - 1] ?? {};
      const weldDistance = cells?.weldDistance ?? USUAL_WELD;
      const solids = triangles[index].length > 0 ? solidsOf(own, { weldDistance, shell, warn }) : [];
      // FGroups that share a fragmenter should not all crack alike.
      const chunks = cells ? fracture(solids, { ...cells, seed: cells.seed + 7919 * (index - 1) }) : solids;
      const first = atoms.length;
      for (const chunk of chunks) atoms.push(chunk);
      return {
        ...members[index],
        first,
        ownEnd: atoms.length,
        end: atoms.length,
        fragmenter,
        uncut: chunks.length > solids.length ? solids.map((solid) => uncut.push(solid) - 1) : undefined,
        center: [0, 0, 0],
        centerOfMass: centerOfMass && transformPoint(stretch, centerOfMass),
      };
    });
    if (atoms.length === 0)
      throw new SpindriftError(
        `"${id}" has no faces with an area, or a scale of 0, so there is nothing to break. It is read when the node is first on.`,
      );
    const kit = mergeMeshes([...atoms, ...uncut]);
    for (const level of levels.toReversed()) {
      if (level.parent >= 0) levels[level.parent].end = Math.max(levels[level.parent].end, level.end);
      level.uncut &&= level.uncut.map((part) => atoms.length + part);
      level.center = level.centerOfMass ?? totalOf(kit, atomsBetween(level.first, level.end)).centroid;
    }
    const interiors = [undefined, ...choices.map(({ cells }) => cells?.interior.materialId)];
    return { kit, structure: { levels, atoms: atoms.length, joints, uvs: meanUvs(kit, levels, interiors) } };
  });
}

export function atomsBetween(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, offset) => first + offset);
}
