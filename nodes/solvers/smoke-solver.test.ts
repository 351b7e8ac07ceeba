import { describe, expect, test } from 'vitest';

import { Timeline } from '../../engine/simulation/timeline.ts';
import { activeVoxels, machine, worst } from '../../engine/volume/testing/grids.ts';
import { Accessor } from '../../engine/volume/tree/accessor.ts';
import { activeBox, countActive } from '../../engine/volume/tree/survey.ts';
import { withFields } from '../fields/testing/fields.ts';
import { integral, valueAt } from '../fields/testing/measure.ts';
import { registry } from '../index.ts';
import { distance, each, expectNear, graphOf, place } from '../testing/simulate.ts';

const ORIGIN = [0, 0, 0];
const STILL = {
  voxelSize: 0.1,
  buoyancy: 0,
  cooling: 0,
  dissipation: 0,
  vorticity: 0,
  turbulence: 0,
  drag: 0,
};
const VECTORS = { type: 'vec3f', background: [0, 0, 0] };
const once = (value) => ({
  keys: [
    [1, value],
    [2, 0],
  ],
});

/** The grids by name after some frames at ten a second. The source is a ball, unless `build` gives other inputs. */
async function smoke(frames, inputs, build = ({ graph }) => ball(graph)) {
  const { last, simulation } = await withFields(
    frames,
    (kit) => kit.keep(kit.set.add('SmokeSolver', { ...STILL, ...build(kit), ...inputs }).field),
    { fps: 10, substeps: 1 },
  );
  return { ...Object.fromEntries(last.map((grid) => [grid.name, grid])), warnings: simulation.warnings };
}

function ball(graph, radius = 0.3) {
  graph.object('ball', 'Sphere', { radius, segments: 16 });
  return { objects: ['ball'] };
}

function centreOf(grid) {
  const voxels = activeVoxels(grid);
  const moment = (read) => voxels.reduce((sum, voxel) => sum + voxel.value * read(voxel), 0);
  return [0, 1, 2].map((axis) => moment(({ position }) => position[axis]) / moment(() => 1));
}

const vectorAt = (grid, point) => [0, 1, 2].map((axis) => valueAt(grid, point, axis));
const energyOf = (grid) => activeVoxels(grid).reduce((sum, { vector }) => sum + distance(vector) ** 2, 0);

