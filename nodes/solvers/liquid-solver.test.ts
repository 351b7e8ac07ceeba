import { describe, expect, test } from 'vitest';

import { Simulation } from '../../app/library/index.ts';
import { Timeline } from '../../engine/simulation/timeline.ts';
import { machine } from '../../engine/volume/testing/grids.ts';
import { registry } from '../index.ts';
import { each, expectNear, place } from '../testing/simulate.ts';
import { block, liquid, liquidGraph, meanOf, mostOf, tank } from './testing/liquid.ts';

const keyed = (...keys) => ({ keys });
const messagesOf = ({ warnings }) => warnings.map(({ message }) => message).join('\n');

function pool(kit, size = [0.32, 0.32, 0.32]) {
  block(kit, 'a', size);
  return { obstacles: [tank(kit.graph, size[0], size[2])] };
}

test('a pool keeps its level, comes to rest, and has the pressure of its depth', async () => {
  const { at, simulation } = await liquid((kit) => ({ ...pool(kit), density: 2000 }));
  const drops = await at(45);
  expect(drops).toHaveLength(512);
  expectNear(meanOf(drops, ({ y }) => y) / 0.16, 1, 0.015);
  expect(meanOf(drops, ({ speed }) => speed)).toBeLessThan(0.02);
  expectNear(meanOf(drops, ({ pressure }) => pressure) / (2000 * 9.81 * 0.16), 1, 0.15);
  expect(messagesOf(simulation)).toBe('');
});

test("a Force before the solver acts as the solver's own gravity does", async () => {
  const { at } = await liquid((kit) => {
    const inputs = pool(kit);
    kit.set.add('Force', { particle: each(kit.set, 'a'), acceleration: [2, -9.81, 0] });
    return { ...inputs, gravity: [0, 0, 0], viscosity: 0.005 };
  });
  const drops = await at(45);
  // A level surface is at a right angle to the pull, which moves the centre of mass by slope × width² / (12 × depth).
  expectNear(
    meanOf(drops, ({ x }) => x),
    ((2 / 9.81) * 0.32) / 12,
    0.0015,
  );
  expect(meanOf(drops, ({ speed }) => speed)).toBeLessThan(0.02);
});

test('a random start settles to its volume with no explosion', async () => {
  const { at } = await liquid(({ graph, set }) => {
    const object = graph.object('fill', 'Box', { size: [0.31, 0.31, 0.31], position: [0, 0.16, 0] });
    set.add('VolumeBorn', { object, group: 'a', mode: 'once', count: 512, size: 0.04 });
    return { obstacles: [tank(graph, 0.32, 0.32)] };
  });
  for (const frame of [1, 3, 6]) expect(mostOf(await at(frame), ({ speed }) => speed)).toBeLessThan(1.5);
  expectNear(meanOf(await at(25), ({ y }) => y) / 0.16, 1, 0.02);
});

test('a heavy liquid sinks through a light one', async () => {
  const { at } = await liquid((kit) => {
    block(kit, 'a', [0.4, 0.16, 0.2]);
    block(kit, 'b', [0.4, 0.16, 0.2], [0, 0.16]);
    return { obstacles: [tank(kit.graph, 0.4, 0.2)], density: 500, group2: 'b', density2: 2000 };
  });
  const heights = [meanOf(await at(75), ({ y }) => y), meanOf(await at(75, 'b'), ({ y }) => y)];
  expectNear(heights, [0.24, 0.08], 0.03);
});

test('a thick film runs down a slope at the speed that its viscosity gives, and friction holds it back', async () => {
  const speedWith = async (inputs) => {
    const { at } = await liquid((kit) => {
      block(kit, 'a', [0.6, 0.12, 0.6], [0, 0], 0.03);
      return { obstacles: [tank(kit.graph, 20, 20)], gravity: [2, -1, 0], ...inputs };
    });
    const middle = (await at(10)).filter(({ x, z }) => Math.hypot(x, z) < 0.15);
    return meanOf(middle, ({ velocity }) => velocity[0]);
  };
  expectNear((await speedWith({ viscosity: 0.05 })) / ((2 * 0.12 ** 2) / (3 * 0.05)), 1, 0.15);
  expectNear(await speedWith({ viscosity: 0 }), 2 / 3, 0.03);
  expect(await speedWith({ viscosity: 0.002, friction: 1 })).toBeLessThan(0.55);
});

