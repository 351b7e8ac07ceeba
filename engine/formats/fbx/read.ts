import { asOnePart, checkTriangleCount, mergeMeshes, transformMesh } from '../../geometry/combine.ts';
import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { composeTransforms, IDENTITY_TRANSFORM, type Transform } from '../../geometry/transform.ts';
import { SpindriftError } from '../../problem.ts';
import { cutShort } from '../binary.ts';
import type { Contents, Reading } from '../format.ts';
import { withMaterials } from '../materials.ts';
import { checkPositions } from '../polygons.ts';
import { meshOfGeometry } from './geometry.ts';
import { modelFromGeometry, parentFromModel } from './placement.ts';
import { childNamed, childrenNamed, propertyOf, readRecords, type FbxRecord } from './records.ts';

const SCENE_ID = '0';
const UP_AXES = [undefined, 'y', 'z'] as const;

/** For each object's id, the objects that are connected to it, in order. */
function connectionsOf(root: FbxRecord, objects: readonly FbxRecord[]): Map<string, FbxRecord[]> {
  const byId = new Map(objects.map((object) => [String(object.values[0]), object]));
  const connected = new Map<string, FbxRecord[]>();
  for (const { values } of childrenNamed(childNamed(root, 'Connections'), 'C')) {
    const [child, parent] = [byId.get(String(values[1])), String(values[2])];
    if (values[0] === 'OO' && child && !connected.get(parent)?.push(child)) connected.set(parent, [child]);
  }
  return connected;
}

/** Each model with a mesh becomes a part, where the hierarchy puts it at rest. */
export function readFbx(bytes: Uint8Array, { warn }: Reading): Contents {
  const root = readRecords(bytes);
  const version = Number(childNamed(childNamed(root, 'FBXHeaderExtension'), 'FBXVersion')?.values[0]);
  if (version < 7000) {
    throw new SpindriftError(
      `This is FBX ${version / 1000}, and Spindrift reads FBX 7. Export it as FBX 2011 or later.`,
    );
  }
  if (!childNamed(root, 'Connections')) throw cutShort('its records');
  const objects = childNamed(root, 'Objects')?.children ?? [];
  if (objects.some(({ name }) => name === 'AnimationCurve' || name === 'Deformer'))
    warn('Its animation and skins are left out.');
  const connected = connectionsOf(root, objects);
  const within = (id: unknown, kind: string): FbxRecord[] =>
    connected.get(String(id))?.filter(({ name }) => name === kind) ?? [];
  const materials = objects.filter(({ name }) => name === 'Material');
  const materialIds = new Map(materials.map((material, index) => [material, index]));
  const names = materials.map(({ values }) => String(values[1]));

  // A map's loop reaches what is added to it on the way, and a model that is inside itself only once.
  const places = new Map<FbxRecord, Transform>();
  const placeChildren = (id: unknown, worldFromParent: Transform): void => {
    for (const model of within(id, 'Model'))
      places.set(model, composeTransforms(worldFromParent, parentFromModel(model)));
  };
  placeChildren(SCENE_ID, IDENTITY_TRANSFORM);
  const shapes = new Map<FbxRecord, Mesh>();
  const parts: (() => Mesh)[] = [];
  let triangles = 0;
  for (const [model, worldFromModel] of places) {
    const [id, name] = model.values;
    placeChildren(id, worldFromModel);
    for (const geometry of within(id, 'Geometry')) {
      if (geometry.values[2] !== 'Mesh') warn('Its curves and NURBS surfaces are left out.');
      const shape = shapes.get(geometry) ?? meshOfGeometry(geometry);
      shapes.set(geometry, shape);
      triangles += triangleCount(shape);
      checkTriangleCount(triangles);
      if (triangleCount(shape) === 0) continue;
      const slots = within(id, 'Material').map((material) => materialIds.get(material)!);
      if (slots.length === 0 && names.length === materials.length && names.length > 0) names.push('default');
      parts.push(() => ({
        ...asOnePart(
          transformMesh(shape, composeTransforms(worldFromModel, modelFromGeometry(model))),
          String(name),
        ),
        materialIds: shape.materialIds!.map((slot) => slots[slot] ?? slots[0] ?? materials.length),
      }));
    }
  }
  const mesh = withMaterials(mergeMeshes(parts.map((make) => make())), names);
  checkPositions(mesh.positions);
  const settings = childNamed(root, 'GlobalSettings');
  const centimeters = propertyOf(settings, 'UnitScaleFactor')?.[0] ?? 1;
  return {
    kind: 'mesh',
    mesh,
    upAxis: UP_AXES[propertyOf(settings, 'UpAxis')?.[0] ?? 1],
    metersPerUnit: centimeters / 100,
  };
}
