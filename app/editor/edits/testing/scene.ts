// A few made-up node types and a graph that uses them, so that these tests do not change with the real ones.
import { input, output } from '../../../../engine/graph/declare/ports.ts';
import { createRegistry } from '../../../../engine/graph/declare/registry.ts';
import { graphFromJson } from '../../../../engine/graph/document/parse.ts';
import { testRegistry } from '../../graph/testing/sheets.ts';

const inputs = {
  path: input.path('', '', { access: 'read' }),
  targets: input.optional('objects', ''),
  mode: input.choice(['near', 'far'], 'near', ''),
  tint: input.color('#ff0000', ''),
};
const reader = {
  type: 'Read',
  category: 'Test',
  role: 'data',
  help: '',
  inputs,
  outputs: { count: output('int', '') },
};

export const registry = createRegistry(
  [...testRegistry.nodes.values(), reader],
  [...testRegistry.objects.values()],
);

export const sampleGraph = () =>
  graphFromJson({
    spindrift: 1,
    parameters: { which: { type: 'text', value: 'water' }, force: { type: 'scalar', value: 3 } },
    groups: [{ id: 'water' }, { id: 'spray', parent: 'water' }, { id: 'dust' }],
    objects: [
      { id: 'mark', type: 'Marker', params: { size: { parameter: 'force' } } },
      { id: 'lamp', type: 'Lamp', parent: 'mark' },
    ],
    blackBoxes: [
      {
        id: 'box',
        inputs: [{ id: 'source', to: ['each.group'] }],
        nodes: [
          { id: 'each', type: 'Each', params: { group: 'water' } },
          {
            id: 'push',
            type: 'Push',
            params: {
              strength: {
                keys: [
                  [1, 0],
                  [11, 5],
                ],
              },
              toward: 'mark',
            },
          },
        ],
        wires: [['each.particle', 'push.particle']],
      },
    ],
    sets: [
      {
        id: 'main',
        nodes: [
          { id: 'each', type: 'Each', params: { group: { parameter: 'which' } } },
          { id: 'one', type: 'BlackBox', box: 'box', params: { source: 'water' } },
          { id: 'read', type: 'Read', params: { path: 'water', targets: ['lamp', 'mark'] } },
        ],
        sets: [
          {
            id: 'inner',
            nodes: [{ id: 'push', type: 'Push', params: { strength: { parameter: 'force' } } }],
          },
        ],
      },
      { id: 'late' },
    ],
    view: { lookThrough: 'mark' },
    layout: { sets: { main: { nodes: { each: [1, 2] } }, 'main/inner': { nodes: { push: [3, 4] } } } },
  });
