import fc from 'fast-check';
import { expect, test } from 'vitest';

import { parseGraph } from '../../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../../engine/graph/document/serialize.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { networkAt } from '../edits/network.ts';
import { renameSet } from '../edits/sets.ts';
import { arbitrarySceneEdit } from '../edits/testing/arbitraryEdits.ts';
import { registry, sampleGraph } from '../edits/testing/scene.ts';
import { arbitraryCanvasEdit } from '../graph/testing/arbitraryEdits.ts';
import {
  beginGesture,
  cancelGesture,
  currentGraph,
  edit,
  endGesture,
  loadGraph,
  redo,
  undo,
  useDocument,
} from './document.ts';
import { reveal, useSession } from './session.ts';

const bytes = () => serializeGraph(currentGraph());
const steps = () => useDocument.getState().past.length;

function attempt({ label, recipe }) {
  const before = currentGraph();
  try {
    edit(label, recipe);
  } catch (error) {
    if (!(error instanceof SpindriftError)) throw error;
    expect(currentGraph()).toBe(before);
  }
}

test('any run of edits, undone, gives the first bytes, and redone, the last', () => {
  const anEdit = fc.oneof(arbitrarySceneEdit(registry), arbitraryCanvasEdit(registry));
  const action = fc.oneof(
    { weight: 8, arbitrary: fc.record({ edits: fc.tuple(anEdit) }) },
    {
      weight: 2,
      arbitrary: fc.record({
        edits: fc.array(anEdit, { maxLength: 4 }),
        end: fc.constantFrom(endGesture, cancelGesture),
      }),
    },
    { weight: 1, arbitrary: fc.constant('undo') },
  );
  let [made, insideBoxes] = [0, 0];
  const property = fc.property(fc.array(action, { maxLength: 30, size: 'max' }), (actions) => {
    loadGraph(sampleGraph());
    const history = [bytes()];
    for (const next of actions) {
      const before = currentGraph();
      if (next === 'undo') {
        undo();
        if (history.length > 1) history.pop();
      } else {
        if (next.end) beginGesture();
        next.edits.forEach(attempt);
        next.end?.();
        if (next.end === cancelGesture) expect(currentGraph()).toBe(before);
        if (currentGraph() !== before) history.push(bytes());
        if (currentGraph().blackBoxes !== before.blackBoxes) insideBoxes++;
      }
      expect(bytes()).toBe(history.at(-1));
      const { network } = useSession.getState();
      expect(Boolean(network && networkAt(currentGraph(), network))).toBe(currentGraph().sets.length > 0);
    }
    expect(serializeGraph(parseGraph(bytes()))).toBe(bytes());
    expect(steps()).toBe(history.length - 1);
    made += steps();
    for (const text of history.toReversed().slice(1)) {
      undo();
      expect(bytes()).toBe(text);
    }
    for (const text of history.slice(1)) {
      redo();
      expect(bytes()).toBe(text);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
  expect(made).toBeGreaterThan(800);
  expect(insideBoxes).toBeGreaterThan(150);
});

test('undo goes back to where the edit was made, and keeps untouched parts as they are', () => {
  loadGraph(sampleGraph());
  const { groups } = currentGraph();
  reveal({ set: 'main', node: 'one/push' });
  edit('Rename', (graph) => renameSet(graph, 'main', 'other'));
  expect(useSession.getState()).toMatchObject({ network: { set: 'other' }, selection: { kind: 'none' } });
  undo();
  expect(useSession.getState()).toMatchObject({
    network: { set: 'main', instances: ['one'] },
    selection: { ids: ['push'] },
  });
  expect(currentGraph().groups).toBe(groups);
});
