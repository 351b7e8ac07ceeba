import fc from 'fast-check';
import { afterEach, describe, expect, test } from 'vitest';

import { transformFrom } from '../../geometry/transform.ts';
import { quaternionFromEuler } from '../../math/quaternion.ts';
import { withArena } from '../../memory/heap.ts';
import { freeAllBut } from '../../volume/grid.ts';
import { uniformMapping, worldFromIndex } from '../../volume/mapping.ts';
import { gridOf, machine } from '../../volume/testing/grids.ts';
import { NUMBER_TYPES } from '../../volume/testing/types.ts';
import { Accessor } from '../../volume/tree/accessor.ts';
import { packTree } from '../../volume/tree/packed.ts';
import { sourceOf } from '../particle-table.ts';
import { channelsOf, read, sampleParticles, write } from '../testing/files.ts';
import { withPointsAsParticles } from '../volume-contents.ts';
import { CODECS } from '../volume-file.ts';
import { rearranged, voxelsOf } from './points/edit.ts';
import { pointGridOf } from './points/from-particles.ts';
import { particlesOf } from './points/particles.ts';
import { openVdb } from './read.ts';
import { bytesOf, open, sampleGrid } from './testing/samples.ts';
import { writeVdb } from './write.ts';

afterEach(() => freeAllBut(machine.heap, []));

const again = (grids, options?) => open(bytesOf(grids, options)).read(machine);

function contentsOf({ tree }) {
  const { values, masks, origins, ...rest } = packTree(tree);
  return {
    ...rest,
    leaves: [values, masks, origins].map(({ buffer }) => Buffer.from(buffer).toString('base64')),
  };
}

describe.each(CODECS)('with the codec %s', (codec) => {
  test.each(NUMBER_TYPES)('a grid of %s keeps every value, state and tile', (type) => {
    const grid = sampleGrid(type);
    for (const half of [false, true])
      expect(contentsOf(again([grid], { codec, half })[0])).toEqual(contentsOf(grid));
  });

  test('particles come back with every channel, wherever they are', () => {
    const coordinate = fc.oneof(
      fc.float({ min: -2, max: 2, noNaN: true }),
      fc.float({ noNaN: true, noDefaultInfinity: true }),
    );
    const property = fc.property(
      fc.array(fc.tuple(coordinate, coordinate, coordinate), { maxLength: 200, size: 'max' }),
      (places) => {
        const { particles } = sampleParticles(places.length);
        const position = particles.channels.find(({ name }) => name === 'position');
        position.columns = [0, 1, 2].map((axis) =>
          Float32Array.from(places, (place) => Math.round(place[axis] * 2 ** 20) / 2 ** 20 + 0),
        );
        particles.channels = particles.channels.filter(({ name }) => name !== 'spin');
        const source = sourceOf(particles);
        const points = open(bytesOf([pointGridOf([source], source.channels)], { codec })).readPoints();
        if (places.length === 0) return void expect(points[0].points.count).toBe(0);
        const found = channelsOf({ particles: particlesOf(points, { warn: expect.unreachable }) });
        const order = [...places.keys()].sort((a, b) => found.id[0][a] - found.id[0][b]);
        for (const [name, columns] of Object.entries(channelsOf({ particles })))
          expect(
            found[name].map((column) => order.map((row) => column[row])),
            name,
          ).toEqual(columns);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 12 });
  });
});

test('floats keep their bits, and as halves are rounded, whether active or not', () => {
  const values = [NaN, -0, Infinity, 1e-40, 1 + 2 ** -11 + 2 ** -20];
  const grid = gridOf(0, () => 1, { background: [0.1] });
  const accessor = new Accessor(grid.tree);
  values.forEach((value, x) => [0, 8].forEach((y) => accessor.set(8 * x, y, 0, value, y === 0)));
  expect(contentsOf(again([grid])[0])).toEqual(contentsOf(grid));
  const halved = new Accessor(again([grid], { half: true })[0].tree);
  for (const y of [0, 8])
    expect(values.map((_, x) => halved.get(8 * x, y, 0))).toEqual([NaN, -0, Infinity, 0, 1 + 2 ** -10]);
  expect(halved.tree.background).toEqual([0.0999755859375]);
});

