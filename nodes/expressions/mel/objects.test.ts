import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { afterAll, expect, test } from 'vitest';

import { GEOMETRY_CONSTANTS } from '../../../engine/expression/mel/builtins/geometry.ts';
import { moving } from '../../testing/scene.ts';
import { expectValues } from './testing/scripts.ts';

const folder = mkdtempSync(join(tmpdir(), 'spindrift-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The square from (0, 0) to (2, 2) in the plane Z = 0, as the faces 0 1 2 and 0 2 3, with UVs and colours. */
const SHEET = join(folder, 'sheet.ply');
const properties = [...'xyzst']
  .map((name) => `property float ${name}`)
  .concat(['red', 'green', 'blue'].map((name) => `property uchar ${name}`));
const lines = [
  '0 0 0 0 0 255 0 0',
  '2 0 0 1 0 0 255 0',
  '2 2 0 1 1 0 0 255',
  '0 2 0 0 1 0 0 0',
  '3 0 1 2',
  '3 0 2 3',
];
const header = [
  'ply',
  'format ascii 1.0',
  'element vertex 4',
  ...properties,
  'element face 2',
  'property list uchar int vertex_indices',
  'end_header',
];
writeFileSync(SHEET, [...header, ...lines, ''].join('\n'));

/** Object 0 is that sheet, 10 along X. Object 1 is a box of 4 by 2 by 6 in the world, that rises at 30 m/s. Object 2 spins. */
function scene(graph) {
  return [
    graph.object('sheet', 'Mesh', { path: SHEET, position: [10, 0, 0] }),
    graph.object('box', 'Box', {
      position: moving([0, -1, 0], [0, 29, 0]),
      rotation: [0, 90, 0],
      scale: [6, 2, 4],
      color: '#00ff00',
    }),
    graph.object('spinner', 'Helper', { position: [0, 0, 20], rotation: moving([0, -3, 0], [0, 87, 0]) }),
  ];
}

const onScene = {
  ports: ['objects objects'],
  build: ({ graph }) => ({ objects: scene(graph) }),
  tolerance: 1e-4,
};
const geom = (args, size = 3) => `var r${size > 1 ? `[${size}]` : ''}; objects_in_geom(${args}, r); r`;
const S = Math.SQRT1_2;
const [sine, cosine] = [Math.sin(Math.PI / 60), Math.cos(Math.PI / 60)];

const GEOM_CASES = [
  ['{objects_in_count, objects_in_id}', [3, 2]],
  [geom('1, geom_nfaces', 1), 12],
  [
    '{objects_in_geom(1, geom_nverts), objects_in_geom(1, geom_nedges), objects_in_geom(2, geom_nfaces)}',
    [8, 18, 0],
  ],
  ['{objects_in_geom(1, geom_area), objects_in_geom(1, geom_volume)}', [88, 48]],
  [geom('0, geom_center'), [10, 0, 0]],
  [`${geom('1, geom_xaxis', 4)}; {r[0], r[2], r[3]}`, [0, -1, 6]],
  [geom('1, geom_yaxis'), [0, 1, 0]],
  [geom('1, geom_zaxis'), [1, 0, 0]],
  [geom('1, geom_bmin'), [-0.5, -0.5, -0.5]],
  [geom('0, geom_bmax'), [2, 2, 0]],
  [geom('1, geom_color'), [0, 1, 0]],
  [geom('0, geom_map_used, 1', 1), 1],
  [
    '{objects_in_geom(0, geom_map_used, 0), objects_in_geom(1, geom_map_used, 0), objects_in_geom(0, geom_map_used, 2)}',
    [1, 0, 0],
  ],
  [geom('1, geomt_ntverts, 1', 1), 24],
  [geom('1, geom_vel'), [0, 30, 0]],
  [geom('2, geom_vel, {1, 0, 20}'), [30 * (1 - cosine), 0, -30 * sine]],
  [geom('0, face_area, 1', 1), 2],
  [geom('1, face_mtl, 4', 1), 3],
  [geom('0, face_center, 0'), [10 + 4 / 3, 2 / 3, 0]],
  [geom('0, face_vid, 1'), [0, 2, 3]],
  [geom('0, face_vpos, 1, 2'), [10, 2, 0]],
  [geom('0, face_pos, 0, {0.5, 0.25, 0.25}'), [11, 0.5, 0]],
  [geom('1, face_norm, 0'), [0, 0, -1]],
  [geom('0, face_norm, 0, {0.2, 0.3, 0.5}'), [0, 0, 1]],
  [geom('1, face_vel, 3'), [0, 30, 0]],
  ['var r[3]; objects_geom(0, face_vcol, 0, {0.2, 0.3, 0.5}, r); r', [0.2, 0.3, 0.5]],
  [geom('1, face_vcol, 0, 1'), [0, 1, 0]],
  [geom('0, vert_pos, 2'), [12, 2, 0]],
  [geom('1, vert_norm, 0'), [1 / 4, -1 / 2, -1 / 6].map((part) => part / Math.hypot(1 / 4, 1 / 2, 1 / 6))],
  [geom('1, vert_vel, 7'), [0, 30, 0]],
  [geom('0, vert_vcol, 1'), [0, 1, 0]],
  [geom('0, tface_area, 1, 0', 1), 0.5],
  [geom('0, tface_vid, 1, 1'), [0, 2, 3]],
  [geom('0, tface_uvw, 1, 0'), [2 / 3, 1 / 3, 0]],
  [geom('0, tface_uvw, 1, 1, {0.5, 0.25, 0.25}'), [0.25, 0.5, 0]],
  [geom('0, tface_uvw, 0, 0, {0, 1, 0}'), [0, 1, 0]],
  [geom('0, tvert_uvw, 1, 3'), [0, 1, 0]],
  [geom('0, edge_length, 2', 1), 2 / S],
  [geom('0, edge_vid, 1', 2), [1, 2]],
  [geom('0, edge_fid, 2', 2), [0, 1]],
  [geom('0, edge_fid, 3', 2), [1, -1]],
  [geom('0, edge_pos, 1'), [12, 1, 0]],
  [geom('0, edge_pos, 1, 0.25'), [12, 0.5, 0]],
  [geom('0, edge_norm, 1, 0.25'), [0, 0, 1]],
  ['var r[3]; objects_geom(0, edge_vcol, 1, 0.25, r); r', [0, 0.75, 0.25]],
  [
    '{objects_in_geom(0, edge_visible, 1), objects_in_geom(0, edge_visible, 2), objects_in_geom(0, edge_selected, 1)}',
    [1, 0, 0],
  ],
  ['{objects_in_geom(0, edge_open, 1), objects_in_geom(0, edge_open, 2)}', [1, 0]],
  [
    'var n[3]; for (var e; e < 18; e += 1) n += {objects_in_geom(1, edge_visible, e), objects_in_geom(1, edge_open, e), objects_in_geom(1, edge_open, e, 3)}; n',
    [12, 0, 4],
  ],
];

test('geom reads each kind of data', async () => {
  await expectValues(GEOM_CASES, onScene);
  const untested = GEOMETRY_CONSTANTS.map(({ name }) => name).filter(
    (name) => !GEOM_CASES.some(([code]) => code.includes(name)),
  );
  expect(untested).toEqual(['geom_palign']);
});

test('what an object lacks gives 0, and leaves the variable alone', () => {
  const failing = [
    '3, geom_center',
    '-1, geom_center',
    '0, face_center, 2',
    '0, face_center, -1e9',
    '2, vert_pos, 0',
    '0, face_vpos, 0, 3',
    '0, edge_pos, 1 / 0',
    '0, tvert_uvw, 1, 4',
    '0, tface_uvw, 9, 0',
  ];
  return expectValues(
    [
      ...failing.map((args) => [`var r[3] := [7]; {objects_in_geom(${args}, r), r[0]}`, [0, 7]]),
      ['var r[3]; objects_in_geom(0, geom_center, r)', 1],
    ],
    onScene,
  );
});

test('searches find points, and point reads them', () => {
  const found = (search, data, size = 3) =>
    `var r${size > 1 ? '[3]' : ''}; objects_in_${search}; objects_in_point(${data}, r); r`;
  const onSheet = 'closest_point(-1, {11.5, 0.5, 3})';
  return expectValues(
    [
      ['var r; objects_in_point(point_fid, r)', 0],
      [found(onSheet, 'point_pos'), [11.5, 0.5, 0]],
      [found(onSheet, 'point_norm'), [0, 0, 1]],
      [found(onSheet, 'point_bary'), [0.25, 0.5, 0.25]],
      [found(onSheet, 'point_vcol'), [0.25, 0.5, 0.25]],
      [found(onSheet, 'point_uvw, 1'), [0.75, 0.25, 0]],
      [found(onSheet, 'point_dist', 1), 3],
      [found('closest_point(0, {10, 3, 0})', 'point_fid', 1), 1],
      [found('closest_point(1, {11.5, 0.5, 1})', 'point_pos'), [2, 0.5, 1]],
      [found('closest_point(-1, {0, 5, 0})', 'point_oid', 1), 1],
      [found('closest_point(-1, {0, 5, 0})', 'point_vel'), [0, 30, 0]],
      [found('closest_point(-1, {1, 5, 1}, 4)', 'point_pos'), [1, -1, 1]],
      [found('closest_point(-1, {1, 5, 1}, 4)', 'point_fnorm'), [0, -1, 0]],
      [
        'var r; {objects_in_closest_point(-1, {0, 0, 0}, 9), objects_in_closest_point(7, {0, 0, 0}), objects_in_point(point_fid, r)}',
        [0, 0, 0],
      ],
      [found('isect(-1, {1, 9, 2}, {0, -5, 0}, 100)', 'point_pos'), [1, 1, 2]],
      [found('isect(-1, {1, 9, 2}, {0, -5, 0}, 100)', 'point_dist', 1), 8],
      [
        '{objects_in_isect(1, {1, 9, 2}, {0, -1, 0}, 9), objects_in_isect(1, {1, 0, 2}, {0, -1, 0}, 9), objects_in_isect(1, {1, 9, 2}, {0, -5, 0}, 7)}',
        [1, -1, 0],
      ],
      [
        '{objects_in_isect(-1, {1, 9, 2}, {0, -1, 0}, 99, 1), objects_in_isect(0, {1, 9, 2}, {0, -1, 0}, 99), objects_in_isect(-1, {0, 0, 0}, {0, 0, 0}, inf)}',
        [0, 0, 0],
      ],
      [
        `var face; objects_in_isect(1, {1, 9, 2}, {0, -1, 0}, 99); objects_in_point(point_fid, face); ${found('isect(-1, {1, 9, 2}, {0, -1, 0}, 99, 1, face)', 'point_pos')}`,
        [1, -1, 2],
      ],
      // The sheet has 4 of the 92 square metres.
      [
        `${found('surface_point(-1, 0.043)', 'point_oid', 1)}; var first := r; objects_in_surface_point(-1, 0.044); objects_in_point(point_oid, r); {first, r}`,
        [0, 1],
      ],
      [found('surface_point(0, 1)', 'point_fid', 1), 1],
      [found('surface_point(1, 0.7, 3)', 'point_mtl', 1), 3],
      [
        '{objects_in_surface_point(0, 0), objects_in_surface_point(2, 0.5), objects_in_surface_point(1, 0.5, 7)}',
        [1, 0, 0],
      ],
      [
        'var p[3]; var all[3]; for (var i := 0.5; i < 4000; i += 1) { objects_in_surface_point(0, i / 4000); objects_in_point(point_pos, p); all += p; }; round(all / 200) / 20',
        [11, 1, 0],
      ],
    ],
    onScene,
  );
});

test("transform takes each kind between an object's space and the world, in both forms", () => {
  const turned = { point: [4, 2, -6], vector: [4, 2, -6], direction: [1, 1, -1], transrot: [1, 1, -1] };
  const normal = [1 / 4, 1 / 2, -1 / 6].map(
    (part) => (part * Math.sqrt(3)) / Math.hypot(1 / 4, 1 / 2, 1 / 6),
  );
  return expectValues(
    [
      ...Object.entries({ ...turned, normal }).flatMap(([type, expected]) => [
        [`var r[3]; objects_in_transform(1, transform_${type}, object2world, {1, 1, 1}, r); r`, expected],
        [
          `var r[3] := {${expected}}; object_in_transform(1, transform_${type}, world2object, r); r`,
          [1, 1, 1],
        ],
        [
          `var r[3] := [1]; objects_in_transform(0, transform_${type}, object2world, r); r`,
          [/point|transrot/.test(type) ? 11 : 1, 1, 1],
        ],
      ]),
      [
        'var r[3]; {objects_in_transform(5, transform_point, object2world, r), objects_in_transform(0, transform_point, voxel2world, r)}',
        [0, 0],
      ],
    ],
    onScene,
  );
});
