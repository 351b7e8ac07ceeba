import { expect, test } from 'vitest';

import { defineNode, input, output, Simulation } from '../../../app/library/index.ts';
import { registry } from '../../../nodes/index.ts';
import {
  each,
  expectNear,
  graphOf,
  place,
  rows,
  simulate,
  valueOf,
} from '../../../nodes/testing/simulate.ts';
import { compileGraph } from './plan.ts';

/** Appends a digit to the channel `log`, which shows the order in which nodes ran. */
const Log = defineNode({
  type: 'Log',
  category: 'Test',
  role: 'operator',
  help: '',
  inputs: { particle: input.required('particle', ''), digit: input.int(0, '') },
  lower({ particle, digit }) {
    const channel = { name: 'log', type: 'int', initial: [0] };
    particle.set(channel, particle.get(channel).multiply(10).add(digit));
  },
});

async function logOf(change) {
  const graph = graphOf((set, builder) => {
    place(set, 'a');
    builder.set('second');
  });
  change(graph, (digit, rest) => ({ id: `n${digit}`, type: 'Log', params: { digit }, ...rest }));
  const simulation = await Simulation.create(graph, { threads: 1, nodes: [Log] });
  await simulation.step();
  return rows(simulation, 'a', 'log')[0];
}

const pass = (id = 'each') => ({ id, type: 'PPass' });
const chain = (...ids) => ids.slice(1).map((id, index) => [`${ids[index]}.particle`, `${id}.particle`]);

test('nodes run in dependency order and then list order, a rule at a time', async () => {
  const log = await logOf(({ sets }, node) => {
    sets[1].nodes = [node(2), node(4), pass(), node(3), pass('other'), node(1)];
    sets[1].wires = [...chain('each', 'n1', 'n2'), ...chain('each', 'n3'), ...chain('other', 'n4')];
  });
  expect(log).toBe(1234);
});

test('sets run in tree order, and a bypassed one stops those inside it', async () => {
  const log = await logOf(({ sets }, node) => {
    const set = (digit, rest) => ({
      id: `s${digit}`,
      nodes: [pass(), node(digit)],
      wires: chain('each', `n${digit}`),
      ...rest,
    });
    sets.push(
      set(1, { sets: [set(2, { sets: [set(3)] }), set(8, { bypass: true, sets: [set(9)] }), set(4)] }),
      set(5),
    );
  });
  expect(log).toBe(12345);
});

test('a bypassed node, a reroute and a black box pass the particle on', async () => {
  const log = await logOf((graph, node) => {
    graph.blackBoxes = [
      {
        id: 'pair',
        inputs: [
          { id: 'particle', to: ['n2.particle'] },
          { id: 'last', to: ['n3.digit'] },
        ],
        outputs: [{ id: 'particle', from: 'n3.particle' }],
        nodes: [node(3), node(2)],
        wires: chain('n2', 'n3'),
      },
    ];
    const box = (id, rest) => ({ id, type: 'BlackBox', box: 'pair', ...rest });
    const boxes = [box('one'), box('off', { bypass: true }), box('two', { params: { last: 7 } })];
    graph.sets[1].nodes = [
      pass(),
      node(9, { bypass: true }),
      { id: 'dot', type: 'Reroute' },
      node(1),
      ...boxes,
    ];
    graph.sets[1].wires = [
      ...chain('each', 'n9'),
      ['n9.particle', 'dot.in'],
      ['dot.out', 'n1.particle'],
      ...chain('n1', 'one', 'off', 'two'),
    ];
  });
  expect(log).toBe(12327);
});

test('a bypassed helper passes its input on, and a bypassed generator starts nothing', async () => {
  const skipped = (set) =>
    set.add('Math', { a: set.add('Math', { a: 5 }).value, b: 100 }, { bypass: true }).value;
  expect(await valueOf(skipped)).toBe(5);
  const simulation = await simulate(2, (set) => {
    place(set, 'a');
    set.add('Die', {
      particle: set.add('FlowEmitter', { particle: each(set, 'a') }, { bypass: true }).birthParticle,
    });
  });
  expect([simulation.group('All').count, simulation.warnings]).toEqual([1, []]);
});

test('a rule on a group reaches its subgroups, and a regrouped particle keeps its channels', async () => {
  const simulation = await simulate(1, (set, graph) => {
    graph.group('inner', { parent: 'a', color: '#ff0000' });
    graph.group('deep', { parent: 'inner' });
    for (const group of ['inner', 'deep', 'b']) place(set, group);
    set.add('Size', { particle: each(set, 'a'), size: 3 });
    set.add('Group', {
      particle: set.add('Color', { particle: each(set, 'deep'), color: '#0000ff' }).particle,
      group: 'inner',
    });
  });
  expectNear(rows(simulation, 'All', 'size'), [3, 3, 0.1]);
  expect(rows(simulation, 'inner', 'color')).toEqual([
    [1, 0, 0],
    [0, 0, 1],
  ]);
  expect(simulation.group('deep').count).toBe(0);
});

test('deaths and regrouping across chunks keep exactly the right particles, and death wins', async () => {
  const simulation = await simulate(1, (set) => {
    place(set, 'a', { count: 10_000 });
    const particle = each(set, 'a');
    const { id } = set.add('ParticleData', { particle });
    const unless = (b) => set.add('Math', { operation: 'modulo', a: id, b }).value;
    set.add('SetChannel', { particle, type: 'int', int: id });
    set.add('Die', { particle, on: unless(3) });
    set.add('Group', { particle, group: 'b', on: unless(2) });
  });
  const ids = Array.from({ length: 10_000 }, (_, id) => id);
  expect(rows(simulation, 'a', 'custom')).toEqual(ids.filter((id) => id % 6 === 0));
  expect(rows(simulation, 'b', 'custom')).toEqual(ids.filter((id) => id % 6 === 3));
});

