// Changing how a graph is drawn. A value that equals its default is left out of the file.
import {
  DEFAULT_FIELD_OF_VIEW,
  DEFAULT_VIEW,
  inheritedDisplay,
  type CameraPose,
  type GroupDisplay,
  type View,
} from '../../../engine/graph/document/look.ts';
import { ROOT_GROUP, type Graph } from '../../../engine/graph/document/types.ts';
import type { Vector3 } from '../../../engine/math/vector.ts';
import { freeId } from '../edits/network.ts';

function change<Key extends string, Look extends object>(
  holder: { [Name in Key]?: Look },
  key: Key,
  changes: Look,
  defaults: Look,
): void {
  const merged = Object.entries({ ...holder[key], ...changes });
  const kept = merged.filter(([name, value]) => value !== undefined && value !== Reflect.get(defaults, name));
  const look = kept.length > 0 ? (Object.fromEntries(kept) as Look) : undefined;
  if (JSON.stringify(look) === JSON.stringify(holder[key])) return;
  if (look) holder[key] = look;
  else delete holder[key];
}

export function changeView(graph: Graph, changes: View): void {
  change<'view', View>(graph, 'view', changes, DEFAULT_VIEW);
}

export function changeDisplay(graph: Graph, groupId: string, changes: GroupDisplay): void {
  const holder = groupId === ROOT_GROUP ? graph : graph.groups.find(({ id }) => id === groupId);
  if (!holder) return;
  // Turning inheritance on or off keeps all that the group sets itself.
  const defaults = 'inherit' in changes ? { inherit: false } : inheritedDisplay(graph, groupId);
  const dropsRamp = 'colorBy' in changes && !changes.colorBy && 'colorBy' in defaults;
  change<'display', GroupDisplay>(
    holder,
    'display',
    dropsRamp ? { ...changes, colorBy: 'color' } : changes,
    defaults,
  );
}

/** Without the digits that only say where a mouse happened to stop. */
export function rounded(vector: Readonly<Vector3>, decimals: number): Vector3 {
  return vector.map((part) => Number(part.toFixed(decimals)) + 0) as Vector3;
}

export function setOpeningView(
  graph: Graph,
  pose: Required<CameraPose>,
  lookThrough: string | undefined,
): void {
  const camera: CameraPose = { position: rounded(pose.position, 4), target: rounded(pose.target, 4) };
  if (pose.fieldOfView !== DEFAULT_FIELD_OF_VIEW) camera.fieldOfView = pose.fieldOfView;
  if (pose.orthographic) camera.orthographic = true;
  changeView(graph, { camera, lookThrough });
}

/** Gives the new camera's id. */
export function addCamera(graph: Graph, position: Vector3, rotation: Vector3, fieldOfView: number): string {
  graph.objects ??= [];
  const id = freeId(
    'camera',
    graph.objects.map((object) => object.id),
  );
  const params = { position: rounded(position, 4), rotation: rounded(rotation, 3), fieldOfView };
  graph.objects.push({ id, type: 'Camera', params });
  return id;
}
