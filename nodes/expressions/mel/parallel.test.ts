import { expect, test } from 'vitest';

import { distance, expectNear, mean, place, rows, simulate } from '../../testing/simulate.ts';
import { mel, mistakeIn } from './testing/scripts.ts';

const S = Math.SQRT1_2;

/** Runs a script over a box of 2 by 4 by 6 at (1, 0, 0), and one of side 1 at (0, 10, 0). Gives where and how its particles began. */
async function born(script, { frames = 1, count = 0, settings = {} } = {}) {
  const simulation = await simulate(
    frames,
    (set, graph) => {
      const objects = [
        graph.object('large', 'Box', { size: [2, 4, 6], position: [1, 0, 0] }),
        graph.object('empty', 'Helper', { position: [0, 0, 7], rotation: [0, 90, 0] }),
        graph.object('small', 'Box', { position: [0, 10, 0] }),
      ];
      mel(set, script, {
        inputs: ['objects objects', 'group group', 'scalar amount'],
        objects,
        group: 'a',
        amount: count,
      });
    },
    settings,
  );
  const velocities = rows(simulation, 'a', 'velocity');
  const places = rows(simulation, 'a', 'position').map((position, index) =>
    position.map((part, axis) => part - velocities[index][axis] / 30),
  );
  return { simulation, places, velocities };
}

/** A place in the box that it is nearer to, from -1 to 1. */
const inBox = ([x, y, z]) => (y > 5 ? [2 * x, 2 * (y - 10), 2 * z] : [x - 1, y / 2, z / 3]);
const sideOf = (point) => inBox(point).map((part) => (Math.abs(part) > 0.9999 ? Math.sign(part) : 0));
const ALONG_NORMAL =
  'var n[3]; objects_in_geom(oid_, face_norm, fid_, fbc_, n); n *= 10; group_in_create(wp, n);';

test("a particle from each face's centre, along its normal", async () => {
  const { places, velocities } = await born(`objects_in_parallel(-1, face_); ${ALONG_NORMAL}`);
  expectNear(
    velocities,
    places.map((point) => sideOf(point).map((part) => 10 * part)),
  );
  expectNear(
    places.map((point) => inBox(point).map(Math.abs).sort()),
    new Array(24).fill([1 / 3, 1 / 3, 1]),
  );
  expect(new Set(places.map(String)).size).toBe(24);
});

test.each(['', 'objects_in_parallel(-1, vertex_);'])(
  'a particle from each vertex, with "%s"',
  async (first) => {
    const { places, velocities } = await born(
      `${first} var n[3]; objects_in_geom(oid_, vert_norm, vid_, n); group_in_create(wp, n * 10);`,
    );
    expect(new Set(places.map((point) => String([point[1] > 5, sideOf(point)]))).size).toBe(16);
    expectNear(
      velocities,
      places.map((point) => inBox(point).map((part) => (10 * part) / Math.sqrt(3))),
      1e-4,
    );
  },
);

test('random points on the surfaces, by area, as many as an input says', async () => {
  const { places, velocities } = await born(
    `objects_in_parallel(-1, surface_, amount_in_id); ${ALONG_NORMAL}`,
    { count: 9400 },
  );
  const inner = [...places.keys()].filter((index) => sideOf(places[index]).filter(Boolean).length === 1);
  expect([places.length, inner.length > 9390]).toEqual([9400, true]);
  expectNear(
    inner.map((index) => velocities[index]),
    inner.map((index) => sideOf(places[index]).map((part) => 10 * part)),
  );
  const sides = [0, 1, 2].map((axis) => places.filter((point) => point[1] < 5 && sideOf(point)[axis]));
  expectNear(
    [...sides.map(({ length }) => length), places.filter(([, y]) => y > 5).length],
    [4800, 2400, 1600, 600],
    130,
  );
  expectNear(mean(sides[0].map((point) => inBox(point)[2] ** 2)), 1 / 3, 0.02);
});

test('a particle for each object, with its alignment', async () => {
  const { places, simulation } = await born(
    'objects_in_parallel(-1, object_); objects_in_geom(oid_, geom_palign, group_in_create(wp));',
  );
  expectNear(places, [
    [1, 0, 0],
    [0, 0, 7],
    [0, 10, 0],
  ]);
  expectNear(rows(simulation, 'a', 'alignment'), [
    [0, 0, 0, 1],
    [0, S, 0, S],
    [0, 0, 0, 1],
  ]);
});

