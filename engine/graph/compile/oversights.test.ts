import { readdirSync } from 'node:fs';

import { expect, test } from 'vitest';

import { checkGraph, loadGraph } from '../../../app/library/index.ts';
import { each, graphOf } from '../../../nodes/testing/simulate.ts';

const messagesOf = (build) =>
  checkGraph(graphOf(build)).map(({ severity, message }) => `${severity}: ${message}`);

test('an input of a mode that was never chosen is a warning, and one left from another mode is not', () => {
  const collide = (inputs) =>
    messagesOf((set, graph) =>
      set.add('Collide', { particle: each(set, 'a'), objects: [graph.object('box', 'Box')], ...inputs }),
    );
  expect(collide({})).toEqual([
    'warning: "objects" has no effect, since "shape" is left at "plane". Set "shape" to "objects".',
  ]);
  expect(collide({ shape: 'objects' })).toEqual([]);
  expect(collide({ shape: 'plane' })).toEqual([]);
});

test('a channel that is read but never written is a warning, with the nearest name', () => {
  const reading = (channel) =>
    messagesOf((set) => {
      const particle = each(set, 'a');
      set.add('SetChannel', { particle, channel: 'heat' });
      set.add('Size', { particle, size: set.add('GetChannel', { particle, channel }).scalar });
    });
  expect(reading('haet')).toEqual([
    'warning: No node writes a channel "haet", so it reads as 0. Did you mean "heat"?',
  ]);
  expect([...reading('heat'), ...reading('mass')]).toEqual([]);
});

test('so is one that a script reads, and what a script writes counts', () => {
  const messages = messagesOf((set) => {
    const particle = each(set, 'a');
    const ax = 'vec2f@uv = sin(@velocty); addtogroup("wet"); @size = @age + @heat;';
    const mel =
      "particle_in_set('heat', particle_in_get('lifespan') + particle_in_get('uv_1') + particle_in_get('int group_wet'))";
    set.add('ParticleAX', { particle, script: ax });
    set.add('ExpressionME-L', { particle, script: mel, inputs: ['particle particle'] });
  });
  expect(messages).toEqual([
    'warning: No node writes a channel "velocty", so it reads as 0. Did you mean "velocity"?',
    'warning: No node writes a channel "lifespan", so it reads as 0. Did you mean "lifeSpan"?',
  ]);
});

test.each([
  [{ type: 'Gravity' }, '"Attractor" or "Force"'],
  [{ type: 'FlowEmitter', params: { spread: 5 } }, '"spreadAngle"'],
  [{ type: 'FlowEmitter', params: { type: 'rate' } }, '"ratePerArea"'],
])('for %j it suggests %s', (node, name) => {
  const [{ message }] = checkGraph({
    spindrift: 1,
    sets: [{ id: 'main', nodes: [{ id: 'node', ...node }] }],
  });
  expect(message).toContain(`Did you mean ${name}?`);
});

test.each(readdirSync('examples').filter((name) => name.endsWith('.drift.json')))(
  '%s has no warning',
  async (name) => {
    expect(checkGraph(await loadGraph(`examples/${name}`))).toEqual([]);
  },
);

test('a wire from another set is named for what it is', () => {
  const sets = [
    { id: 'first', nodes: [{ id: 'each', type: 'PPass' }] },
    { id: 'second', nodes: [{ id: 'pull', type: 'Force' }], wires: [['each.particle', 'pull.particle']] },
  ];
  expect(checkGraph({ spindrift: 1, sets })[0].message).toMatch(/in the set "first", but a wire stays/);
});