describe('the air', () => {
  test('a wind carries a puff whole, in substeps, and the region goes with it', async () => {
    const puff = { density: once(10), temperature: 0, wind: [9.3, -1.1, 0.7] };
    const [start, end] = [await smoke(2, puff), await smoke(7, puff)];
    const way = centreOf(end.density).map((part, axis) => part - centreOf(start.density)[axis]);
    expectNear(way, [4.65, -0.55, 0.35], 0.1);
    // The method is not conservative, and a small puff with a hard edge is its worst case.
    expectNear(integral(end.density) / integral(start.density), 1, 0.1);
    expect(worst(activeVoxels(end.density), ({ value }) => value)).toBeLessThanOrEqual(1);
    const isSimulated = (...index) => new Accessor(end.velocity.tree).isActive(...index);
    expect([isSimulated(56, -7, 4), isSimulated(28, -3, 2)]).toEqual([true, false]);
  });

  test('density and temperature fade exponentially, and then cost nothing', async () => {
    const puff = { density: once(10), temperature: once(2), dissipation: 1, cooling: 3 };
    const { density, temperature } = await smoke(6, puff);
    expectNear(
      [valueAt(density, ORIGIN), valueAt(temperature, ORIGIN)],
      [Math.exp(-0.5), 2 * Math.exp(-1.5)],
    );
    const gone = await smoke(4, { fromParticles: true, dissipation: 99, cooling: 99 }, ({ set }) => {
      place(set, 'a', { lifeSpan: 0.15 });
    });
    expect(gone.velocity.tree.leaves()).toEqual([]);
  });

  test('a ball of air sets off with two thirds of its buoyancy less its weight, or of a force', async () => {
    const lifted = await smoke(1, { temperature: 2, buoyancy: 4, density: 10, weight: 2, margin: 14 });
    expectNear(vectorAt(lifted.velocity, ORIGIN), [0, (2 / 3) * (8 - 2) * 0.1, 0], 0.02);
    const pushed = await smoke(1, { margin: 14 }, ({ graph, source }) => ({
      ...ball(graph),
      force: source([5, (point) => (distance(point) < 0.5 ? [6, 0, 0] : undefined), VECTORS]),
    }));
    expectNear(vectorAt(pushed.velocity, ORIGIN), [0.4, 0, 0], 0.02);
  });

  test('drag brings smoke to a new wind', async () => {
    const { velocity } = await smoke(2, {
      wind: {
        keys: [
          [1, ORIGIN],
          [2, [0, 0, 0.1]],
        ],
      },
      drag: 5,
      margin: 8,
    });
    expect(vectorAt(velocity, ORIGIN)[2]).toBeCloseTo(0.1 * (1 - Math.exp(-0.5)), 2);
  });

  test('turbulence stirs still smoke, and vorticity keeps a plume spinning', async () => {
    expect(energyOf((await smoke(2, {})).velocity)).toBe(0);
    expect(energyOf((await smoke(2, { turbulence: 3 })).velocity)).toBeGreaterThan(1);
    const [plain, swirled] = [await smoke(5, { buoyancy: 4 }), await smoke(5, { buoyancy: 4, vorticity: 8 })];
    expect(energyOf(swirled.velocity) / energyOf(plain.velocity)).toBeGreaterThan(1.1);
  });

  test('fuel burns for its time, leaves its heat and soot, and swells the air', async () => {
    const fire = { density: 0, temperature: 0, fuel: once(1), burnTime: 0.4, heat: 2, soot: 3 };
    const centre = ({ flame, temperature, density }) =>
      [flame, temperature, density].map((grid) => valueAt(grid, ORIGIN));
    expectNear(centre(await smoke(3, fire)), [0.5, 1, 0]);
    expectNear(centre(await smoke(6, fire)), [0, 2, 3]);
    // A ball whose volume grows at 0.5 × 0.25 in 0.1 s moves at a third of that rate times the radius.
    const { velocity } = await smoke(2, { ...fire, expansion: 0.5, margin: 10 });
    expect(valueAt(velocity, [0.2, 0, 0], 0)).toBeCloseTo((1.25 / 3) * 0.15, 2);
    expect((await smoke(1, {})).flame).toBeUndefined();
  });
});

describe('sources', () => {
  test('a fast particle leaves an unbroken trail, and drags the air along', async () => {
    const { density, velocity } = await smoke(
      1,
      { fromParticles: true, group: 'a', radius: 0.2 },
      ({ set }) => {
        place(set, 'a');
        place(set, 'b', { position: [0, 3, 0] });
        set.add('Velocity', { particle: each(set, 'a'), velocity: [20, 0, 0] });
      },
    );
    const along = [0.3, 0.6, 0.9, 1.2, 1.5, 1.8].map((x) => valueAt(density, [x, 0, 0]));
    expectNear(along, [0.5, 0.5, 0.5, 0.5, 0.5, 0.5]);
    expect(valueAt(density, [0, 3, 0])).toBe(0);
    expect(vectorAt(velocity, [1, 0, 0])[0]).toBeGreaterThan(15);
  });

  test('a channel says how much each particle gives off', async () => {
    const inputs = { fromParticles: true, radius: 0.4, amountChannel: 'heat' };
    const { density } = await smoke(1, inputs, ({ set }) => {
      [0, 0.25, 0.5].forEach((scalar, at) =>
        set.add('SetChannel', {
          particle: place(set, 'a', { position: [2 * at, 0, 0] }),
          channel: 'heat',
          scalar,
        }),
      );
    });
    expectNear(
      [0, 2, 4].map((x) => valueAt(density, [x, 0, 0])),
      [0, 0.125, 0.25],
      0.01,
    );
  });

  test("a field's grids give what they are named for, wherever their voxels are", async () => {
    const { density, temperature, velocity } = await smoke(
      1,
      { voxelSize: 0.07, margin: 8 },
      ({ source }) => ({
        source: source(
          [3, () => [4], { name: 'anything' }],
          [3, ([x]) => [x > 0 ? 2 : 0], { name: 'temperature' }],
          [5, () => [0, 0, -3], VECTORS],
        ),
      }),
    );
    expectNear(
      [density, temperature].flatMap((grid) => [-0.14, 0.14].map((x) => valueAt(grid, [x, 0, 0]))),
      [2, 2, 0, 2],
    );
    // A cube, like a ball, keeps two thirds at its middle.
    expectNear(vectorAt(velocity, ORIGIN), [0, 0, -2], 0.05);
  });

  test('a large level set gives smoke throughout, a cold source sinks, and flicker puts parts out', async () => {
    const large = ({ set }) => ({
      source: set.add('FieldShape', { position: ORIGIN, radius: 1, voxelSize: 0.03 }).field,
    });
    const { density, velocity } = await smoke(1, { temperature: -1, buoyancy: 4 }, large);
    expect([valueAt(density, ORIGIN), Math.sign(vectorAt(velocity, ORIGIN)[1])]).toEqual([0.5, -1]);
    expect(integral((await smoke(1, { flicker: 1 }, large)).density) / integral(density)).toBeCloseTo(
      0.5,
      0.8,
    );
  });
});