test('a grid is saved as it was read, unless it is told otherwise', () => {
  const grids = ['type', 'saved'].map((halving) =>
    sampleGrid('float', { stored: { map: 'AffineMap', halving } }),
  );
  const file = open(bytesOf(grids));
  expect(file.grids.map(({ typeName, stored }) => [typeName, stored])).toEqual([
    ['Tree_half_5_4_3', grids[0].stored],
    ['Tree_float_5_4_3', grids[1].stored],
  ]);
  expect(file.read(machine).map(contentsOf)).toEqual(grids.map(contentsOf));
  expect(again(grids, { half: false }).map(({ stored }) => stored.halving)).toEqual([undefined, undefined]);
});

test('each kind of map puts voxels in the same places', () => {
  const turn = quaternionFromEuler([10, 20, 30]);
  const linear = (...parts) => ({ objectFromIndex: transformFrom(...parts) });
  const mappings = {
    UniformScaleMap: uniformMapping(0.1),
    UniformScaleTranslateMap: uniformMapping(0.1, [1, 2, 3]),
    ScaleMap: linear([0, 0, 0], [0, 0, 0, 1], [1, -2, 3]),
    ScaleTranslateMap: linear([4, 5, 6], [0, 0, 0, 1], [1, 2, 3]),
    AffineMap: { ...uniformMapping(0.1), worldFromObject: transformFrom([1, 2, 3], turn, [1, 2, 3]) },
    TranslationMap: uniformMapping(1, [1, 2, 3]),
    UnitaryMap: linear([0, 0, 0], turn, [1, 1, 1]),
    NonlinearFrustumMap: {
      ...uniformMapping(2),
      frustum: { min: [0, 0, 0], max: [9, 7, 20], taper: 0.3, depth: 4 },
    },
  };
  for (const [map, mapping] of Object.entries(mappings)) {
    const [entry] = open(bytesOf([gridOf(0, () => 1, { mapping, stored: { map } })])).grids;
    expect([entry.stored.map, worldFromIndex(entry.mapping, [3, -5, 7])]).toEqual([
      map,
      worldFromIndex(mapping, [3, -5, 7]),
    ]);
  }
  const moved = gridOf(0, () => 1, {
    mapping: mappings.ScaleTranslateMap,
    stored: { map: 'UniformScaleMap' },
  });
  expect(again([moved])[0].stored.map).toBe('ScaleTranslateMap');
  expect(() => bytesOf([{ ...moved, mapping: uniformMapping(0) }])).toThrow('grid "test": Its transform');
});

test('metadata of every type comes back, and one of an unknown type as its bytes', () => {
  const values = {
    string: 'wölk',
    bool: true,
    int32: -5,
    int64: 2n ** 60n + 1n,
    float: 0.5,
    double: 0.1,
    vec3i: [1, -2, 3],
    mat4d: [...Array(16).keys()],
    rig: Uint8Array.of(0, 255),
  };
  const metadata = new Map(Object.entries(values).map(([type, value]) => [`my ${type}`, { type, value }]));
  const file = open(bytesOf([gridOf(0, () => 1, { metadata, gridClass: 'fog volume' })], { metadata }));
  expect([file.metadata, file.grids[0].metadata, file.grids[0].gridClass]).toEqual([
    metadata,
    metadata,
    'fog volume',
  ]);
  expect(() => bytesOf([], { metadata: new Map([['up', { type: 'vec3d', value: 1 }]]) })).toThrow(
    '"up" is not of its type',
  );
});

test('names may be empty or repeated, instances share a tree, and a stream reads the same', () => {
  const [first, second] = [sampleGrid('float', { name: '' }), sampleGrid('bool', { name: 'a' })];
  const source = sourceOf(sampleParticles(40).particles);
  const grids = [
    first,
    pointGridOf([source], source.channels),
    second,
    { ...first, name: 'a', mapping: uniformMapping(7) },
  ];
  const bytes = bytesOf(grids);
  for (const hasOffsets of [1, 0]) {
    bytes[20] = hasOffsets;
    const file = open(bytes);
    const found = file.read(machine);
    expect(found.map(({ name }) => name)).toEqual(['', 'points', 'a', 'a']);
    expect(found[3].tree).toBe(found[0].tree);
    expect(found[3].mapping).toEqual(uniformMapping(7));
    expect(file.read(machine, file.grids.slice(2)).map(contentsOf)).toEqual([second, first].map(contentsOf));
  }
});

