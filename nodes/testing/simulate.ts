// Short ways to build and run a graph in a test.
import { expect } from 'vitest';

import { GraphBuilder, Simulation } from '../../app/library/index.ts';

/** `build` gets the graph's one set, and the graph. The groups a, b and c are there already. */
export function graphOf(build, settings = {}) {
  const graph = new GraphBuilder(settings);
  for (const id of ['a', 'b', 'c']) graph.group(id);
  build(graph.set('main'), graph);
  return graph.build();
}

export async function simulate(frames, build, settings = {}, options = {}) {
  const simulation = await Simulation.create(graphOf(build, settings), { threads: 1, ...options });
  await simulation.seek(frames);
  return simulation;
}

/** Particles that are born on the first step, at rest unless told otherwise. Gives their birth output. */
export function place(set, group, inputs = {}) {
  return set.add('PositionBorn', { group, mode: 'once', count: 1, speed: 0, ...inputs }).birthParticle;
}

export function each(set, group) {
  return set.add('PPass', { group }).particle;
}

/** A channel in the order of the ids: a number for each particle, or a list of its components. */
export function rows(simulation, group, channel) {
  const reader = simulation.group(group);
  const [ids, values] = [reader.read('id'), reader.read(channel)];
  const size = values.length / ids.length;
  const order = [...ids.keys()].sort((a, b) => ids[a] - ids[b]);
  return order.map((index) =>
    size === 1 ? values[index] : [...values.subarray(index * size, (index + 1) * size)],
  );
}

/** The value of an output for one particle at rest. `build` gets the set, the particle and the graph. */
export async function valueOf(build, frames = 1, settings = {}) {
  let type;
  const simulation = await simulate(
    frames,
    (set, graph) => {
      place(set, 'a');
      const particle = each(set, 'a');
      const value = build(set, particle, graph);
      type = ['vector', 'color', 'rotation'].includes(value.type) ? 'vector' : 'scalar';
      set.add('SetChannel', { particle, channel: 'result', type, [type]: value });
    },
    settings,
  );
  return rows(simulation, 'a', 'result')[0];
}

export function expectNear(actual, expected, tolerance = 1e-5) {
  const [found, wanted] = [[actual].flat(Infinity), [expected].flat(Infinity)];
  const isNear =
    found.length === wanted.length &&
    found.every((value, index) => Math.abs(value - wanted[index]) <= tolerance);
  if (!isNear) expect(actual, `to within ${tolerance}`).toEqual(expected);
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const distance = (a, b = [0, 0, 0]) => Math.hypot(...a.map((part, axis) => part - b[axis]));