test("surface tension rounds a block, and gives it Laplace's pressure", async () => {
  const { at } = await liquid((kit) => {
    block(kit, 'a', [0.28, 0.18, 0.18], [0, -0.09], 0.02);
    return { gravity: [0, 0, 0], surfaceTension: 20 };
  });
  const drops = await at(45);
  const centre = ['x', 'y', 'z'].map((axis) => meanOf(drops, (drop) => drop[axis]));
  const distanceOf = ({ x, y, z }) => Math.hypot(x - centre[0], y - centre[1], z - centre[2]);
  const radius = Math.cbrt((3 * 0.28 * 0.18 * 0.18) / (4 * Math.PI));
  expect(mostOf(drops, distanceOf)).toBeLessThan(1.12 * radius);
  const inner = drops.filter((drop) => distanceOf(drop) < 0.6 * radius);
  expectNear(meanOf(inner, ({ pressure }) => pressure) / ((2 * 20) / radius), 1, 0.2);
});

test('a fast thin paddle takes all the liquid along, and none leaves the tank', async () => {
  const { at } = await liquid((kit) => {
    const position = keyed([2, [-0.42, 1, 0]], [6, [0, 1, 0]]);
    const paddle = kit.graph.object('paddle', 'Plane', { position, rotation: [0, 0, 90] });
    return { obstacles: [...pool(kit, [0.8, 0.12, 0.2]).obstacles, paddle] };
  });
  for (const frame of [6, 12]) {
    const outside = (await at(frame)).filter(
      ({ x, y, z }) => !(x > 0 && x < 0.4 && y > 0 && Math.abs(z) < 0.1),
    );
    expect(outside).toEqual([]);
  }
});

function plunger(set, changesShape) {
  const path = keyed([2, [0, 0.32, 0]], [10, [0, 0.12, 0]]);
  const { field } = set.add('FieldShape', {
    radius: 0.12,
    voxelSize: 0.02,
    position: changesShape ? path : [0, 0, 0],
  });
  return changesShape ? field : set.add('FieldTransform', { field, position: path }).field;
}

test.each([false, true])(
  'a level set that plunges in takes its own volume (made anew: %s)',
  async (changesShape) => {
    const { at } = await liquid((kit) => ({
      ...pool(kit, [0.32, 0.2, 0.32]),
      obstacleField: plunger(kit.set, changesShape),
    }));
    for (const frame of [10, 25])
      expect(-mostOf(await at(frame), ({ x, y, z }) => -Math.hypot(x, y - 0.12, z))).toBeGreaterThan(0.125);
    const [area, ball] = [0.32 ** 2, (4 / 3) * Math.PI * 0.12 ** 3];
    const level = 0.2 + ball / area;
    expectNear(
      meanOf(await at(25), ({ y }) => y) / ((area * level * level * 0.5 - ball * 0.12) / (area * 0.2)),
      1,
      0.04,
    );
  },
);

describe('a stream from a FlowEmitter', () => {
  const pour = ({ set }, inputs) => {
    place(set, 'b', { size: 0.2 });
    set.add('FlowEmitter', {
      particle: each(set, 'b'),
      group: 'a',
      shape: 'square',
      speed: 2,
      size: 0.01,
      ...inputs,
    });
  };

  test('falls on one parabola, whenever in a step its particles are born', async () => {
    const { at } = await liquid((kit) => void pour(kit, { type: 'raster', rasterSize: 0.04 }));
    const middle = (await at(10)).filter(({ x, z }) => Math.abs(x) < 0.01 && z < 0.5);
    const drop = ({ y, z }) => y + 0.5 * 9.81 * (z / 2) ** 2;
    for (const from of [0, 0.1, 0.2, 0.3]) {
      const part = middle.filter(({ z }) => z >= from && z < from + 0.1);
      expectNear(meanOf(part, drop), 0, 0.015);
    }
  });

  test.each([
    [{ type: 'raster', rasterSize: 0.04 }, 0.04],
    [{ ratePerSecond: 16_000 }, 0.05],
  ])("takes the emitter's spacing: %j", async (inputs, spacing) => {
    const { simulation, at } = await liquid((kit) => void pour(kit, inputs));
    await at(2);
    const { at: withSpacing } = await liquid((kit) => ({ spacing, ...pour(kit, inputs) }));
    expect(await at(5)).toEqual(await withSpacing(5));
    expect(messagesOf(simulation)).toBe('');
  });
});

