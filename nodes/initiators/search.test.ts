import fc from 'fast-check';
import { expect, test } from 'vitest';

import { distance, each, expectNear, place, rows, simulate } from '../testing/simulate.ts';

const count = (set, particle, channel) =>
  set.add('SetChannel', { particle, channel, mode: 'add', scalar: 1 });

function particlesOf(simulation, group) {
  const [ids, positions, sizes] = ['id', 'position', 'size'].map((channel) =>
    rows(simulation, group, channel),
  );
  return ids.map((id, index) => ({ id, position: positions[index], size: sizes[index] }));
}

test('PPassAB gives just the pairs that a plain double loop gives', async () => {
  const scene = fc.record({
    mode: fc.constantFrom('all', 'distance', 'size'),
    groups: fc.constantFrom(['a', 'b'], ['a', 'a'], ['All', 'b'], ['All', 'All']),
    eachPairOnce: fc.boolean(),
    reach: fc.constantFrom(0.05, 0.4, 1.1, 30),
    centre: fc.constantFrom(0, -3.7, 900),
    seed: fc.nat(),
  });
  const check = async ({ mode, groups: [groupA, groupB], eachPairOnce, reach, centre, seed }) => {
    const simulation = await simulate(
      1,
      (set) => {
        const cloud = { position: [centre, centre, 0], radius: 2, size: 0.8, sizeVariation: 0.9 };
        place(set, 'a', { count: 90, ...cloud });
        place(set, 'b', { count: 61, ...cloud });
        const pair = set.add('PPassAB', {
          groupA,
          groupB,
          mode,
          eachPairOnce,
          distance: reach,
          sizeFactor: reach,
        });
        count(set, pair.particleB, 'asB');
        const { id } = set.add('ParticleData', { particle: pair.particleB });
        set.add('SetChannel', { particle: pair.particleA, channel: 'ids', mode: 'add', scalar: id });
        set.add('SetChannel', {
          particle: pair.particleA,
          channel: 'far',
          mode: 'add',
          scalar: pair.distance,
        });
      },
      { seed },
    );
    const [as, bs] = [groupA, groupB].map((group) => particlesOf(simulation, group));
    const has = (list, { id }) => list.some((other) => other.id === id);
    const pairs = (a, b) => {
      const limit = { all: Infinity, distance: reach, size: (reach * (a.size + b.size)) / 2 }[mode];
      const isMirrored = eachPairOnce && b.id < a.id && has(as, b) && has(bs, a);
      return a.id !== b.id && !isMirrored && distance(a.position, b.position) < limit;
    };
    const sums = (measure) =>
      as.map((a) => bs.reduce((sum, b) => sum + (pairs(a, b) ? measure(a, b) : 0), 0));
    expect(rows(simulation, groupA, 'ids')).toEqual(sums((_, b) => b.id));
    expectNear(
      rows(simulation, groupA, 'far'),
      sums((a, b) => distance(a.position, b.position)),
      1e-2,
    );
    const expected = bs.map((b) => as.filter((a) => pairs(a, b)).length);
    if (expected.some(Boolean)) expect(rows(simulation, groupB, 'asB')).toEqual(expected);
  };
  await fc.assert(fc.asyncProperty(scene, check), { seed: 8, numRuns: 40 });
});

test('a group large enough to be sorted keeps its channels together, and finds the same pairs', async () => {
  const simulation = await simulate(2, (set) => {
    const particle = place(set, 'a', { count: 9000, radius: 3 });
    set.add('SetChannel', {
      particle,
      channel: 'home',
      type: 'vector',
      vector: set.add('ParticleData', { particle }).position,
    });
    count(set, set.add('PPassAB', { groupA: 'a', groupB: 'a', distance: 0.3 }).particleA, 'pairs');
  });
  const positions = rows(simulation, 'a', 'position');
  expect(rows(simulation, 'a', 'home')).toEqual(positions);
  const near = positions
    .slice(0, 150)
    .map((from) => positions.filter((to) => distance(from, to) < 0.3).length - 1);
  expect(rows(simulation, 'a', 'pairs').slice(0, 150)).toEqual(near.map((pairs) => 2 * pairs));
});

