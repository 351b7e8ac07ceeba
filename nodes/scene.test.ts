// The nodes that read scene objects.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { encode } from 'fast-png';
import jpeg from 'jpeg-js';
import { afterAll, describe, expect, test } from 'vitest';

import { unitMeshOf } from '../engine/geometry/parts.ts';
import { boxMesh } from '../engine/geometry/primitives.ts';
import { defineObject } from '../engine/scene/define.ts';
import { registry } from './index.ts';
import { ask, moving } from './testing/scene.ts';
import { distance, each, expectNear, mean, place, rows, simulate } from './testing/simulate.ts';

const positions = (simulation) => rows(simulation, 'a', 'position');
const shareOf = (list, holds) => list.filter(holds).length / list.length;
const MANY = { group: 'a', mode: 'once', count: 8000, speed: 0 };

const folder = mkdtempSync(join(tmpdir(), 'spindrift-maps-'));
const write = (name, bytes) => (writeFileSync(join(folder, name), bytes), join(folder, name));
/** Red and white over blue and clear. */
const QUARTERS = write(
  'quarters.png',
  encode({
    width: 2,
    height: 2,
    data: Uint8Array.of(255, 0, 0, 255, 255, 255, 255, 255, 0, 0, 255, 255, 0, 0, 0, 0),
  }),
);

/** Two boxes as one mesh, with a part, a material and a vertex colour for each. */
const pair = defineObject({
  type: 'Pair',
  category: 'Test',
  help: '',
  inputs: {},
  mesh() {
    const [small, large] = [boxMesh([1, 1, 1]), boxMesh([2, 2, 2])];
    const vertices = small.positions.length / 3;
    return {
      positions: Float32Array.of(
        ...small.positions,
        ...large.positions.map((value, at) => value + (at % 3 === 0 ? 5 : 0)),
      ),
      triangles: Uint32Array.of(...small.triangles, ...large.triangles.map((vertex) => vertex + vertices)),
      colors: new Float32Array(6 * vertices).map((_, at) => Number(at % 3 === (at < 3 * vertices ? 0 : 1))),
      materialIds: new Uint32Array(24).fill(7, 12),
      uvSets: [],
      parts: [0, 12].map((firstTriangle) => ({ name: '', firstTriangle, triangleCount: 12 })),
    };
  },
});
const { objectTypes } = registry.nodes.get('SurfaceBorn').inputs.object;
registry.objects.set('Pair', pair);
objectTypes.push('Pair');

afterAll(() => {
  registry.objects.delete('Pair');
  objectTypes.pop();
  rmSync(folder, { recursive: true });
});

function bornFrom(type, [objectType, params], inputs, frames = 1) {
  return simulate(frames, (set, graph) => {
    const object = graph.object('source', objectType, params);
    const { map, ...rest } = inputs;
    const port = { PathBorn: { spline: object }, ObjToParticle: { objects: [object] } }[type] ?? { object };
    set.add(type, { ...port, ...rest, ...(map && { map: graph.object('map', ...map) }) });
  });
}

describe('SurfaceBorn', () => {
  test('covers a stretched box by area, and sets off along the normals', async () => {
    const simulation = await bornFrom('SurfaceBorn', ['Box', { scale: [1, 2, 4] }], {
      ...MANY,
      speed: 3,
      offset: 0.4,
    });
    const velocities = rows(simulation, 'a', 'velocity');
    expectNear(
      [0, 1, 2].map((axis) => shareOf(velocities, (velocity) => Math.abs(velocity[axis]) > 2.99)),
      [8 / 14, 4 / 14, 2 / 14],
      0.015,
    );
    const onTop = positions(simulation).filter((_, index) => velocities[index][1] > 2.99);
    expectNear([mean(onTop.map(([, y]) => y)), mean(onTop.map(([, , z]) => Math.abs(z)))], [1.5, 1], 0.05);
  });

  test('keeps to a material, and takes the vertex colours', async () => {
    const simulation = await bornFrom('SurfaceBorn', ['Pair'], {
      ...MANY,
      by: 'material',
      materialId: 7,
      color: 'surface',
    });
    expect(Math.min(...positions(simulation).map(([x]) => x))).toBe(4);
    expect(rows(simulation, 'a', 'color')[9]).toEqual([0, 1, 0]);
    await expect(
      bornFrom('SurfaceBorn', ['Pair'], { ...MANY, by: 'material', materialId: 3 }),
    ).rejects.toThrow(/no surface with the material id 3/);
  });

  test('follows the brightness of a map, with the count unchanged', async () => {
    const ramp = write(
      'ramp.png',
      encode({ width: 256, height: 1, channels: 1, data: Uint8Array.from({ length: 256 }, (_, x) => x) }),
    );
    const simulation = await bornFrom('SurfaceBorn', ['Plane', { width: 2 }], {
      ...MANY,
      by: 'map',
      map: ['ImageMap', { path: ramp, wrap: 'stretch' }],
      color: 'map',
    });
    expect(simulation.group('a').count).toBe(8000);
    expectNear(mean(positions(simulation).map(([x]) => x)), 1 / 3, 0.015);
    expectNear(
      rows(simulation, 'a', 'color').map(([red]) => red),
      positions(simulation).map(([x]) => (x + 1) / 2),
      0.003,
    );
  });

  test('gives none from a black map, and says why', async () => {
    const simulation = await bornFrom('SurfaceBorn', ['Plane'], {
      ...MANY,
      count: 9,
      by: 'map',
      map: ['NoiseMap', { highColor: '#000' }],
    });
    expect([simulation.group('a').count, simulation.warnings]).toMatchObject([
      0,
      [{ message: expect.stringMatching(/black/) }],
    ]);
  });

  test('on a moving object, each is born where that is at the moment of its birth', async () => {
    const source = ['Plane', { position: moving([0, 0, 0], [0, 6, 0]) }];
    const left = await bornFrom('SurfaceBorn', source, { group: 'a', rate: 500, speed: 0 }, 5);
    expectNear(
      positions(left).map(([, y]) => y),
      rows(left, 'a', 'birthTime').map((time) => 6 * time),
    );
    const carried = await bornFrom(
      'SurfaceBorn',
      source,
      { group: 'a', rate: 500, speed: 0, inheritVelocity: 1 },
      5,
    );
    expectNear(
      positions(carried).map(([, y]) => y),
      positions(carried).map(() => 1),
      1e-4,
    );
  });
});