describe('obstacles', () => {
  test('smoke stays under a lid and above the floor', async () => {
    const { density } = await smoke(8, { buoyancy: 10, floor: -0.35, obstacles: ['lid'] }, ({ graph }) => {
      graph.object('lid', 'Disc', { position: [0, 0.83, 0], radius: 3 });
      return ball(graph);
    });
    const { min, max } = activeBox(density.tree);
    expect([min[1], max[1]]).toEqual([-3, 7]);
    expect(max[0]).toBeGreaterThan(6);
  });

  test('a ball that moves and turns takes its faces with it, and the air flows round it as potential flow does', async () => {
    const { velocity, density } = await smoke(1, { obstacles: ['mover'], margin: 18 }, ({ graph }) => {
      const position = {
        keys: [
          [0, [-0.1, 0, 0]],
          [1, ORIGIN],
        ],
      };
      const rotation = {
        keys: [
          [0, ORIGIN],
          [1, [1, 0, 0]],
        ],
      };
      graph.object('mover', 'Sphere', { radius: 0.45, position, rotation });
      return ball(graph, 0.6);
    });
    expectNear(vectorAt(velocity, [0, 0.2, 0]), [1, 0, 0.2 * (Math.PI / 18)], 1e-3);
    // At twice the radius it is an eighth ahead, and half of that backwards at the side. Voxels make the ball rough.
    expectNear(
      [valueAt(velocity, [1, 0, 0]), valueAt(velocity, [0, 1, 0])],
      [(0.5 / 0.95) ** 3, -1 / 16],
      0.035,
    );
    expect([valueAt(density, [0.4, 0, 0]), valueAt(density, [0.6, 0, 0])]).toEqual([0, 0.5]);
  });

  test('an object that is also a source smokes from its skin', async () => {
    const { density } = await smoke(1, { obstacles: ['ball'] });
    expect([0.2, 0.4, 0.6].map((x) => Math.round(10 * valueAt(density, [x, 0, 0])))).toEqual([0, 5, 0]);
  });

  test('a level set is an obstacle too, and bounds end the smoke', async () => {
    const bounds = { bounded: true, boundsPosition: ORIGIN, boundsSize: [4, 2.4, 4] };
    const { density } = await smoke(12, { buoyancy: 6, ...bounds }, ({ graph, set }) => ({
      ...ball(graph, 0.2),
      obstacleField: set.add('FieldShape', { position: [0, 0.6, 0], radius: 0.2 }).field,
    }));
    expect(worst(activeVoxels(density), ({ position }) => -distance(position, [0, 0.6, 0]))).toBeLessThan(
      -0.24,
    );
    expect(activeBox(density.tree).max[1]).toBe(11);
  });
});