test('a heap of particles at one point is refused, unless each has a limit', async () => {
  const heap = (inputs) =>
    simulate(1, (set) => {
      place(set, 'a', { count: 100_000 });
      count(set, set.add('PPassAB', inputs).particleA, 'pairs');
    });
  await expect(heap({})).rejects.toThrow(/"PPassAB2".*10,000,000,000 pairs.*shorter distance/);
  await expect(heap({ mode: 'all' })).rejects.toThrow(/by distance or by size/);
  expect(new Set(rows(await heap({ limit: 3 }), 'a', 'pairs'))).toEqual(new Set([3]));
});

test('both particles of a pair can die', async () => {
  const simulation = await simulate(1, (set) => {
    for (const [group, x] of [
      ['a', 0],
      ['a', 5],
      ['b', 0.1],
      ['b', -0.1],
      ['b', 9],
    ])
      place(set, group, { position: [x, 0, 0] });
    const pair = set.add('PPassAB', { groupA: 'a', groupB: 'b' });
    set.add('Die', { particle: pair.particleB });
    set.add('Group', { particle: pair.particleA, group: 'c' });
  });
  expect(['a', 'b', 'c'].map((group) => rows(simulation, group, 'id'))).toEqual([[1], [4], [0]]);
});

test.each(['nearest', 'furthest', 'each'])('PSearch %s agrees with a plain loop', async (mode) => {
  const simulation = await simulate(1, (set) => {
    place(set, 'a', { count: 80, radius: 2 });
    place(set, 'b', { count: 40, radius: 2 });
    const particle = each(set, 'a');
    const search = set.add('PSearch', { particle, group: 'b', mode, radius: 0.7 });
    const { id } = set.add('ParticleData', { particle: search.found });
    for (const [channel, scalar] of Object.entries({ ids: id, counts: search.count, far: search.distance })) {
      set.add('SetChannel', { particle, channel, mode: 'add', scalar });
    }
  });
  const targets = particlesOf(simulation, 'b');
  const expected = particlesOf(simulation, 'a').map(({ position }) => {
    const near = targets
      .map(({ id, position: to }) => ({ id, far: distance(position, to) }))
      .filter(({ far }) => far < 0.7);
    near.sort((a, b) => a.far - b.far);
    const given = { nearest: near.slice(0, 1), furthest: near.slice(-1), each: near }[mode];
    const sum = (measure) => given.reduce((total, found) => total + measure(found), 0);
    return [sum(({ id }) => id), sum(() => near.length), sum(({ far }) => far)];
  });
  expect(expected.filter(([, counted]) => counted === 0).length).toBeGreaterThan(3);
  ['ids', 'counts', 'far'].forEach((channel, column) => {
    expectNear(
      rows(simulation, 'a', channel),
      expected.map((row) => row[column]),
    );
  });
});

test('PSearch from a point acts on what it finds', async () => {
  const simulation = await simulate(1, (set) => {
    place(set, 'a', { count: 500, radius: 2 });
    set.add('Group', {
      particle: set.add('PSearch', { position: [1, 0, 0], group: 'a', mode: 'each' }).found,
      group: 'b',
    });
  });
  const far = (group) => rows(simulation, group, 'position').map((position) => distance(position, [1, 0, 0]));
  expect([Math.max(...far('b')) < 1, Math.min(...far('a')) >= 1, far('b').length > 30]).toEqual([
    true,
    true,
    true,
  ]);
});

test('Iterator loops by itself and for each particle, with new random numbers on each turn', async () => {
  const simulation = await simulate(2, (set) => {
    const { fraction } = set.add('Iterator', { count: 4 });
    place(set, 'a', { position: set.add('Point3', { x: fraction }).vector });
    const particle = each(set, 'a');
    const loop = set.add('Iterator', { particle, count: set.add('ParticleData', { particle }).id });
    set.add('SetChannel', { particle: loop.particle, mode: 'add', scalar: loop.index });
    const speed = set.add('Random', {}).value;
    set.add('Spawn', { particle: loop.particle, group: 'b', count: 1, speed });
  });
  expect(rows(simulation, 'a', 'position').map(([x]) => x)).toEqual([0, 0.25, 0.5, 0.75]);
  expect(rows(simulation, 'a', 'custom')).toEqual([0, 0, 2, 6]);
  expect(new Set(rows(simulation, 'b', 'velocity').map(String)).size).toBe(6);
});