test('VolumeBorn fills a torus evenly', async () => {
  const points = positions(
    await bornFrom(
      'VolumeBorn',
      ['Torus', { radius: 1, tubeRadius: 0.4, segments: 96, position: [0, 3, 0] }],
      MANY,
    ),
  );
  const depths = points.map(([x, y, z]) => Math.hypot(Math.hypot(x, z) - 1, y - 3));
  expectNear([Math.max(...depths), shareOf(depths, (depth) => depth < 0.2)], [0.4, 0.25], 0.015);
  expectNear(mean(points.map(([x, , z]) => Math.hypot(x, z))), 1 + 0.16 / 4, 0.008);
});

function corner(graph) {
  const spline = graph.object('path', 'Spline', { segments: 1 });
  [
    [0, 0, 0],
    [3, 0, 0],
    [3, 1, 0],
  ].forEach((position, index) => graph.object(`p${index}`, 'Helper', { position }, spline));
  return spline;
}

test('PathBorn goes by length, on an open spline and round a closed one', async () => {
  const open = await simulate(1, (set, graph) =>
    set.add('PathBorn', { spline: corner(graph), ...MANY, count: 5, placement: 'even' }),
  );
  expectNear(positions(open), [
    [0, 0, 0],
    [1, 0, 0],
    [2, 0, 0],
    [3, 0, 0],
    [3, 1, 0],
  ]);
  const ring = positions(
    await bornFrom('PathBorn', ['Circle', { radius: 2 }], { ...MANY, count: 4, placement: 'even' }),
  );
  expectNear(
    ring.map((point, index) => distance(point, ring[(index + 1) % 4])),
    ring.map(() => Math.sqrt(8)),
    1e-4,
  );
  const scattered = await simulate(1, (set, graph) =>
    set.add('PathBorn', { spline: corner(graph), ...MANY, speed: 2, from: 0.5 }),
  );
  expectNear(
    shareOf(rows(scattered, 'a', 'velocity'), ([, y]) => y === 2),
    0.5,
    0.02,
  );
});

test('PathFollow joins at the nearest point, keeps its speed, and lets go at the end', async () => {
  const follow = (frames, inputs) =>
    simulate(frames, (set, graph) => {
      place(set, 'a', { position: [1, 0, 2] });
      const { arrived } = set.add('PathFollow', {
        particle: each(set, 'a'),
        spline: corner(graph),
        laziness: 0.5,
        ...inputs,
      });
      set.add('SetChannel', { particle: arrived, scalar: 1 });
    });
  expectNear(positions(await follow(15, {})), [[2, 0, 2 / Math.E]], 1e-4);
  expectNear(positions(await follow(15, { radius: 5, start: 'beginning', speed: 7 })), [[4, 0.5, 2]], 1e-4);
  const gone = await follow(60, { laziness: 0.01 });
  expectNear([positions(gone), rows(gone, 'a', 'custom')], [[[3, 2, 0]], [1]], 1e-3);
});

test('ObjToParticle stands in for objects, parts and vertices', async () => {
  const params = { position: moving([0, 1, 0], [3, 1, 0]), rotation: [0, 90, 0], scale: [1, 2, 1] };
  const parts = await bornFrom('ObjToParticle', ['Pair', params], { group: 'a', mode: 'parts' }, 10);
  expectNear(
    positions(parts),
    [
      [1, 1, 0],
      [1, 1, -5],
    ],
    1e-4,
  );
  expectNear(
    ['size', 'scale'].map((channel) => rows(parts, 'a', channel)),
    [
      [1, 2],
      [
        [1, 2, 1],
        [1, 2, 1],
      ],
    ],
  );
  expect(parts.displayFrame().shapes[rows(parts, 'a', 'shape')[1]]).toEqual({
    kind: 'object',
    object: 'source',
    part: 1,
  });
  const { center, size, mesh } = unitMeshOf(pair.mesh(), 1);
  expect([center, size, new Set(mesh.positions), mesh.positions.length]).toEqual([
    [5, 0, 0],
    2,
    new Set([0.5, -0.5]),
    72,
  ]);
  const vertices = await bornFrom('ObjToParticle', ['Box', {}], { group: 'a', mode: 'vertices' }, 3);
  expect(positions(vertices).map((point) => point.map(Math.abs))).toEqual(new Array(8).fill([0.5, 0.5, 0.5]));
});

