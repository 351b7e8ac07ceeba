// A list of objects: finding points on them, and what is known of the point last found.
import type { Cell } from '../../../kernel/builder.ts';
import type { SurfacePlace } from '../../../geometry/surface.ts';
import { combineHash, unitFromHash } from '../../../kernel/library/random.ts';
import { Vector } from '../../../kernel/library/vector.ts';
import type { Value } from '../../../kernel/value.ts';
import type { Port } from '../ports/list.ts';
import { ListedObject, objectCountOf, onlyIf, withObject } from '../ports/object-list.ts';
import { castAtObjects, closestOnObjects, SEARCHABLE } from '../ports/object-search.ts';
import { pickBySize, placeIn } from '../ports/object-spread.ts';
import type { Session } from '../session.ts';
import {
  callable,
  constant,
  constants,
  ours,
  section,
  variable,
  type Draft,
  type Form,
  type Site,
} from './entry.ts';
import { GEOMETRY, GEOMETRY_CONSTANTS } from './geometry.ts';
import { conversionOf, convert } from './transform.ts';
import { INPUT_ID } from './values.ts';

const TITLE = 'Object inputs';

/** The side that was hit or 0, the object, the triangle, two weights and the distance. */
function lastPointOf({ kernel }: Session): Cell[] {
  return (['i32', 'i32', 'i32', 'f32', 'f32', 'f32'] as const).map((type) =>
    kernel.cell(kernel.constant(type, 0)),
  );
}

function keep({ session, port }: Site, point: readonly Value[]): Value {
  session.shared<Cell[], Port>(lastPointOf, port).forEach((cell, index) => cell.set(point[index]));
  return point[0];
}

function listOf({ session, port }: Site): Value[] {
  return [session.shared(SEARCHABLE.table, port), session.shared(objectCountOf, port)];
}

interface Point extends SurfacePlace {
  object: ListedObject;
  distance: Value;
}

function withPoint({ session, port }: Site, use: (point: Point) => Value | void): Value {
  const [side, id, triangle, u, v, distance] = session
    .shared<Cell[], Port>(lastPointOf, port)
    .map((cell) => cell.get());
  return onlyIf(side.notEqual(0), () =>
    use({ object: new ListedObject(session, port, id), triangle, u, v, distance }),
  );
}

const POINT_DATA: [name: string, result: string, help: string, read: (point: Point) => Value | Vector][] = [
  [
    'point_pos',
    'position[3]',
    'Where the point is in the world.',
    (point) => point.object.at(point).position,
  ],
  ['point_norm', 'normal[3]', 'The smooth normal there.', (point) => point.object.at(point).normal],
  [
    'point_fnorm',
    'normal[3]',
    "Its face's flat normal.",
    ({ object, triangle }) => object.faceNormal(triangle).normalize(),
  ],
  [
    'point_vel',
    'velocity[3]',
    'How the object moves there.',
    (point) => point.object.velocity(point.object.at(point).local),
  ],
  [
    'point_vcol',
    'color[3]',
    "The vertex colour there, or else the object's.",
    (point) => point.object.at(point).color,
  ],
  [
    'point_bary',
    'weights[3]',
    "The weights of its face's corners.",
    ({ u, v }) => new Vector(u.like(1).subtract(u).subtract(v), u, v),
  ],
  ['point_oid', 'object_id', 'Its object.', ({ object }) => object.id],
  ['point_fid', 'face_id', 'Its face.', ({ triangle }) => triangle],
  ['point_mtl', 'material_id', "Its face's material, from 1.", (point) => point.object.at(point).materialId],
  ['point_dist', 'distance', 'How far it is from where the search began.', ({ distance }) => distance],
];

const POINT = callable(
  'point',
  'Reads the point that surface_point, closest_point or isect last found. Gives 0 if they found none.',
  {
    ...Object.fromEntries(
      POINT_DATA.map(([name, result, , read]): [string, Form['lower']] => [
        `${name}, out ${result}`,
        (_, site) => withPoint(site, (point) => site.args[1].set(read(point))),
      ]),
    ),
    'point_uvw, channel, out uvw[3]': ({ channel, uvw }, site) =>
      withPoint(site, (point) =>
        onlyIf(point.object.hasChannel(channel.integer), () =>
          uvw.set(point.object.uvw(point, channel.integer)),
        ),
      ),
  },
);

