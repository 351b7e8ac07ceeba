import { expect, test } from 'vitest';

import { registry } from '../../../nodes/index.ts';
import { each, expectNear, graphOf, place, rows, simulate } from '../../../nodes/testing/simulate.ts';
import { compileGraph } from './plan.ts';

const positions = (simulation, group = 'a') => rows(simulation, group, 'position');
const heights = (simulation, group = 'a') => positions(simulation, group).map(([, y]) => y);
const spray = { count: 300, radius: 0.2, speed: 60, speedVariation: 1, spreadAngle: 180 };

function ground(graph, shape) {
  if (shape === 'plane') return {};
  return { shape: 'objects', objects: [graph.object('ground', 'Plane', { width: 400, depth: 400 })] };
}

test.each(['plane', 'mesh'])(
  'gravity in a later set pulls nothing through a %s, and particles still slide',
  async (shape) => {
    const simulation = await simulate(60, (set, graph) => {
      place(set, 'a', { count: 50, position: [0, 1, 0], radius: 0.5, direction: [1, 0, 0], speed: 2 });
      const { hit } = set.add('Collide', { particle: each(set, 'a'), bounce: 0, ...ground(graph, shape) });
      set.add('SetChannel', { particle: hit, channel: 'hits', mode: 'add', scalar: 1 });
      const later = graph.set('later');
      later.add('Force', { particle: each(later, 'All') });
    });
    expectNear(heights(simulation), Array(50).fill(0), 0.005);
    expect(Math.min(...heights(simulation))).toBeGreaterThan(-1e-6);
    expect(Math.min(...positions(simulation).map(([x]) => x))).toBeGreaterThan(3.49);
    expect(rows(simulation, 'a', 'hits')).toEqual(Array(50).fill(1));
  },
);

test('nothing leaves a slot between two planes', async () => {
  const simulation = await simulate(20, (set) => {
    place(set, 'a', { ...spray, position: [0, 0.25, 0] });
    const particle = each(set, 'a');
    set.add('Collide', { particle, bounce: 1 });
    set.add('Collide', { particle, bounce: 1, position: [0, 0.5, 0], normal: [0, -1, 0] });
  });
  expect(heights(simulation).filter((y) => !(y > -1e-4 && y < 0.5001))).toEqual([]);
});

test.each([
  ['plane', false],
  ['plane', true],
  ['mesh', false],
  ['mesh', true],
])(
  'nothing gets into a box that stands in a %s of another Collide (box first: %s)',
  async (shape, isBoxFirst) => {
    const simulation = await simulate(30, (set, graph) => {
      place(set, 'a', { ...spray, position: [-1.5, 0.5, 0] });
      const particle = set.add('Attractor', { particle: each(set, 'a'), strength: 200 }).particle;
      const box = { shape: 'objects', objects: [graph.object('box', 'Box', { size: [2, 2, 2] })] };
      const both = [ground(graph, shape), box];
      for (const inputs of isBoxFirst ? both.reverse() : both) set.add('Collide', { particle, ...inputs });
    });
    const depths = positions(simulation).map((position) => 1 - Math.max(...position.map(Math.abs)));
    expect(Math.max(...depths)).toBeLessThan(1e-4);
    expect(depths.filter((depth) => depth > -0.1).length).toBeGreaterThan(30);
    expect(Math.min(...heights(simulation))).toBeGreaterThan(-1e-4);
  },
);

test('a splash into the same group stays above the mesh', async () => {
  const simulation = await simulate(3, (set, graph) => {
    place(set, 'a', { position: [0, 0.5, 0], direction: [0, -1, 0], speed: 10 });
    const { hit } = set.add('Collide', { particle: each(set, 'a'), ...ground(graph, 'mesh') });
    set.add('Spawn', { particle: hit, group: 'a', mode: 'everyStep', count: 20, speed: 5 });
  });
  expect(simulation.group('a').count).toBeGreaterThan(20);
  expect(Math.min(...heights(simulation))).toBeGreaterThan(0);
});

test('a Collide that is off, or whose condition fails, holds nothing back', async () => {
  const simulation = await simulate(30, (set) => {
    place(set, 'a', { position: [0, 1, 0] });
    const particle = each(set, 'a');
    set.add('Collide', { particle, on: false });
    set.add('Collide', { particle: set.add('ParticleAge', { particle, age: 5 }).particle });
    set.add('Collide', { particle: set.add('PPass', { group: 'a', on: false }).particle });
    set.add('Collide', { particle, on: set.add('Timer', { particle, duration: 5 }).done });
    set.add('Force', { particle });
  });
  expectNear(heights(simulation), [1 - (9.81 * 31) / 60], 1e-4);
});

test('one Collide after the forces needs no second pass', () => {
  const stagesOf = (types) => {
    const graph = graphOf((set) => {
      const particle = each(set, 'a');
      for (const type of types) set.add(type, { particle });
    });
    return compileGraph(graph, registry).stages.steps.length;
  };
  expect(stagesOf(['Force', 'Collide', 'Color'])).toBe(1);
  expect(stagesOf(['Collide', 'Force'])).toBe(2);
});

test.each([0, 1])(
  'nothing escapes from a flying, tumbling box with a later force and %i more Collides',
  async (more) => {
    const moving = (from, to) => ({
      keys: [
        [0, from],
        [30, to],
      ],
    });
    const simulation = await simulate(30, (set, graph) => {
      const params = {
        size: [2, 2, 2],
        position: moving([0, 0, 0], [20, 9, 0]),
        rotation: moving([0, 0, 0], [360, 0, 0]),
      };
      place(set, 'a', { ...spray, count: 200 });
      const particle = each(set, 'a');
      if (more) set.add('Collide', { particle, position: [0, -0.5, 0] });
      set.add('Collide', { particle, shape: 'objects', objects: [graph.object('box', 'Box', params)] });
      set.add('Force', { particle, acceleration: [0, -100, 0] });
    });
    const offsets = positions(simulation).flatMap(([x, y, z]) => [x - 20, y - 9, z].map(Math.abs));
    expect(Math.max(...offsets)).toBeLessThan(1);
  },
);
