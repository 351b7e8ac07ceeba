import { expect, it } from 'vitest';

import { parseGraph } from '../../../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../../../engine/graph/document/serialize.ts';
import { validateGraph } from '../../../../engine/graph/validate.ts';
import { edited, graphOf, sheetOf, testRegistry, wiresOf } from '../testing/sheets.ts';
import { collapse } from './boxes.ts';
import { extractFragment, pasteFragment } from './fragment.ts';

const ids = (members) => members.map(({ id }) => id);
const copied = (graph, nodes) => parseGraph(serializeGraph(extractFragment(sheetOf(graph), { nodes })));
const pasted = (graph, fragment) => edited(graph, (sheet) => pasteFragment(sheet, fragment, [0, 0]));

const source = edited(
  graphOf(
    [
      { id: 'each', type: 'Each', params: { group: 'spray' } },
      { id: 'push', type: 'Push', params: { strength: { parameter: 'wind' }, toward: 'tip' } },
    ],
    ['each.particle>push.particle'],
    {
      groups: [{ id: 'water' }, { id: 'spray', parent: 'water' }, { id: 'unused' }],
      parameters: {
        wind: { type: 'scalar', value: 2 },
        scale: { type: 'scalar', value: 3 },
        unused: { type: 'int', value: 1 },
      },
      objects: [
        { id: 'arm', type: 'Marker', params: { size: { parameter: 'scale' } } },
        { id: 'tip', type: 'Marker', parent: 'arm' },
        { id: 'unused', type: 'Lamp' },
      ],
    },
  ),
  (sheet) => collapse(sheet, { nodes: ['push'] }),
);
const fragment = copied(source, ['each', 'box']);

it('brings the groups, parameters, objects and boxes that the nodes need, and no others', () => {
  const graph = pasted(graphOf([]), fragment);
  expect(ids(graph.groups)).toEqual(['water', 'spray']);
  expect(Object.keys(graph.parameters).sort()).toEqual(['scale', 'wind']);
  expect(ids(graph.objects)).toEqual(['arm', 'tip']);
  expect(wiresOf(graph)).toEqual(['each.particle>box.particle']);
  expect(validateGraph(graph, testRegistry)).toEqual([]);
});

it('shares what the graph already has', () => {
  const graph = pasted(source, fragment);
  expect({ ...graph, sets: [], layout: {} }).toEqual({ ...source, sets: [], layout: {} });
  expect(wiresOf(graph)).toEqual(['each.particle>box.particle', 'each2.particle>box2.particle']);
});

it('renames what only has the same name', () => {
  const other = graphOf([], [], {
    parameters: { wind: { type: 'text', value: 'north' } },
    objects: [{ id: 'tip', type: 'Lamp' }],
    blackBoxes: [{ id: 'box' }],
  });
  const graph = pasted(other, fragment);
  expect(graph.sets[0].nodes[1].box).toBe('box2');
  expect(graph.blackBoxes[1].nodes[0].params).toEqual({ strength: { parameter: 'wind2' }, toward: 'tip2' });
  expect(graph.parameters.wind.value).toBe('north');
  expect(validateGraph(graph, testRegistry)).toEqual([]);
});

it('copies a node of an unknown type unharmed', () => {
  const future = {
    id: 'vortex',
    type: 'Vortex',
    version: 3,
    params: { into: 'foam', odd: { deep: [null, 1] } },
  };
  const graph = graphOf(['each:Each', future], ['each.particle>vortex.swirl'], { groups: [{ id: 'foam' }] });
  const copy = pasted(graphOf([]), copied(graph, ['each', 'vortex']));
  expect(copy.sets).toEqual(graph.sets);
  expect(copy.groups).toEqual(graph.groups);
});
