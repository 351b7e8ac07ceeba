// One step of VolumeFracture: particles give way to the chunks of their shapes.
import { formatCount } from '../count.ts';
import { mergeMeshes, transformMesh } from '../geometry/combine.ts';
import { unitMeshOf } from '../geometry/parts.ts';
import { transformFrom } from '../geometry/transform.ts';
import type { Births } from '../graph/declare/context.ts';
import { LIMITS } from '../limits.ts';
import { inverse, rotate, type Quaternion } from '../math/quaternion.ts';
import { scale, subtract, type Vector3 } from '../math/vector.ts';
import { CHANNELS } from '../particles/channels.ts';
import { Row } from '../particles/row.ts';
import type { PiecesShape, Shape } from '../particles/shapes.ts';
import { DIES } from '../particles/store.ts';
import { SpindriftError } from '../problem.ts';
import { meshOfShape } from '../scene/shape-mesh.ts';
import { meshNamed } from '../scene/solid.ts';
import type { NodeStep } from '../simulation/step.ts';
import { fracture } from '../solvers/fracture/fracture.ts';
import { cutOnce, cuttingOf, dressed, type CuttingValues } from './kits.ts';
import { carrierOf, carry, measuresOfParts, shapeOfParts } from './pieces.ts';
import { solidsOf, type Mending } from '../solvers/fracture/solids.ts';

export interface Shattering extends CuttingValues {
  row: Row;
  /** In the world. */
  impact?: Vector3;
  focus: number;
}

/** A kit, and the shape that each of its parts is. */
interface Chunks {
  kit: number;
  shapes: number[];
}

/** An object's mesh is centred and resized to be a shape, but its warnings should give the artist's own numbers. */
function originalOf(step: NodeStep, shape: Shape, stretch: Vector3): Mending['original'] {
  if (shape.kind !== 'object') return undefined;
  const { center, size } = unitMeshOf(meshNamed(step, shape.object), shape.part);
  return {
    size,
    placeOf: (point) => point.map((part, axis) => center[axis] + (size * part) / stretch[axis]) as Vector3,
  };
}

/** The kit is the shape, stretched by the particle's scale but not its size, so that particles of any size share it. */
function chunksFor(
  step: NodeStep,
  { row, impact, focus: strength, ...values }: Shattering,
  shapes: readonly Shape[],
): Chunks | undefined {
  const [[shape], [size], stretch] = [CHANNELS.shape, CHANNELS.size, CHANNELS.scale].map((channel) =>
    row.get<Vector3>(channel),
  );
  const source = meshOfShape(step, shapes[shape]);
  if (!source)
    return void step.warn(
      'Some particles have no solid shape, so they cannot be cut. Give them one with StdShape or GeomInstance.',
    );
  if (!(size > 0 && stretch.every((factor) => factor !== 0 && Number.isFinite(factor)))) return undefined;
  const offset = impact && subtract(impact, row.get<Vector3>(CHANNELS.position));
  const focus =
    offset && strength > 0
      ? { place: scale(rotate(inverse(row.get<Quaternion>(CHANNELS.alignment)), offset), 1 / size), strength }
      : undefined;
  const cutting = { ...cuttingOf(values, step), zSnap: values.zSnap / size, focus };
  const recipe = [shape, stretch, cutting, values.weldDistance];
  const known = step.state('kits', () => new Map<string, Chunks>());
  const key = JSON.stringify(recipe);
  if (!known.has(key)) {
    const mesh = cutOnce(step, source, recipe, (warn) => {
      const stretched = transformMesh(
        dressed(source, [1, 1, 1]),
        transformFrom([0, 0, 0], [0, 0, 0, 1], stretch),
      );
      const original = originalOf(step, shapes[shape], stretch);
      const solids = solidsOf(stretched, { weldDistance: values.weldDistance / 100, original, warn });
      if (solids.length === 0) warn('Some particles have a shape with no area, so they are left whole.');
      return mergeMeshes(fracture(solids, cutting));
    });
    const kit = step.world.kits.push(mesh) - 1;
    known.set(key, {
      kit,
      shapes: mesh.parts.map((_, part) => step.addShape(shapeOfParts(step, kit, [part]))),
    });
  }
  return known.get(key);
}

export function shatter(step: NodeStep, births: Births, requests: readonly Shattering[]): void {
  const asked = requests.reduce((sum, { maxChunks }) => sum + maxChunks, 0);
  if (asked > LIMITS.chunksAStep)
    throw new SpindriftError(
      `This would make ${formatCount(asked)} chunks in one step, and the limit is ${formatCount(LIMITS.chunksAStep)}. Lower Max Chunks, or break fewer particles at once.`,
    );
  const seen = new Set<number>();
  const before = step.shapes;
  const found = requests.map((request) => {
    const [id] = request.row.get(CHANNELS.id);
    return seen.has(id) || !seen.add(id) ? undefined : chunksFor(step, request, before);
  });
  let index = births.make(found.map((chunks) => chunks?.shapes.length ?? 0));
  const shapes = step.shapes;
  requests.forEach(({ row: parent }, request) => {
    if (!found[request]?.shapes.length) return;
    const volumes = measuresOfParts(step.world.kits[found[request].kit]).map(({ volume }) => volume);
    const density = parent.get(CHANNELS.mass)[0] / volumes.reduce((sum, volume) => sum + volume);
    const carrier = { ...carrierOf(parent, { center: [0, 0, 0], size: 1 }), scale: [1, 1, 1] as Vector3 };
    // A group's own colour is only for shapes that have none.
    const isTinted =
      parent.group.has('color') || !meshOfShape(step, shapes[parent.get(CHANNELS.shape)[0]])!.colors;
    const color = isTinted ? parent.get(CHANNELS.color) : [1, 1, 1];
    found[request].shapes.forEach((shape, part) => {
      const row = new Row(births.group, index++);
      row.takeAfter(parent);
      row.set(CHANNELS.color, color);
      row.set(CHANNELS._travel, parent.get(CHANNELS._travel));
      carry(row, carrier, shapes[shape] as PiecesShape, shape, density * volumes[part]);
    });
    step.particles.depart(parent.group, parent.index, DIES);
  });
}
