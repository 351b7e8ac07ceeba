import { describe, expect, test, vi } from 'vitest';

import { Simulation } from '../../app/library/index.ts';
import { volumeOf } from '../../engine/geometry/measure.ts';
import { boxMesh } from '../../engine/geometry/primitives.ts';
import { rotationVectorOf } from '../../engine/math/quaternion.ts';
import { inertiaOf, momentsOf } from '../../engine/solvers/rigid/inertia.ts';
import { loadRapier, rapier } from '../../engine/solvers/rigid/rapier.ts';
import { transformMesh } from '../../engine/geometry/combine.ts';
import { transformFrom } from '../../engine/geometry/transform.ts';
import { distance, each, expectNear, graphOf, place, rows, simulate } from '../testing/simulate.ts';
import { from, house, piecesIn } from './testing/wreck.ts';

const NONE = [0, 0, 0];
const floor = (graph, params) => [graph.object('floor', 'Plane', { width: 60, depth: 60, ...params })];

function body(set, group, shape, inputs) {
  const particle = place(set, group, { size: 1, spreadAngle: 0, ...inputs });
  set.add('StdShape', { particle, shape });
  return particle;
}

async function track(simulation, frames, read) {
  const found = [];
  while (simulation.frame < frames) found.push((await simulation.step(), read(piecesIn(simulation, 'b'))));
  return found;
}

describe('bodies', () => {
  test('have the inertia of their solid, however it is turned and stretched', () => {
    const turned = transformMesh(
      boxMesh([1, 2, 3]),
      transformFrom([4, 5, 6], [0.1, 0.7, 0.5, 0.5], [1, 1, 1]),
    );
    expectNear(inertiaOf(momentsOf(turned), [1, 1, 1]).principal.sort(), [5 / 12, 10 / 12, 13 / 12]);
    expectNear(inertiaOf(momentsOf(boxMesh([1, 1, 1])), [1, 2, 3]).principal, [13 / 12, 10 / 12, 5 / 12]);
    expectNear(momentsOf(turned).volume, volumeOf(turned), 1e-4);
  });

  test.each([
    [{ speed: 390, spin: 2600, substeps: 2 }, [390, 2600], []],
    [{ speed: 900, spin: 4000, substeps: 2 }, [400, 2700], ['400 m/s', '2700° a second']],
    [{ speed: 1, spin: 4000, substeps: 3 }, [1, 4000], []],
  ])('with %j, keep their speeds or say why not', async ({ speed, spin, substeps }, kept, warnings) => {
    const simulation = await simulate(2, (set) => {
      const particle = body(set, 'b', 'sphere', { speed });
      set.add('Spin', { particle, mode: 'world', axis: [0, 1, 0], speed: spin });
      set.add('ShapeCollision', { group: 'b', gravity: NONE, substeps });
    });
    expectNear(
      ['velocity', 'spin'].map((channel) => distance(rows(simulation, 'b', channel)[0])),
      kept,
      1,
    );
    expect(simulation.warnings.map(({ message }) => message)).toEqual(
      warnings.map((words) => expect.stringContaining(words)),
    );
  });

  test('bounce, and report the impulse to a rule', async () => {
    const simulation = await simulate(6, (set, graph) => {
      set.add('Mass', {
        particle: body(set, 'b', 'sphere', { position: [2, 1, 3], direction: [0, -1, 0], speed: 4 }),
        mass: 3,
      });
      const hit = set.add('ShapeCollision', {
        group: 'b',
        objects: floor(graph),
        gravity: NONE,
        bounce: 0.5,
      });
      const dust = place(set, 'c', {
        mode: 'everyStep',
        position: hit.position,
        direction: hit.normal,
        speed: 0,
      });
      const vector = set.add('Point3', {
        x: hit.impulse,
        y: hit.speed,
        z: set.add('ParticleData', { particle: hit.contact }).mass,
      }).vector;
      set.add('SetChannel', { particle: dust, channel: 'hit', type: 'vector', vector });
      set.add('SetChannel', { particle: dust, channel: 'normal', type: 'vector', vector: hit.normal });
    });
    expectNear(rows(simulation, 'b', 'velocity'), [0, 2, 0], 0.05);
    expectNear(
      ['position', 'normal'].map((name) => rows(simulation, 'c', name)),
      [2, 0, 3, 0, 1, 0],
      0.05,
    );
    expectNear(rows(simulation, 'c', 'hit'), [18, 4, 3], 0.5);
  });

  test('slide as far as friction lets them, and then sleep, under a Force too', async () => {
    for (const gravity of [[0, -9.81, 0], NONE]) {
      const simulation = await simulate(130, (set, graph) => {
        body(set, 'b', 'cube', { position: [0, 0.5, 0], direction: [1, 0, 0], speed: 4 });
        set.add('Force', { particle: each(set, 'b'), on: gravity === NONE });
        set.add('ShapeCollision', { objects: floor(graph), friction: 0.4, gravity });
      });
      expectNear(rows(simulation, 'b', 'position'), [16 / (2 * 0.4 * 9.81), 0.5, 0], 0.08);
      expect(rows(simulation, 'b', 'velocity')).toEqual([NONE]);
    }
  });

  test('share momentum by their masses', async () => {
    const simulation = await simulate(20, (set) => {
      set.add('Mass', { particle: body(set, 'b', 'sphere', { direction: [1, 0, 0], speed: 4 }), mass: 3 });
      body(set, 'b', 'sphere', { position: [2, 0, 0] });
      set.add('ShapeCollision', { gravity: NONE, bounce: 1 });
    });
    expectNear(rows(simulation, 'b', 'velocity'), [2, 0, 0, 6, 0, 0], 0.05);
  });

  test('ride on a moving object and on a passive particle', async () => {
    const simulation = await simulate(30, (set, graph) => {
      for (const x of [0, 50]) body(set, 'b', 'cube', { position: [x, 0.5, 0] });
      body(set, 'c', 'cube', { position: [50, -0.5, 0], speed: 1 });
      set.add('ShapeCollision', {
        group: 'b',
        passiveGroup: 'c',
        objects: floor(graph, {
          position: {
            keys: [
              [0, NONE],
              [30, [0, 1, 0]],
            ],
          },
        }),
      });
    });
    expectNear(rows(simulation, 'b', 'position'), [0, 1.5, 0, 50, 1.5, 0], 0.02);
  });

  test('fall through the hole of a concave one', async () => {
    const simulation = await simulate(40, (set, graph) => {
      graph.object('ring', 'Torus', { radius: 1, tubeRadius: 0.25, position: [0, 0.25, 0] });
      set.add('ObjToParticle', { objects: ['ring'], group: 'c' });
      body(set, 'b', 'cube', { position: [0, 2, 0], size: 0.4 });
      set.add('ShapeCollision', { objects: floor(graph) });
    });
    expectNear(
      ['b', 'c'].map((id) => rows(simulation, id, 'position')),
      [0, 0.2, 0, 0, 0.25, 0],
      0.02,
    );
  });
});

