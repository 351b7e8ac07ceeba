// What the Structure panel does to a graph. A survey must be of the graph that is being edited.
import { formatCount } from '../../../engine/count.ts';
import { triangleCount, type Mesh, type MeshPart } from '../../../engine/geometry/mesh.ts';
import type { Graph, SceneObject } from '../../../engine/graph/document/types.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { elementsOf } from '../../../engine/solvers/fracture/elements.ts';
import { facesAsText, hashOfMesh, ownersOf, THE_REST } from '../../../engine/solvers/fracture/faces.ts';
import { UniqueNames } from '../../../engine/unique-names.ts';
import { checkDepth, inTreeOrder, objectIds } from '../edits/hierarchy.ts';
import { freeId } from '../edits/network.ts';
import { F_GROUP, FRAGMENTER, JOINT, objectNamed, setParams } from '../edits/structure.ts';
import { boxCenterOf, meetingPlace } from './places.ts';
import { choicesOf, facesByOwner, fGroupsUnder, indexIn, surveyOf, type Survey } from './survey.ts';

const NO_FACES = { faces: undefined, parts: undefined, meshHash: undefined };

const elements = new WeakMap<Mesh, number[][]>();

function elementsIn(mesh: Mesh): number[][] {
  if (!elements.has(mesh))
    elements.set(
      mesh,
      elementsOf(mesh).map(({ triangles }) => triangles),
    );
  return elements.get(mesh)!;
}

/** All the triangles that are connected to any of these. */
export function wholeElements(mesh: Mesh, triangles: readonly number[]): number[] {
  const isGiven = new Uint8Array(triangleCount(mesh));
  for (const triangle of triangles) isGiven[triangle] = 1;
  return elementsIn(mesh).flatMap((element) =>
    element.some((triangle) => isGiven[triangle]) ? element : [],
  );
}

function append(graph: Graph, object: SceneObject): string {
  const id = freeId(object.id, objectIds(graph));
  graph.objects!.push({ ...object, id });
  checkDepth(inTreeOrder(graph.objects!));
  return id;
}

export function addFGroup(graph: Graph, parent: string): string {
  return append(graph, { id: 'fGroup', type: F_GROUP, parent });
}

/** With no partner, it holds the FGroup to the world. */
export function addJoint(
  graph: Graph,
  survey: Survey,
  kind: string,
  group: string,
  partner?: string,
): string {
  const other = partner === undefined ? undefined : indexIn(survey, partner);
  if (partner === group) throw new SpindriftError('An FGroup cannot be joined to itself.');
  if (other === -1) throw new SpindriftError(`"${partner}" is not an FGroup of "${survey.object}".`);
  const joint: SceneObject = { id: kind, type: JOINT, parent: group };
  setParams(joint, { position: meetingPlace(survey, indexIn(survey, group), other), kind, to: partner });
  return append(graph, joint);
}

export function assignFragmenter(graph: Graph, group: string, fragmenter: string | undefined): void {
  setParams(objectNamed(graph, group)!, { fragmenter });
}

/** It stands at the top of the scene, so that the FGroups of any mesh can share it. */
export function addFragmenter(graph: Graph, group: string, kind: 'volume' | 'element'): string {
  const id = append(graph, { id: `${kind}Fragmenter`, type: FRAGMENTER, params: { kind } });
  assignFragmenter(graph, group, id);
  return id;
}

export function clearFaces(graph: Graph, group: string): void {
  setParams(objectNamed(graph, group)!, NO_FACES);
}

/**
 * Rewrites the fewest FGroups that gives each triangle its wanted owner. The names of parts that one still has
 * whole are kept, and so is "the rest", since those outlast a change to the mesh.
 */