test("a loop over one object's faces finds each corner in both ways", async () => {
  const { places, velocities } = await born(`
    objects_in_parallel(0, object_);
    var faces; var center[3]; var ids[3]; var direct[3]; var byId[3];
    objects_in_geom(0, geom_nfaces, faces);
    for (var face = 0; face < faces; face += 1) {
      objects_in_geom(0, face_center, face, center);
      objects_in_geom(0, face_vid, face, ids);
      var rest[3] := -3 * center;
      for (var corner = 0; corner < 3; corner += 1) {
        objects_in_geom(0, face_vpos, face, corner, direct);
        objects_in_geom(0, vert_pos, ids[corner], byId);
        rest += direct + 100 * abs(direct - byId);
      };
      group_in_create(center, rest);
    };`);
  expectNear(
    [velocities, [0, 1, 2].map((axis) => mean(places.map((point) => point[axis])))],
    [new Array(36).fill(0), [1, 0, 0]],
  );
});

test('edges and points along them, with the spaces of their object', async () => {
  const edges = await born(
    'objects_in_parallel(0, edge_); if (objects_in_geom(0, edge_visible, eid_)) group_in_create(wp, cbp + op / {1, 2, 3});',
  );
  expect(edges.places.map((point) => sideOf(point).filter(Boolean).length)).toEqual(new Array(12).fill(2));
  expectNear(
    edges.velocities,
    edges.places.map((point) => inBox(point).map((part) => 2 * part)),
  );
  const { places, velocities } = await born(
    'objects_in_parallel(2, esurface_, amount_in_id); var p[3]; objects_in_geom(oid_, edge_pos, eid_, epos_, p); group_in_create(wp, p - wp);',
    { count: 4000 },
  );
  expect(Math.max(...velocities.map((velocity) => distance(velocity)))).toBeLessThan(1e-5);
  expectNear(
    places.filter((point) => sideOf(point).filter(Boolean).length > 1).length / 4000,
    12 / (12 + 6 / S),
    0.03,
  );
});

test.each([
  ['', 7 * 18],
  [', rate_subsample', 7 * 18],
  [', rate_frame', 7 * 6],
  [', rate_second', 4],
  [', rate_once', 7],
])('a count of 7 with "%s" makes %i in six frames of three steps', async (rate, total) => {
  const { simulation } = await born(
    `objects_in_parallel(-1, surface_, amount_in_id${rate}); group_in_create(wp)`,
    { frames: 6, count: 7, settings: { substeps: 3, fps: 10 } },
  );
  expect(new Set(rows(simulation, 'a', 'position').map(String)).size).toBe(total);
});

test('a wrong parallel call or constant is named', async () => {
  const scripts = {
    'objects_in_parallel(-1, faces_)': 'Did you mean "face_"?',
    'objects_in_parallel(t, face_)': 'must be written as a number',
    'objects_in_parallel(-1, surface_)': 'needs a scalar input',
    'objects_in_parallel(-1, surface_, objects_in_id)': 'index of a scalar input',
    'if (t) objects_in_parallel(-1, face_)': 'in a statement of its own',
    'var r[3]; objects_in_geom(0, point_pos, r)': 'a constant that says what to get',
    'var r; objects_in_geom(0, vert_pos, 1, r)':
      'Write objects_in_geom(object_id, vert_pos, vertex, out position[3]).',
  };
  for (const [script, message] of Object.entries(scripts))
    expect(mistakeIn(script, ['objects objects'])).toContain(message);
  await expect(born('objects_in_parallel(3, face_)')).rejects.toThrow(
    'asks for object 3, but "objects" lists 3',
  );
  await expect(born('objects_in_parallel(0, surface_, 2)', { count: 1e30 })).rejects.toThrow(
    'more than 50,000,000 points',
  );
});

test('an endless loop of costly searches is stopped', async () => {
  const build = (set, graph) =>
    mel(set, 'while (objects_in_closest_point(0, {0, 0, 0})) {}', {
      inputs: ['scalar unused', 'objects objects'],
      objects: [graph.object('ball', 'Sphere')],
    });
  await expect(simulate(1, build)).rejects.toThrow('This loop ran too long');
});

test("a group's particles snap to the nearest surface", async () => {
  const simulation = await simulate(1, (set, graph) => {
    place(set, 'a', { count: 50, radius: 3 });
    const script = 'if (objects_in_closest_point(-1, wp)) objects_in_point(point_pos, group_in_position);';
    mel(set, script, {
      inputs: ['group group', 'objects objects'],
      group: 'a',
      objects: [graph.object('ball', 'Sphere', { radius: 2 })],
    });
  });
  expectNear(
    rows(simulation, 'a', 'position').map((point) => distance(point)),
    new Array(50).fill(2),
    0.01,
  );
});