describe('breaking adds no energy', () => {
  const scenes = {
    'a torus': (graph) => {
      graph.object('house', 'Torus', { radius: 1, tubeRadius: 0.4, segments: 16 });
      graph.object('all', 'FGroup', { faces: '*', value: 1, fragmenter: 'cells' }, 'house');
      return ['house'];
    },
    'two blocks in one place': (graph) =>
      house(graph, { one: [{}, { value: 1, fragmenter: 'cells', parts: 'oneBox, twoBox' }], two: [{}] }),
    'blocks sunk into each other': (graph) => {
      const group = { value: 1, fragmenter: 'cells' };
      return house(graph, {
        base: [{ size: [3, 1, 3] }],
        post: [{ position: [0, 1.3, 0], size: [1, 2, 1] }, group],
        beam: [{ position: [0, 2, 0.1], size: [3, 0.5, 0.5] }, group],
      });
    },
  };
  test.each(Object.keys(scenes))('for %s', async (name) => {
    const simulation = await simulate(15, (set, graph) => {
      graph.object('cells', 'Fragmenter', { maxChunks: 15 });
      set.add('HFragmenter', { objects: scenes[name](graph), activationValue: from(3, 1) });
      set.add('ShapeCollision', { gravity: NONE });
    });
    const speeds = piecesIn(simulation).map(({ velocity }) => distance(velocity));
    expect(speeds.length).toBeGreaterThanOrEqual(15);
    expect(Math.max(...speeds)).toBeLessThan(0.005);
  });
});