describe('a grid of many batches', () => {
  const large = () => gridOf(45, ([x, y, z]) => Math.sin(x * 31 + y * y * 17) * z);

  test('is read in ranges, and not at all for the sake of another grid', () => {
    const grid = large();
    const bytes = bytesOf([grid, sampleGrid('int32')]);
    const lengths = [];
    const file = openVdb({ length: bytes.length, read: (at, into) => lengths.push(bytes.copy(into, 0, at)) });
    file.read(machine, [file.grids[1]]);
    expect(lengths.reduce((sum, length) => sum + length)).toBeLessThan(bytes.length / 10);
    expect(contentsOf(file.read(machine, [file.grids[0]])[0])).toEqual(contentsOf(grid));
    expect(Math.max(...lengths)).toBeLessThan(0.8 * bytes.length);
  });

  test('gives the same bytes in any order of chunks, and when amended', () => {
    const run = (task, job, chunks) =>
      withArena(machine.heap, (arena) =>
        [...Array(chunks).keys()].reverse().forEach(task.prepare(job, arena)),
      );
    const backwards = { ...machine, run };
    const bytes = bytesOf([large()]);
    expect(bytesOf(open(bytes).read(backwards), {}, backwards).equals(bytes)).toBe(true);
    const amendments = [];
    const amend = (at, given) => amendments.push([given, at]);
    const amended = Buffer.concat(
      Array.from(writeVdb(machine, [large()], { amend }), (piece) => piece.slice()),
    );
    for (const amendment of amendments) amended.set(...amendment);
    expect(amended.equals(bytes)).toBe(true);
  });
});

test('many particles fill several pages, and the points of two grids are joined', async () => {
  const count = 100_000;
  const columns = [1, 2, 3].map((rate) =>
    new Float32Array(count).map((_, row) => 5000 * Math.sin(rate * row)),
  );
  const contents = await read(
    write('a.vdb', {
      kind: 'particles',
      particles: { count, channels: [{ name: 'position', type: 'vector', columns }] },
    }),
  );
  const { particles } = withPointsAsParticles(contents);
  expect(
    Buffer.from(particles.channels[0].columns[1].sort().buffer).equals(Buffer.from(columns[1].sort().buffer)),
  ).toBe(true);
  const source = sourceOf(sampleParticles(2).particles);
  const joined = particlesOf([...contents.volumes.readPoints(), pointGridOf([source], source.channels)], {
    warn: expect.unreachable,
  });
  expect(
    channelsOf({ particles: joined })
      .id[0].slice(count - 1)
      .sort(),
  ).toEqual([0, 2 ** 24 + 1, 2 ** 24 + 3]);
});

test("a leaf's arrays may be longer than its voxels need, as OpenVDB allows", () => {
  const source = sourceOf(sampleParticles(5).particles);
  const grid = pointGridOf([source], source.channels);
  const idsOf = (grids) => channelsOf({ particles: particlesOf(grids, { warn: expect.unreachable }) }).id[0];
  // No voxel has this number, so the last point is in none.
  grid.points.entries[4] = 512;
  expect(idsOf(open(bytesOf([grid])).readPoints())).toEqual(idsOf([grid]).slice(0, 4));
});

test.each(['blosc', 'none'])(
  'with %s, lists of any length stay with their leaves until points move',
  (codec) => {
    const columns = [0, 1, 2].map(() => new Float32Array(3));
    const source = sourceOf({ count: 3, channels: [{ name: 'position', type: 'vector', columns }] });
    const grid = pointGridOf([source], source.channels);
    const spread = rearranged(grid.points, new Array(3).fill(Int32Array.of(0, 1, 99)));
    const arrays = [0, 1].map((leaf) => ({
      count: 100 + leaf,
      bytes: new Uint8Array(leaf === 0 ? 400 : 4).map((_, at) => at % 7),
    }));
    const ofLeaves = [{ name: 'neighbours', type: 'int32', codec: 'null', flags: 0, arrays }];
    const [found] = open(bytesOf([{ ...grid, points: { ...spread, ofLeaves } }], { codec })).readPoints();
    expect(found.points.ofLeaves).toEqual(ofLeaves);
    const warnings = [];
    expect(particlesOf([found], { warn: (message) => warnings.push(message) }).count).toBe(3);
    expect(warnings).toEqual([expect.stringContaining('"neighbours" has no fixed number')]);
    const points = rearranged(found.points, voxelsOf(found.points), Int32Array.of(0));
    expect(() => bytesOf([{ ...found, points }])).toThrow('once points have been moved or deleted');
  },
);