describe('bad input', () => {
  const fromParticles = (inputs, born) =>
    smoke(2, { fromParticles: true, buoyancy: 4, vorticity: 3, ...inputs }, ({ set }) => {
      const huge = set.add('Math', { operation: 'multiply', a: 1e30, b: 1e30 }).value;
      for (const more of born) place(set, 'a', more.isLost ? { position: huge } : more);
    });
  const fastest = ({ velocity }) => worst(activeVoxels(velocity), ({ vector }) => distance(vector));

  test('no particles give empty grids, and no source a warning', async () => {
    const { density, temperature, velocity, warnings } = await fromParticles({}, []);
    expect([density, temperature, velocity].map(({ tree }) => countActive(tree))).toEqual([0, 0, 0]);
    expect(warnings).toEqual([]);
    expect((await smoke(1, {}, () => ({}))).warnings[0].message).toMatch(/Nothing gives off smoke/);
  });

  test('a particle smaller than a voxel smokes, many at one place no more, and one that is nowhere not at all', async () => {
    const tiny = { size: 0, position: [0.05, 0.05, 0.05] };
    const one = await fromParticles({ radius: 0 }, [tiny]);
    expect(integral(one.density)).toBeGreaterThan(0);
    const many = await fromParticles({ radius: 0 }, [{ ...tiny, count: 1000 }]);
    expect(worst(activeVoxels(many.density), ({ value }) => value)).toBeLessThanOrEqual(1);
    const withLost = await fromParticles({ radius: 0 }, [tiny, { isLost: true }]);
    expect(integral(withLost.density)).toBe(integral(one.density));
  });

  test('values that are not finite are ignored in a field, and refused in an input', async () => {
    const odd = ([x]) => (x < 0 ? [NaN, NaN, NaN] : x > 0.15 ? [Infinity, 0, 0] : [1, 1, 1]);
    const result = await smoke(2, { buoyancy: 4 }, ({ source }) => ({
      source: source([3, (point) => odd(point).slice(0, 1)], [3, odd, VECTORS]),
      force: source([3, odd, VECTORS]),
    }));
    expect(fastest(result)).toBeLessThan(5);
    expect(integral(result.density)).toBeGreaterThan(0);
    const wired = ({ set }) => ({
      buoyancy: set.add('Math', { operation: 'multiply', a: 1e30, b: 1e30 }).value,
    });
    await expect(smoke(1, {}, wired)).rejects.toThrow('Buoyancy is not a finite number');
  });

  test('runaway settings stay finite, and warn', async () => {
    const wild = { buoyancy: 500, vorticity: 1e30, density: 3e38, mostSubsteps: 1 };
    const result = await fromParticles(wild, [{}]);
    expect(fastest(result)).toBeLessThan(1000);
    expect(integral(result.density)).toBeLessThan(Infinity);
    expect(result.warnings[0].message).toMatch(/too fast/);
  });

  test.each([
    ['Buoyancy', { buoyancy: 1e5 }],
    ['Buoyancy', { buoyancy: 4, fuel: 1, heat: 1e5 }],
    ['Weight', { weight: -1e5 }],
    ['Wind', { wind: [0, 0, -401] }],
  ])('a %s that no substep could follow is refused at once', async (name, inputs) => {
    await expect(smoke(1, inputs)).rejects.toThrow(new RegExp(`${name}.* past 400 m/s within a step`));
  });

  test('too many voxels, and fields of the wrong kind, are refused', async () => {
    const fog = (set) => set.add('FieldShape', { kind: 'fog', voxelSize: 0.2 }).field;
    await expect(smoke(1, { voxelSize: 1e-4 })).rejects.toThrow(/25 million voxels/);
    await expect(smoke(1, { voxelSize: 1e-4 }, ({ set }) => ({ source: fog(set) }))).rejects.toThrow(
      /25 million/,
    );
    await expect(fromParticles({ voxelSize: 3e-4 }, [{}])).rejects.toThrow(/25 million/);
    await expect(smoke(1, {}, ({ set }) => ({ obstacleField: fog(set) }))).rejects.toThrow(/not a level set/);
    await expect(smoke(1, {}, ({ set }) => ({ force: fog(set) }))).rejects.toThrow(/needs vectors/);
  });
});

test('it goes on from a checkpoint as if played straight, and its memory does not grow', async () => {
  const graph = graphOf((set, builder) => {
    const inputs = { ...ball(builder), voxelSize: 0.1, fuel: 1, buoyancy: 300 };
    set.add('FieldDisplay', { field: set.add('SmokeSolver', inputs).field });
  });
  const timeline = new Timeline(graph, registry, machine, 1e9);
  const gridsAt = async (frame) => {
    while (!(await timeline.approach(frame)));
    return timeline.ready(frame).exhibits[0].grids.map(({ tree }) => Buffer.from(tree.data.values.buffer));
  };
  const played = await gridsAt(5);
  const used = machine.heap.use.usedBytes;
  timeline.cache.dropFrom(4);
  await gridsAt(2);
  expect(
    (await gridsAt(5)).map((bytes, index) => bytes !== played[index] && bytes.equals(played[index])),
  ).toEqual([true, true, true, true]);
  expect(machine.heap.use.usedBytes).toBeLessThanOrEqual(used);
});