describe('joints', () => {
  /** A cube at the origin, held there to a piece that stays, and set going. */
  const jointed = (joint, { velocity = NONE, spin = NONE }, inputs = {}, more = () => {}) =>
    simulate(0, (set, graph) => {
      const objects = house(graph, {
        post: [{ position: [5, 0, 0] }, {}],
        door: [{}, { value: 1, group: 'b' }],
      });
      graph.object('pin', 'Joint', { to: 'post', ...joint }, 'door');
      const { bornParticle: particle } = set.add('HFragmenter', {
        objects,
        group: 'a',
        activationValue: 1,
        ...inputs,
      });
      const on = set.add('Compare', {
        operation: 'greater',
        a: set.add('ParticleData', { particle }).id,
        b: 0,
      }).result;
      set.add('Velocity', { particle, velocity, on });
      set.add('Spin', { particle, mode: 'world', axis: spin, speed: distance(spin), on });
      more(set, graph);
      set.add('ShapeCollision', { gravity: NONE, sleep: false });
    });
  const poseOf = ([{ position, alignment }]) => [
    ...position,
    ...rotationVectorOf(alignment).map((part) => (part * 180) / Math.PI),
  ];
  const kick = (axis, size = 1) => ({
    [axis < 3 ? 'velocity' : 'spin']: NONE.with(axis % 3, axis < 3 ? size : 100 * size),
  });

  const FREE = {
    fixed: [],
    spherical: [3, 4, 5],
    ball: [3, 4, 5],
    wobble: [3, 4, 5],
    hinge: [4],
    slider: [1],
    cylindrical: [1, 4],
    spring: [1, 4],
  };
  test.each(Object.keys(FREE))('%s allows just its own motions', async (kind) => {
    const free = [];
    for (let axis = 0; axis < 6; axis++) {
      const pose = (await track(await jointed({ kind }, kick(axis)), 3, poseOf)).at(-1);
      const moved = pose.map((part, at) => Math.abs(part) / (at < 3 ? 0.1 : 10));
      if (moved[axis] > 0.4) free.push(axis);
      expect(Math.max(...moved.with(axis, moved[axis] > 0.4 ? 0 : moved[axis]))).toBeLessThan(0.02);
    }
    expect(free).toEqual(FREE[kind]);
  });

  test.each([
    [{ kind: 'hinge', angleRange: 80, initialAngle: 25 }, 4, [-20, 60], 1],
    [{ kind: 'ball', angleRange: 80, initialAngle: 25 }, 3, [-20, 60], 1],
    [{ kind: 'slider', length: 0.8, initialLength: 25, damping: 0 }, 1, [-0.2, 0.6], 0.01],
  ])('%j keeps its limits', async (joint, axis, limits, tolerance) => {
    const reach = async (way) =>
      way *
      Math.max(
        ...(await track(await jointed(joint, kick(axis, way)), 25, (pieces) => way * poseOf(pieces)[axis])),
      );
    expectNear([await reach(-1), await reach(1)], limits, tolerance);
  });

  test('a hinge may open by more than half a turn', async () => {
    const joint = { kind: 'hinge', angleRange: 270, initialAngle: 0 };
    const angles = await track(await jointed(joint, kick(4, 3)), 35, (pieces) => poseOf(pieces)[4]);
    expectNear(Math.max(...angles.slice(5).map((angle) => (angle + 360) % 360)), 270, 3);
  });

  test('a spring and a wobble swing as fast as they are told, and friction slows a hinge', async () => {
    const at = async (joint, motion, frames) =>
      (await track(await jointed(joint, motion), frames, poseOf)).at(-1);
    expectNear(
      (await at({ kind: 'spring', spring: Math.PI ** 2, springInitial: 0.5, damping: 0 }, {}, 30))[1],
      1,
      0.02,
    );
    expectNear((await at({ kind: 'wobble', wobble: 2, damping: 0 }, kick(3, 0.3), 15))[3], 30 / Math.PI, 0.3);
    expectNear(
      (await at({ kind: 'hinge', angleRange: 360, friction: 2 }, kick(4), 30))[4],
      50 * (1 - Math.exp(-2)),
      1,
    );
  });

  test('its own turn is its axis, and it may hold on to the world', async () => {
    const poses = await track(
      await jointed(
        { kind: 'slider', rotation: [0, 0, 90], to: undefined, damping: 0 },
        { velocity: [1, 1, 1] },
      ),
      6,
      poseOf,
    );
    expectNear(poses.at(-1), [0.2, 0, 0, 0, 0, 0], 0.01);
  });

  const isLoose = async (...args) =>
    Math.hypot(...(await track(await jointed(...args), 10, poseOf)).at(-1)) > 0.1;
  test('break at their thresholds, and only if breakable', async () => {
    const joint = { breakable: true, velocity: 2, rotationSpeed: 150 };
    const outcomes = [kick(0, 1.95), kick(0, 2.05), kick(3, 1.45), kick(3, 1.55)].map((motion) =>
      isLoose(joint, motion),
    );
    expect(await Promise.all([...outcomes, isLoose({ ...joint, breakable: false }, kick(0, 9))])).toEqual([
      false,
      true,
      false,
      true,
      false,
    ]);
  });

  test('break when a piece is knocked hard enough', async () => {
    const knock = (speed) => (set) =>
      set.add('Mass', {
        particle: body(set, 'c', 'sphere', { position: [-1.2, 0, 0], direction: [1, 0, 0], speed }),
        mass: 2400,
      });
    expect([
      await isLoose({ breakable: true, velocity: 3 }, {}, {}, knock(2)),
      await isLoose({ breakable: true, velocity: 3 }, {}, {}, knock(12)),
    ]).toEqual([false, true]);
  });

  test('break by code and by light, on the right frame', async () => {
    const pull = (set, graph) => {
      graph.object('sun', 'SunLight', {
        intensity: {
          keys: [
            [0, 0],
            [10, 1],
          ],
        },
      });
      set.add('Force', { particle: each(set, 'b'), acceleration: [3, 0, 0] });
    };
    const firstLoose = async (joint, inputs) =>
      1 +
      (
        await track(
          await jointed({ breakable: true, ...joint }, {}, inputs, pull),
          9,
          ([{ velocity }]) => velocity[0],
        )
      ).findIndex((speed) => speed > 0.05);
    expect(await firstLoose({ code: 3 }, { jointBreakCode: from(4, 3) })).toBe(4);
    expect(await firstLoose({ code: 2 }, { jointBreakCode: from(4, 3) })).toBe(0);
    expect(await firstLoose({ light: 0.55 }, { lights: ['sun'] })).toBe(6);
    expect(await firstLoose({ light: 0.55 }, { lights: ['sun'], jointBreakUseLight: false })).toBe(0);
  });
});

