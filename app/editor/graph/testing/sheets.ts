// A few made-up node types, so that tests of the edits do not change with the real ones.
import { produce } from 'immer';

import { input, output } from '../../../../engine/graph/declare/ports.ts';
import { createRegistry } from '../../../../engine/graph/declare/registry.ts';
import { graphFromJson } from '../../../../engine/graph/document/parse.ts';
import { Sheet } from '../edits/sheet.ts';

const node = (type, role, inputs, outputs = {}) => ({
  type,
  category: 'Test',
  role,
  help: '',
  inputs,
  outputs,
});
const particle = input.required('particle', '');

export const testRegistry = createRegistry(
  [
    node(
      'Each',
      'initiator',
      { group: input.group('') },
      { particle: output('particle', '', { kind: 'stream', prominent: true }) },
    ),
    node(
      'Push',
      'operator',
      {
        particle,
        strength: input.scalar(1, ''),
        toward: input.optional('object', ''),
      },
      { particle: output('particle', '') },
    ),
    node(
      'Age',
      'helper',
      { particle },
      { age: output('scalar', '', { prominent: true }), life: output('scalar', '') },
    ),
    node('Add', 'helper', { a: input.scalar(0, ''), b: input.scalar(0, '') }, { sum: output('scalar', '') }),
  ],
  [
    { type: 'Marker', category: 'Test', help: '', inputs: { size: input.scalar(1, '') } },
    { type: 'Lamp', category: 'Test', help: '', inputs: {} },
  ],
);

/** A graph with one set, `main`. Nodes are written `id:Type`, or in full, and wires `from.port>to.port`. */
export function graphOf(nodes, wires = [], rest = {}) {
  const inFull = (entry) =>
    typeof entry === 'string' ? { id: entry.split(':')[0], type: entry.split(':')[1] } : entry;
  const sets = [{ id: 'main', nodes: nodes.map(inFull), wires: wires.map((wire) => wire.split('>')) }];
  return graphFromJson({ spindrift: 1, sets, ...rest });
}

export const sheetOf = (graph, id = { set: 'main' }) => new Sheet(graph, id, testRegistry);

export const edited = (graph, recipe, id) => produce(graph, (draft) => void recipe(sheetOf(draft, id)));

export const wiresOf = (graph, id) =>
  sheetOf(graph, id)
    .wires()
    .map((wire) => wire.join('>'))
    .sort();

export const nodeIdsOf = (graph, id) => sheetOf(graph, id).network.nodes.map((member) => member.id);