test('GeomInstance deals out objects and parts, at random or by index', async () => {
  const dealt = async (inputs) => {
    const simulation = await simulate(1, (set, graph) => {
      const objects = [graph.object('two', 'Pair'), graph.object('ball', 'Sphere')];
      set.add('GeomInstance', { particle: place(set, 'a', { count: 3000 }), objects, ...inputs });
    });
    const { shapes } = simulation.displayFrame();
    return rows(simulation, 'a', 'shape').map((shape) => `${shapes[shape].object} ${shapes[shape].part}`);
  };
  const names = await dealt({ split: 'parts' });
  expectNear(
    ['two 0', 'two 1', 'ball undefined'].map((name) => shareOf(names, (other) => other === name)),
    [1 / 3, 1 / 3, 1 / 3],
    0.03,
  );
  expect(new Set(await dealt({ index: -1 }))).toEqual(new Set(['ball undefined']));
});

describe('MapColor', () => {
  const sample = (params, inputs, port = 'color') =>
    ask('MapColor', { map: ['ImageMap', { path: QUARTERS, ...params }] }, { map: 'map', ...inputs }, port);

  test('reads an image by UVs or cast from above, and blends between pixels', async () => {
    expectNear(
      [await sample({}, { uv: [0.25, 0.75, 0] }), await sample({}, { uv: [1.25, 0.5, 0] })],
      [
        [1, 0, 0],
        [0.5, 0, 0.5],
      ],
    );
    expect(await sample({}, { uv: [0.75, 0.25, 0] }, 'alpha')).toBe(0);
    expectNear(await sample({ scale: [4, 1, 4] }, { position: [-1, 9, 1] }), [0, 0, 1]);
    expectNear(
      [
        await sample({ wrap: 'stretch' }, { uv: [-3, 2, 0] }),
        await sample({ wrap: 'black' }, { uv: [-0.1, 0.9, 0] }),
      ],
      [
        [1, 0, 0],
        [0, 0, 0],
      ],
    );
  });

  test('reads JPEG, and palette, one-bit and 16-bit PNG', async () => {
    const files = [
      [
        jpeg.encode(
          { width: 8, height: 8, data: new Uint8Array(256).map((_, at) => [255, 128, 0, 255][at % 4]) },
          100,
        ).data,
        [1, 0.5, 0],
      ],
      [
        encode({
          width: 2,
          height: 1,
          channels: 1,
          data: Uint8Array.of(1, 0),
          palette: [
            [0, 0, 0],
            [0, 255, 51],
          ],
        }),
        [0, 1, 0.2],
      ],
      [encode({ width: 2, height: 1, channels: 1, depth: 1, data: Uint8Array.of(0b1000_0000) }), [1, 1, 1]],
      [
        encode({ width: 1, height: 1, channels: 3, depth: 16, data: Uint16Array.of(0, 13107, 65535) }),
        [0, 0.2, 1],
      ],
    ];
    for (const [bytes, color] of files)
      expectNear(await sample({ path: write('picture.PNG', bytes) }, { uv: [0.25, 0.5, 0] }), color, 0.01);
  });

  test('a missing, foreign or cut image names the node, the file and the cause', async () => {
    const whole = encode({
      width: 64,
      height: 64,
      data: new Uint8Array(4 * 64 * 64).map((_, at) => (at * at) >> 3),
    });
    const cases = [
      [join(folder, 'absent.png'), /"MapColor3".*absent.png: It cannot be read: there is no such file/],
      [write('text.png', 'hello'), /text.png: This is not a PNG or a JPEG/],
      [write('cut.png', whole.subarray(0, whole.length / 2)), /cut.png: This PNG image cannot be read/],
    ];
    for (const [path, message] of cases) await expect(sample({ path }, {})).rejects.toThrow(message);
  });

  test('a noise map moves with its object', async () => {
    const noise = (at, position) =>
      ask(
        'MapColor',
        { map: ['NoiseMap', { position: at, low: 0, high: 1 }] },
        { map: 'map', position },
        'value',
      );
    const [here, moved, elsewhere] = [
      await noise([0, 0, 0], [0.3, 0.4, 0.2]),
      await noise([5, 0, 0], [5.3, 0.4, 0.2]),
      await noise([5, 0, 0], [0.3, 0.4, 0.2]),
    ];
    expectNear(moved, here);
    expect(Math.abs(elsewhere - here)).toBeGreaterThan(0.01);
  });
});