const collapse = graphOf((set, graph) => {
  graph.object('cells', 'Fragmenter', { maxChunks: 12 });
  const storey = (y, group) => [
    { position: [0.2 * y, y, 0], size: [2, 1.1, 1] },
    { fragmenter: 'cells', ...group },
  ];
  const objects = house(graph, {
    foot: [{}],
    low: storey(1, { value: 1 }),
    high: storey(2, {}),
    top: storey(3, {}),
  });
  graph.object(
    'pin',
    'Joint',
    { kind: 'hinge', to: 'high', position: [0, 2.5, 0], breakable: true, velocity: 2 },
    'top',
  );
  set.add('HFragmenter', { objects, activationValue: from(2, 1), spreadingSize: 3, spreadingTime: 16 });
  const { contact } = set.add('ShapeCollision', { objects: floor(graph, { position: [0, -0.5, 0] }) });
  set.add('VolumeFracture', { particle: contact, maxChunks: 2 });
});

test('a collapse goes on from a checkpoint with the bits of a straight run', async () => {
  const state = (simulation) =>
    ['id', 'position', 'alignment', 'velocity', 'spin'].map((name) => simulation.group('All').read(name));
  const straight = await Simulation.create(collapse, { threads: 1 });
  await straight.seek(40);
  expect(straight.group('All').count).toBeGreaterThan(37);
  const scrubbed = await Simulation.create(collapse, { threads: 1, cacheBytes: 1e9 });
  for (const frame of [1, 5, 12, 25]) {
    await scrubbed.seek(40);
    await scrubbed.seek(frame);
    while (scrubbed.frame < 40) scrubbed.timeline.simulator.advance();
    expect(state(scrubbed)).toEqual(state(straight));
  }
});

test('a fault inside the library is an error on the node, and the next run is sound', async () => {
  const { prototype } = rapier().PhysicsPipeline;
  const { step } = prototype;
  prototype.step = () => {
    throw new WebAssembly.RuntimeError('unreachable');
  };
  const failing = await Simulation.create(collapse, { threads: 1 });
  await expect(failing.seek(3).finally(() => (prototype.step = step))).rejects.toThrow(
    /shapeCollision.*The physics library failed/i,
  );
  const next = await Simulation.create(collapse, { threads: 1 });
  await next.seek(3);
  expect(next.group('All').count).toBe(13);
});

describe('our use of Rapier', () => {
  const cones = (set) => {
    const particle = place(set, 'a', { count: 20, lifeSpan: 0.1 });
    set.add('StdShape', { particle, shape: 'cone' });
    set.add('ShapeCollision', { group: 'a' });
  };

  /** How often a method of one of Rapier's classes is called during some work. */
  async function callsOf(className, method, work) {
    await loadRapier();
    const spy = vi.spyOn(rapier()[className].prototype, method);
    try {
      await work();
      return spy.mock.calls.length;
    } finally {
      spy.mockRestore();
    }
  }

  test('a world is freed once, on going back and on disposing', async () => {
    const frees = await callsOf('World', 'free', async () => {
      const simulation = await simulate(2, cones);
      await simulation.seek(1);
      simulation.dispose();
      simulation.dispose();
      expect(simulation.group('a').count).toBe(20);
      await expect(simulation.saveCheckpoint('unwritten')).rejects.toThrow('disposed');
    });
    expect(frees).toBe(2);
  });

  test('a hull is built once', async () => {
    expect(await callsOf('ConvexPolyhedron', 'intoRaw', () => simulate(1, cones))).toBe(20);
  });

  test('removing a body looks at no other collider', async () => {
    const dying = async () => expect((await simulate(8, cones)).group('a').count).toBe(0);
    expect(await callsOf('ColliderSet', 'unmapRemovedColliders', dying)).toBe(0);
  });
});