test('a wire into Time reads keys for each particle', async () => {
  const simulation = await simulate(1, (set) => {
    const { birthParticle, birthIndex } = set.add('PositionBorn', { group: 'a', mode: 'once', count: 6 });
    const keys = [
      [30, 1],
      [90, 5, 'step'],
      [120, 9, 'smooth'],
      [180, 1],
    ];
    set.add('Size', { particle: birthParticle, time: birthIndex, size: { keys } });
  });
  expectNear(rows(simulation, 'a', 'size'), [1, 1, 3, 5, 9, 5], 1e-4);
});

test("a birth rule can read the parent, and the parent's nodes run first", async () => {
  const simulation = await simulate(3, (set) => {
    place(set, 'a', { count: 3, size: 1 });
    const particle = each(set, 'a');
    const { birthParticle } = set.add('FlowEmitter', {
      particle,
      group: 'b',
      shape: 'square',
      ratePerSecond: 20,
    });
    const twice = set.add('Math', {
      operation: 'multiply',
      a: set.add('ParticleData', { particle }).id,
      b: 2,
    });
    set.add('SetChannel', { particle: birthParticle, scalar: twice.value });
  });
  expect(rows(simulation, 'b', 'custom')).toEqual([0, 2, 4, 0, 2, 4]);
});

test('another particle is read as it was before the rule, and writes to it all count', async () => {
  const Poke = defineNode({
    type: 'Poke',
    category: 'Test',
    role: 'operator',
    help: '',
    inputs: { particle: input.required('particle', ''), other: input.required('particle', '') },
    lower({ particle, other }) {
      particle.set('size', other.get('size').add(1));
      other.add('mass', particle.get('size'));
    },
  });
  const build = (set) => {
    place(set, 'a', { count: 9000, radius: 5, size: 1 });
    set.add(Poke, { particle: each(set, 'a'), other: each(set, 'All') });
  };
  const simulation = await simulate(1, build, {}, { nodes: [Poke] });
  expect(new Set(rows(simulation, 'a', 'size'))).toEqual(new Set([2]));
  expect(rows(simulation, 'a', 'mass').reduce((sum, mass) => sum + mass)).toBe(3 * 9000);
});

test('a whole-data node runs before its readers, and only when its inputs change', async () => {
  const frames = [];
  const Census = defineNode({
    type: 'Census',
    category: 'Test',
    role: 'data',
    help: '',
    inputs: { group: input.group(''), factor: input.scalar(1, '') },
    outputs: { total: output('scalar', '') },
    run: ({ group, factor }, step) => (
      frames.push(step.frame),
      { total: factor * step.groups(group)[0].count }
    ),
  });
  const build = (set) => {
    place(set, 'a');
    const particle = each(set, 'a');
    set.add('Size', {
      particle,
      size: set.add(Census, {
        group: 'b',
        factor: {
          keys: [
            [1, 1, 'step'],
            [5, 3],
          ],
        },
      }).total,
    });
  };
  const simulation = await simulate(
    8,
    (set) => (place(set, 'b', { count: 4 }), build(set)),
    {},
    { nodes: [Census] },
  );
  expect(rows(simulation, 'a', 'size')).toEqual([12]);
  frames.length = 0;
  await simulate(8, build, {}, { nodes: [Census] });
  expect(frames).toEqual([1, 5]);
});

test('a rule is one kernel, and a new value or key compiles nothing', () => {
  const graph = (drag, y, mode = 'none') =>
    graphOf((set) => {
      const particle = each(set, 'a');
      set.add('Force', {
        particle,
        acceleration: {
          keys: [
            [1, [0, 0, 0]],
            [9, [0, y, 0]],
          ],
        },
      });
      set.add('Drag', { particle, drag: set.add('Random', { max: drag }).value });
      set.add('Attractor', { particle, falloff: mode });
    });
  const previous = compileGraph(graph(1, 2), registry);
  expect(previous.stages.steps.length).toBe(1);
  expect(compileGraph(graph(3, 4), registry, { previous }).stages).toBe(previous.stages);
  expect(compileGraph(graph(1, 2, 'inverse'), registry, { previous }).stages).not.toBe(previous.stages);
});

test('wires convert between types, and a wired value is kept in its range', async () => {
  const into = (type, value) =>
    valueOf((set, each) => {
      const { particle } = set.add('SetChannel', { particle: each, type, [type]: value(set, each) });
      return set.add('GetChannel', { particle, type })[type === 'vector' ? 'vector' : 'scalar'];
    });
  expect(await into('int', (set) => set.add('Math', { a: 2.7 }).value)).toBe(3);
  expect(await into('vector', (set) => set.add('Math', { a: 2 }).value)).toEqual([2, 2, 2]);
  expectNear(
    await into('scalar', (set, particle) => set.add('ParticleData', { particle }).scale),
    Math.sqrt(3),
  );
  const sized = await simulate(1, (set) => place(set, 'a', { size: set.add('Math', { a: -4 }).value }));
  expect(rows(sized, 'a', 'size')).toEqual([0]);
});
