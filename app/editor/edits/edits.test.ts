import { produce } from 'immer';
import { describe, expect, test } from 'vitest';

import { allSets } from '../../../engine/graph/document/tree.ts';
import { validateGraph } from '../../../engine/graph/validate.ts';
import { inTreeOrder, moveMember, removeMember, renameGroup, renameObject } from './hierarchy.ts';
import { toggleKey, withKeysMoved } from './keys.ts';
import { exposeAsParameter, removeParameter, renameParameter } from './parameters.ts';
import { readSlot, setValue } from './params.ts';
import { ASSET_PORTS, namesGiven } from './references.ts';
import { moveSet, removeSet, renameSet } from './sets.ts';
import { registry, sampleGraph } from './testing/scene.ts';

/** Every edit here must leave a valid graph valid. */
function edited(recipe) {
  const graph = produce(sampleGraph(), (draft) => void recipe(draft));
  expect(validateGraph(graph, registry)).toEqual([]);
  return graph;
}

const slotOf = (id, name, ...instances) => ({ kind: 'node', network: { set: 'main', instances }, id, name });
const outline = (members) => inTreeOrder(members).map(({ member, depth }) => '>'.repeat(depth) + member.id);
const strength = registry.nodes.get('Push').inputs.strength;

describe('groups and objects', () => {
  test('a renamed group is followed through parameters and black boxes, and other text is left alone', () => {
    const graph = edited((draft) => renameGroup(draft, registry, 'water', 'sea'));
    expect(graph.parameters.which.value).toBe('sea');
    expect(readSlot(graph, slotOf('each', 'group', 'one'))).toBe('sea');
    expect(namesGiven(graph, registry, ASSET_PORTS)).toEqual(['water']);
  });

  test('a renamed object is followed in lists, parents and the view', () => {
    const graph = edited((draft) => renameObject(draft, registry, 'mark', 'aim'));
    expect(readSlot(graph, slotOf('read', 'targets'))).toEqual(['lamp', 'aim']);
    expect(graph.view.lookThrough).toBe('aim');
  });

  test('taken and malformed names are refused', () => {
    expect(() => edited((draft) => renameGroup(draft, registry, 'water', 'All'))).toThrow('is taken');
    expect(() => edited((draft) => renameSet(draft, 'main', 'a/b'))).toThrow('An id is');
  });

  test('a group moves with its children, and never into them', () => {
    const { groups } = edited((draft) => moveMember(draft.groups, 'water', { parent: 'dust' }));
    expect(outline(groups)).toEqual(['dust', '>water', '>>spray']);
    expect(() => edited((draft) => moveMember(draft.groups, 'water', { parent: 'spray' }))).toThrow('itself');
  });

  test("a deleted group's children move up", () => {
    const { groups } = sampleGraph();
    removeMember(groups, 'water');
    expect(groups).toEqual([{ id: 'spray' }, { id: 'dust' }]);
  });

  test("a bad file's cycles and orphans are still listed", () => {
    expect(
      outline([
        { id: 'a', parent: 'b' },
        { id: 'b', parent: 'a' },
        { id: 'c', parent: 'gone' },
      ]),
    ).toEqual(['c', 'a', '>b']);
  });
});

describe('sets', () => {
  test('layouts follow a move, and go with a deletion', () => {
    const graph = edited((draft) => moveSet(draft, 'main', { parent: 'late' }));
    expect(graph.layout.sets).toEqual({
      'late/main': { nodes: { each: [1, 2] } },
      'late/main/inner': { nodes: { push: [3, 4] } },
    });
    expect(edited((draft) => removeSet(draft, 'main')).layout.sets).toEqual({});
  });

  test('a set that meets its namesake gets a free id', () => {
    const graph = edited((draft) =>
      moveSet(draft, renameSet(draft, 'main/inner', 'late'), { before: 'main' }),
    );
    expect(allSets(graph).map(({ path }) => path)).toEqual(['late2', 'main', 'late']);
  });
});

describe('values', () => {
  const inBox = slotOf('push', 'strength', 'one');

  test('a new key lies on the curve, and removing the last one keeps the value', () => {
    expect(
      readSlot(
        edited((draft) => toggleKey(draft, inBox, strength, 5)),
        inBox,
      ).keys,
    ).toEqual([
      [1, 0],
      [5, 2],
      [11, 5],
    ]);
    expect(
      readSlot(
        edited((draft) => [1, 11].map((frame) => toggleKey(draft, inBox, strength, frame))),
        inBox,
      ),
    ).toBe(5);
  });

  test('a moved key takes the place of one that it lands on', () => {
    expect(
      withKeysMoved(
        [
          [1, 0, 'step'],
          [4, 1],
          [9, 2],
        ],
        [1],
        8,
      ),
    ).toEqual([
      [4, 1],
      [9, 0, 'step'],
    ]);
  });

  test('an exposed value keeps its keys, and is then changed in the parameter', () => {
    const graph = edited((draft) => {
      exposeAsParameter(draft, inBox, strength);
      setValue(draft, inBox, strength, 7, 11);
    });
    expect(readSlot(graph, inBox)).toEqual({ parameter: 'strength' });
    expect(graph.parameters.strength.value).toEqual({
      keys: [
        [1, 0],
        [11, 7],
      ],
    });
  });

  test('users follow a renamed parameter, and keep the value of a deleted one', () => {
    expect(edited((draft) => renameParameter(draft, registry, 'force', 'f')).objects[0].params.size).toEqual({
      parameter: 'f',
    });
    expect(edited((draft) => removeParameter(draft, registry, 'force')).objects[0].params.size).toBe(3);
  });
});