function writeOwners(graph: Graph, object: string, mesh: Mesh, wanted: Int32Array): void {
  const [members, meshHash] = [fGroupsUnder(graph, object), hashOfMesh(mesh)];
  const groups = choicesOf(graph, object);
  const faces = facesByOwner(wanted, groups.length);
  const parts = new Map<string, MeshPart[]>();
  for (const part of mesh.parts) if (!parts.get(part.name)?.push(part)) parts.set(part.name, [part]);
  const ownersIn = (owners: Int32Array | Uint8Array, name: string): (Int32Array | Uint8Array)[] =>
    (parts.get(name) ?? []).map((part) =>
      owners.subarray(part.firstTriangle, part.firstTriangle + part.triangleCount),
    );
  const hasUnused = wanted.includes(-1);
  const isNamed = new Uint8Array(wanted.length);

  const rewrite = (index: number): void => {
    const group = groups[index];
    const names = (
      parts.has(group.parts) ? [group.parts] : group.parts.split(',').map((name) => name.trim())
    ).filter(
      (name) =>
        parts.has(name) && ownersIn(wanted, name).every((run) => run.every((owner) => owner === index)),
    );
    for (const run of names.flatMap((name) => ownersIn(isNamed, name))) run.fill(1);
    const isRest = group.faces.includes(THE_REST) && !hasUnused;
    group.faces = isRest ? THE_REST : facesAsText(faces[index].filter((triangle) => !isNamed[triangle]));
    group.parts = names.join(', ');
    setParams(members[index], {
      faces: group.faces,
      parts: group.parts,
      meshHash: /\d/.test(group.faces) ? meshHash : '',
    });
  };
  // Letting go of a face may uncover an earlier FGroup's claim to it, so this goes on until none is wrong.
  for (let pass = 0; pass <= groups.length; pass++) {
    const wrong = new Set<number>();
    ownersOf(mesh, groups).forEach((owner, triangle) => {
      if (owner !== wanted[triangle]) wrong.add(owner).add(wanted[triangle]);
    });
    wrong.delete(-1);
    if (wrong.size === 0) return;
    // Only the last "rest" has any faces, so another must list its own.
    const rest = groups.findLastIndex((group) => group.faces.includes(THE_REST));
    for (const index of wrong) if (index !== rest) groups[index].faces = '';
    wrong.forEach(rewrite);
  }
}

function checkFaces({ fault }: Survey): void {
  if (fault) throw new SpindriftError(`${fault} Clear that FGroup's faces first.`);
}

/** Added faces leave the FGroups that had them. Subtracted ones are left to the mesh. */
export function pickFaces(
  graph: Graph,
  survey: Survey,
  group: string,
  triangles: readonly number[],
  adds: boolean,
): void {
  checkFaces(survey);
  const index = indexIn(survey, group);
  const rest = survey.groups.findLastIndex(({ faces }) => faces.includes(THE_REST));
  const wanted = survey.owners.slice();
  for (const triangle of triangles) {
    if (adds) wanted[triangle] = index;
    else if (wanted[triangle] === index) wanted[triangle] = rest === index ? -1 : rest;
  }
  writeOwners(graph, survey.object, survey.mesh, wanted);
}

/** Takes the faces as they are for right, after their mesh has changed. */
export function acceptMesh(graph: Graph, { object, mesh }: Survey): void {
  const meshHash = hashOfMesh(mesh);
  for (const group of fGroupsUnder(graph, object)) if (group.params?.meshHash) setParams(group, { meshHash });
}

export function centerAllOnBoxes(graph: Graph, survey: Survey): void {
  checkFaces(survey);
  fGroupsUnder(graph, survey.object).forEach((group, index) =>
    setParams(group, { centerOfMass: boxCenterOf(survey, index) }),
  );
}

/** Each goes under the FGroup that had it. An element that already has one to itself is left be. Gives how many were made. */
export function groupElements(graph: Graph, survey: Survey): number {
  checkFaces(survey);
  const { object, mesh, groups, owners, faces } = survey;
  const loose = elementsIn(mesh).filter((element) => {
    const owner = owners[element[0]];
    return faces[owner]?.length !== element.length || element.some((triangle) => owners[triangle] !== owner);
  });
  if (loose.length > LIMITS.chunks)
    throw new SpindriftError(
      `"${object}" has ${formatCount(loose.length)} elements, and the limit is ${formatCount(LIMITS.chunks)}.`,
    );
  if (loose.length === 0) return 0;
  const ids = new UniqueNames(objectIds(graph));
  const made = loose.map((element) => ({
    id: ids.take('element'),
    type: F_GROUP,
    parent: groups[owners[element[0]]]?.id ?? object,
  }));
  graph.objects = [...graph.objects!, ...made];
  checkDepth(inTreeOrder(graph.objects));
  const after = surveyOf(object, mesh, choicesOf(graph, object));
  const indices = new Map(after.groups.map(({ id }, index) => [id, index]));
  loose.forEach((element, place) =>
    element.forEach((triangle) => (after.owners[triangle] = indices.get(made[place].id)!)),
  );
  writeOwners(graph, object, mesh, after.owners);
  return made.length;
}

/** From 0, down the tree. */
export function numberCodes(graph: Graph, object: string): void {
  fGroupsUnder(graph, object).forEach((group, code) => setParams(group, { code: code || undefined }));
}

export function clearAllFaces(graph: Graph, object: string): void {
  for (const group of fGroupsUnder(graph, object)) setParams(group, NO_FACES);
}