const transform: Form['lower'] = (
  { object_id, transform_type, fromto_type, vector, result = vector },
  { session, port },
) => {
  const conversion = conversionOf(transform_type, fromto_type);
  const field = session.firstInput('field') ?? session.ports.out.find(({ kind }) => kind === 'field');
  if (!field && [conversion.from, conversion.to].includes('voxel')) {
    session.script.warn(
      fromto_type.span,
      'The node has no field, so there is no voxel space, and this call gives 0.',
    );
    return session.kernel.float(0);
  }
  return withObject(session, port, object_id.id, ({ placement }) =>
    result.set(convert(session, vector.vector, conversion, field, placement)),
  );
};

function misplaced(_: unknown, { session }: Site): never {
  return session.fail('Call this once, for the first input, in a statement of its own outside any braces.');
}

export const OBJECTS_INPUT = section(TITLE, [
  variable('count', 'How many objects the list has.', (session, port) => session.shared(objectCountOf, port)),
  INPUT_ID,
  callable(
    'parallel',
    'Says what the script runs for, if this is the first input. Without it, that is every vertex.',
    {
      'object_id, parallel_type': misplaced,
      'object_id, surface_, scalar_in_id, rate_type = rate_subsample': misplaced,
      'object_id, esurface_, scalar_in_id, rate_type = rate_subsample': misplaced,
    },
  ),
  callable(
    'surface_point',
    'Finds the point for a number from 0 to 1. Even numbers give points spread evenly by area. Gives 1, or 0.',
    {
      'object_id, surface_pos, material_id = -1': ({ object_id, surface_pos, material_id }, site) => {
        const { session, port } = site;
        const share = surface_pos.number.clamp(0, 1);
        const { found, object, item, within } = pickBySize(
          session,
          port,
          'face',
          object_id.id,
          material_id.integer,
          share,
        );
        const { u, v } = placeIn(item, within, unitFromHash(combineHash(share.reinterpret('i32'), 0)));
        return keep(site, [found.to('i32'), object, item, u, v, session.kernel.float(0)]);
      },
    },
  ),
  callable(
    'closest_point',
    'Finds the point of the surface that is nearest to a place in the world. Gives 1, or 0.',
    {
      'object_id, position[3], material_id = -1': ({ object_id, position, material_id }, site) =>
        keep(
          site,
          site.session.search(closestOnObjects, [
            ...listOf(site),
            object_id.id,
            ...position.vector.parts,
            material_id.integer,
          ]),
        ),
    },
  ),
  callable(
    'isect',
    "Finds where a ray first meets a surface. Gives 1 for its front, -1 for its back, or 0. It can skip an object, or one of that object's faces.",
    {
      'object_id, position[3], direction[3], max_length, skip_oid = -1, skip_faceid = -1': (args, site) => {
        const direction = args.direction.vector.normalize();
        const reach = direction.lengthSquared().greater(0).select(args.max_length.number, -1);
        const ray = [...args.position.vector.parts, ...direction.parts, reach];
        const query = [
          ...listOf(site),
          args.object_id.id,
          ...ray,
          args.skip_oid.integer,
          args.skip_faceid.integer,
        ];
        return keep(site, site.session.search(castAtObjects, query));
      },
    },
  ),
  POINT,
  GEOMETRY,
  callable(
    'transform',
    "Takes a point or a direction between an object's space, the world and the voxels of the node's first field.",
    {
      'object_id, transform_type, fromto_type, vector[3], out result[3]': transform,
      'object_id, transform_type, fromto_type, out vector[3]': transform,
    },
  ),
]);

const ON_THE_PAGE = /^(object_|face_|vertex_|e?surface_|point_pos|point_uvw)$/;

const OWN_CONSTANTS: Draft[] = [
  ...constants({
    object_: 'The script runs for each object.',
    face_: "For each face's centre.",
    vertex_: 'For each vertex.',
    edge_: "For each edge's middle.",
    surface_: 'For random points, spread evenly over the faces.',
    esurface_: 'For random points, spread evenly along the edges.',
  }),
  ...constants({
    rate_subsample: 'The count is for each step. It is the default.',
    rate_frame: 'The count is for each frame.',
    rate_second: 'The count is for each second.',
    rate_once: 'The count is for the first step alone.',
  }),
  ...POINT_DATA.map(([name, , help], index) => constant(name, index, help)),
  constant('point_uvw', POINT_DATA.length, 'Its UV in a map channel.'),
];

export const OBJECT_CONSTANTS = [
  ...section(
    TITLE,
    OWN_CONSTANTS.map((draft) => (ON_THE_PAGE.test(draft.name) ? draft : ours(draft))),
  ),
  ...GEOMETRY_CONSTANTS,
];
