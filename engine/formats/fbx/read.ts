import { asOnePart, checkTriangleCount, mergeMeshes, transformMesh } from '../../geometry/combine.ts';
import { triangleCount, type Mesh } from '../../geometry/mesh.ts';
import { composeTransforms } from '../../geometry/transform.ts';
import { SpindriftError } from '../../problem.ts';
import { cutShort } from '../binary.ts';
import type { Contents, Reading } from '../format.ts';
import { withMaterials } from '../materials.ts';
import { checkPositions } from '../polygons.ts';
import { meshOfGeometry } from './geometry.ts';
import { modelFromGeometry, placeOf, SCENE_PLACE, type Model, type Place } from './placement.ts';
import {
  childNamed,
  childrenNamed,
  propertiesOf,
  readRecords,
  type FbxRecord,
  type Properties,
} from './records.ts';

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

/** A model holds only the properties in which it differs from the file's template. */
function modelsOf(root: FbxRecord, objects: readonly FbxRecord[]): Map<FbxRecord, Model> {
  const types = childrenNamed(childNamed(root, 'Definitions'), 'ObjectType');
  const template = propertiesOf(
    childNamed(
      types.find(({ values }) => values[0] === 'Model'),
      'PropertyTemplate',
    ),
  );
  const modelOf =
    (own: Properties): Model =>
    (name) =>
      own.get(name) ?? template.get(name);
  const records = objects.filter(({ name }) => name === 'Model');
  return new Map(records.map((record) => [record, modelOf(propertiesOf(record))]));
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
    warn('Its animation, skins and blend shapes are left out.');
  const connected = connectionsOf(root, objects);
  const within = (id: unknown, kind: string): FbxRecord[] =>
    connected.get(String(id))?.filter(({ name }) => name === kind) ?? [];
  const materials = objects.filter(({ name }) => name === 'Material');
  const materialIds = new Map(materials.map((material, index) => [material, index]));
  const names = materials.map(({ values }) => String(values[1]));

  // A map's loop reaches what is added to it on the way, and a model that is inside itself only once.
  const places = new Map<FbxRecord, Place>();
  const models = modelsOf(root, objects);
  const placeChildren = (id: unknown, parent: Place): void => {
    for (const model of within(id, 'Model')) places.set(model, placeOf(models.get(model)!, parent));
  };
  placeChildren(SCENE_ID, SCENE_PLACE);

  const shapes = new Map<FbxRecord, Mesh>();
  const parts: (() => Mesh)[] = [];
  let triangles = 0;
  for (const [model, place] of places) {
    const [id, name] = model.values;
    placeChildren(id, place);
    const slots = within(id, 'Material').map((material) => materialIds.get(material)!);
    for (const geometry of within(id, 'Geometry')) {
      if (geometry.values[2] !== 'Mesh') warn('Its curves and NURBS surfaces are left out.');
      const shape = shapes.get(geometry) ?? meshOfGeometry(geometry);
      shapes.set(geometry, shape);
      triangles += triangleCount(shape);
      checkTriangleCount(triangles);
      if (triangleCount(shape) === 0) continue;
      if (slots.length === 0 && names.length === materials.length && names.length > 0) names.push('default');
      parts.push(() => ({
        ...asOnePart(
          transformMesh(
            shape,
            composeTransforms(place.worldFromModel, modelFromGeometry(models.get(model)!)),
          ),
          String(name),
        ),
        materialIds: shape.materialIds!.map((slot) => slots[slot] ?? slots[0] ?? materials.length),
      }));
    }
  }
  const mesh = withMaterials(mergeMeshes(parts.map((make) => make())), names);
  checkPositions(mesh.positions);
  const settings = propertiesOf(childNamed(root, 'GlobalSettings'));
  const centimeters = settings.get('UnitScaleFactor')?.[0] ?? 1;
  return {
    kind: 'mesh',
    mesh,
    upAxis: UP_AXES[settings.get('UpAxis')?.[0] ?? 1],
    metersPerUnit: centimeters / 100,
  };
}
