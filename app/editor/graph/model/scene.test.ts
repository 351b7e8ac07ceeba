import fc from 'fast-check';
import { expect, it } from 'vitest';

import { showPorts } from '../edits/nodes.ts';
import { edited, graphOf, sheetOf } from '../testing/sheets.ts';
import { holds, holdsPoint, overlaps } from './geometry.ts';
import { lineOf, sceneOf } from './scene.ts';
import { tidied } from './tidy.ts';

const names = (ports) => ports.map(({ name }) => name);
const overlapping = (bounds) => bounds.filter((a) => bounds.some((b) => a !== b && overlaps(a, b)));

it('shows required, prominent and wired ports, and the others when asked', () => {
  const graph = graphOf(['age:Age', 'push:Push', 'pull:Push'], ['age.age>push.strength']);
  const { cards } = sceneOf(sheetOf(edited(graph, (sheet) => showPorts(sheet, 'age', ['out.life'], true))));
  expect(names(cards.get('push').inputs)).toEqual(['particle', 'strength']);
  expect(cards.get('pull')).toMatchObject({ inputs: [{ name: 'particle', lacking: true }], hidden: 2 });
  expect(names(cards.get('age').outputs)).toEqual(['age', 'life']);
});

it('gives a missing node the ports that its wires use', () => {
  const graph = graphOf(
    ['each:Each', 'new:Vortex', 'add:Add'],
    ['each.particle>new.swirl', 'new.speed>add.a'],
  );
  const card = sceneOf(sheetOf(graph)).cards.get('new');
  expect([card.kind, names(card.inputs), names(card.outputs)]).toEqual(['missing', ['swirl'], ['speed']]);
});

it('arranges any graph with nothing overlapping and every wire running rightward', () => {
  const sources = fc.array(fc.tuple(fc.nat(400), fc.nat(400)), { minLength: 1, maxLength: 250, size: 'max' });
  const property = fc.property(sources, (picks) => {
    const wires = picks.flatMap((pair, index) =>
      pair.flatMap((pick, port) =>
        index > 0 && pick % 3 ? [`n${pick % index}.sum>n${index}.${'ab'[port]}`] : [],
      ),
    );
    const graph = graphOf(
      picks.map((_, index) => `n${index}:Add`),
      wires,
    );
    graph.sets[0].notes = [{ id: 'n0', text: 'A note that shares an id with a node.' }];
    const scene = sceneOf(sheetOf(graph));
    expect(scene.bounds.size).toBe(picks.length + 1);
    expect(overlapping([...scene.bounds.values()])).toEqual([]);
    for (const { wire } of scene.wires.values()) {
      const [from, to] = wire.map((end) => scene.bounds.get(end.split('.')[0]));
      expect(from[0] + from[2]).toBeLessThan(to[0]);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 12 });
});

it('stacks the operators of a rule in their running order', () => {
  const ids = ['c', 'a', 'd', 'b'];
  const wires = ids.toSorted().map((id) => `each.particle>${id}.particle`);
  const { bounds } = sceneOf(sheetOf(graphOf(['each:Each', ...ids.map((id) => `${id}:Push`)], wires)));
  expect(ids.toSorted((a, b) => bounds.get(a)[1] - bounds.get(b)[1])).toEqual(ids);
});

it('keeps nodes out of the way of a long wire', () => {
  const wires = [
    'each.particle>age.particle',
    'age.age>add.a',
    'add.sum>push.strength',
    'each.particle>push.particle',
  ];
  const scene = sceneOf(sheetOf(graphOf(['each:Each', 'age:Age', 'add:Add', 'push:Push'], wires)));
  const line = lineOf(scene, ['each.particle', 'push.particle']);
  expect(
    ['age', 'add'].filter((id) => line.some((point) => holdsPoint(scene.bounds.get(id), point))),
  ).toEqual([]);
});

it('takes a wire that runs leftward under the cards, and not through them', () => {
  const nodes = { a: [0, 0], between: [240, 60], low: [240, 170], far: [240, 600], b: [480, -20] };
  const ids = Object.keys(nodes).map((id) => `${id}:Add`);
  const scene = sceneOf(sheetOf(graphOf(ids, ['b.sum>a.a'], { layout: { sets: { main: { nodes } } } })));
  const line = lineOf(scene, ['b.sum', 'a.a']).slice(1, -1);
  expect(line.filter((point) => [...scene.bounds.values()].some((card) => holdsPoint(card, point)))).toEqual(
    [],
  );
  expect(Math.max(...line.map(([, y]) => y))).toBeLessThan(nodes.far[1]);
});

it('keeps stored places, and keeps a frame around its nodes when it tidies', () => {
  const frames = [{ id: 'frame', label: '', bounds: [-50, -50, 400, 300] }];
  const layout = { sets: { main: { nodes: { a: [0, 0], b: [10, 10] }, frames } } };
  const scene = sceneOf(
    sheetOf(graphOf(['a:Add', 'b:Add', 'c:Add'], ['a.sum>b.a', 'b.sum>c.a'], { layout })),
  );
  expect([scene.bounds.get('b').slice(0, 2), scene.unstored]).toEqual([[10, 10], ['c']]);
  const bounds = tidied(scene, [...scene.bounds.keys()]);
  expect(['a', 'b', 'c'].map((id) => holds(bounds.get('frame.frame'), bounds.get(id)))).toEqual([
    true,
    true,
    false,
  ]);
  expect(overlapping(['a', 'b', 'c'].map((id) => bounds.get(id)))).toEqual([]);
});