test('a checkpoint holds all the state, and nothing is left in the heap', async () => {
  const graph = liquidGraph((kit) => ({
    ...pool(kit, [0.32, 0.2, 0.32]),
    obstacleField: plunger(kit.set, true),
    surfaceTension: 1,
  }));
  const timeline = new Timeline(graph, registry, machine, 1e9);
  const positionsAt = async (frame) => {
    while (!(await timeline.approach(frame)));
    return timeline.cache.get(frame).groups[1].column('position', 1);
  };
  const played = await positionsAt(8);
  const used = machine.heap.use.usedBytes;
  timeline.cache.dropFrom(6);
  await positionsAt(2);
  const again = await positionsAt(8);
  expect([again === played, again.length, again]).toEqual([false, 320, played]);
  expect(machine.heap.use.usedBytes).toBeLessThanOrEqual(used);
});

describe('bad input', () => {
  const heap = (count, more = () => undefined) =>
    liquid((kit) => {
      more(kit, place(kit.set, 'a', { count, position: [0, 0.5, 0], size: 0.04 }));
      return { obstacles: [tank(kit.graph, 0.4, 0.4)] };
    });

  test('no particles, and one that falls and lies still', async () => {
    expect(await (await heap(0)).at(2)).toEqual([]);
    const { at } = await heap(1);
    expectNear((await at(6))[0].y, 0.5 - 0.5 * 9.81 * 0.2 ** 2, 0.01);
    expectNear([(await at(30))[0].y, (await at(30))[0].speed], [0.01, 0], 0.005);
  });

  test('particles in one place spread gently, unless there are too many', async () => {
    const drops = await (await heap(200)).at(6);
    expect(mostOf(drops, ({ x }) => x)).toBeGreaterThan(0.04);
    expect(mostOf(drops, ({ speed }) => speed)).toBeLessThan(2.5);
    for (const count of [4000, 100_000])
      await expect((await heap(count)).at(1)).rejects.toThrow(/far closer together/);
  });

  test('a position that is not finite is left out, with a warning', async () => {
    const { at, simulation } = await liquid((kit) => {
      const particle = place(kit.set, 'a', { position: [3e38, 0, 0] });
      kit.set.add('Position', { particle, mode: 'add', position: [3e38, 0, 0] });
      return pool(kit);
    });
    expect((await at(3)).filter(({ x, speed }) => !Number.isFinite(x + speed))).toHaveLength(1);
    expect(messagesOf(simulation)).toMatch(/not a finite number/);
  });

  test('a force after the solver, and too few substeps, are warned of', async () => {
    const graph = liquidGraph((kit) => ({ ...pool(kit), mostSubsteps: 1 }));
    graph.sets.push({
      ...graph.sets[0],
      id: 'late',
      nodes: [
        { id: 'each', type: 'PPass' },
        { id: 'push', type: 'Force' },
      ],
      wires: [['each.particle', 'push.particle']],
    });
    const simulation = await Simulation.create(graph, { threads: 1 });
    await simulation.seek(2);
    expect(messagesOf(simulation)).toMatch(/"each" comes after the liquid[^]*Most Substeps/);
  });

  test('extreme densities stay finite, and a force beyond all reason is an error', async () => {
    const { at } = await liquid((kit) => {
      block(kit, 'b', [0.2, 0.12, 0.2], [0, 0.2]);
      return { ...pool(kit, [0.2, 0.2, 0.2]), density: 1, group2: 'b' };
    });
    expect(mostOf(await at(20), ({ speed }) => speed)).toBeLessThan(20);
    const crushed = await liquid((kit) => ({ ...pool(kit, [0.2, 0.2, 0.2]), gravity: [0, -1e30, 0] }));
    await expect(crushed.at(1)).rejects.toThrow(/grown without bound/);
  });

  test('a raster too fine for memory is refused at once', async () => {
    const { at } = await liquid((kit) => void block(kit, 'a', [1, 1, 1], [0, 0], 1e-4));
    await expect(at(1)).rejects.toThrow(/Use a larger raster size/);
  });
});
