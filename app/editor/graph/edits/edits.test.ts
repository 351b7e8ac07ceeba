import fc from 'fast-check';
import { produce } from 'immer';
import { describe, expect, it } from 'vitest';

import { parseGraph } from '../../../../engine/graph/document/parse.ts';
import { serializeGraph } from '../../../../engine/graph/document/serialize.ts';
import { emptyGraph } from '../../../../engine/graph/document/types.ts';
import { validateGraph } from '../../../../engine/graph/validate.ts';
import { SpindriftError } from '../../../../engine/problem.ts';
import { sceneOf } from '../model/scene.ts';
import { arbitraryCanvasEdit } from '../testing/arbitraryEdits.ts';
import { edited, graphOf, nodeIdsOf, sheetOf, testRegistry, wiresOf } from '../testing/sheets.ts';
import { duplicate } from './contents.ts';
import { addNode, addReroute, ensureSet, removeItems, renameNode, toggleBypass } from './nodes.ts';
import { shiftInOrder } from './order.ts';
import { allSheets } from './sheet.ts';
import { connect, insertOnWire, wireChecker, wireRefusal } from './wires.ts';

const rule = graphOf(
  ['each:Each', 'age:Age', 'push:Push', 'add:Add', 'pull:Push'],
  ['each.particle>age.particle', 'each.particle>push.particle', 'age.age>push.strength'],
);

describe('nodes', () => {
  it('makes a set for the first node, and numbers the next of its type', () => {
    const graph = edited(
      produce(emptyGraph(), (draft) => void ensureSet(draft)),
      (sheet) => {
        addNode(sheet, { type: 'Push' }, [10.4, -0.2]);
        addNode(sheet, { type: 'Push' }, [0, 90]);
      },
    );
    expect(graph.layout.sets.main.nodes).toEqual({ push: [10, 0], push2: [0, 90] });
  });

  it('gives a new node the group that was named last, or else the first', () => {
    const groups = [{ id: 'a' }, { id: 'b' }];
    const added = (nodes) =>
      edited(graphOf(nodes, [], { groups }), (sheet) => addNode(sheet, { type: 'Each' }, [0, 0]));
    expect(added([]).sets[0].nodes[0].params).toEqual({ group: 'a' });
    expect(added([{ id: 'x', type: 'Each', params: { group: 'b' } }]).sets[0].nodes[1].params).toEqual({
      group: 'b',
    });
  });

  it('removes a node with its wires, but keeps a wire through removed dots', () => {
    const dotted = edited(rule, (sheet) => {
      addReroute(sheet, ['age.age', 'push.strength'], [0, 0]);
      addReroute(sheet, ['reroute.out', 'push.strength'], [0, 0]);
    });
    expect(wiresOf(dotted)).toContain('reroute.out>reroute2.in');
    const plain = edited(dotted, (sheet) => removeItems(sheet, { nodes: ['reroute', 'reroute2'] }));
    expect(wiresOf(plain)).toEqual(wiresOf(rule));
    expect(plain.layout.sets.main).toEqual({});
    const without = edited(rule, (sheet) => removeItems(sheet, { nodes: ['age'] }));
    expect(wiresOf(without)).toEqual(['each.particle>push.particle']);
  });

  it('renames by label, and leaves no trace when a name or a bypass is taken back', () => {
    const changed = edited(rule, (sheet) => {
      renameNode(sheet, 'push', ' Wind ');
      toggleBypass(sheet, ['push']);
    });
    expect(changed.sets[0].nodes[2]).toEqual({ id: 'push', type: 'Push', label: 'Wind', bypass: true });
    const back = edited(changed, (sheet) => {
      renameNode(sheet, 'push', '');
      toggleBypass(sheet, ['push']);
    });
    expect(back).toStrictEqual(rule);
  });

  it('changes the running order, but never against a wire', () => {
    const order = (graph) => nodeIdsOf(graph).filter((id) => ['each', 'push', 'pull'].includes(id));
    const both = edited(rule, (sheet) => connect(sheet, ['each.particle', 'pull.particle']));
    const chained = edited(rule, (sheet) => connect(sheet, ['push.particle', 'pull.particle']));
    expect(() => edited(chained, (sheet) => shiftInOrder(sheet, 'pull', -1))).toThrow(/has to run after/);
    expect(order(edited(both, (sheet) => shiftInOrder(sheet, 'pull', -1)))).toEqual(['each', 'pull', 'push']);
    expect(() => edited(rule, (sheet) => shiftInOrder(sheet, 'push', -1))).toThrow(
      /already runs first in its rule/,
    );
    expect(() => edited(rule, (sheet) => shiftInOrder(sheet, 'pull', 1))).toThrow(/already runs last/);
  });

  it('feeds duplicates from the same sources, and wires them among themselves', () => {
    const graph = edited(rule, (sheet) => duplicate(sheet, { nodes: ['age', 'push'] }, [0, 100]));
    expect(wiresOf(graph).filter((wire) => wire.includes('2'))).toEqual([
      'age2.age>push2.strength',
      'each.particle>age2.particle',
      'each.particle>push2.particle',
    ]);
  });
});

describe('wires', () => {
  it('replaces the wire into an input', () => {
    const graph = edited(rule, (sheet) => connect(sheet, ['add.sum', 'push.strength']));
    expect(wiresOf(graph).filter((wire) => wire.endsWith('strength'))).toEqual(['add.sum>push.strength']);
  });

  it.each([
    ['each.particle', 'add.a', /Type mismatch/],
    ['add.sum', 'add.a', /cycle/],
    ['add.sum', 'each.group', /takes no wire/],
  ])('refuses %s to %s', (from, to, reason) => {
    expect(() => edited(rule, (sheet) => connect(sheet, [from, to]))).toThrow(reason);
    expect(wireChecker(sheetOf(rule), from, 'outputs')(to)).toBe(wireRefusal(sheetOf(rule), [from, to]));
  });

  it('inserts a node that passes a value on', () => {
    const graph = edited(rule, (sheet) => insertOnWire(sheet, 'add', ['age.age', 'push.strength']));
    expect(wiresOf(graph).slice(0, 2)).toEqual(['add.sum>push.strength', 'age.age>add.a']);
  });

  it('chains an operator into a particle wire, to run before the end of the wire', () => {
    const graph = edited(rule, (sheet) => insertOnWire(sheet, 'pull', ['each.particle', 'push.particle']));
    expect(wiresOf(graph).slice(2)).toEqual(['each.particle>pull.particle', 'pull.particle>push.particle']);
    expect(nodeIdsOf(graph)).toEqual(['each', 'age', 'pull', 'push', 'add']);
  });

  it('inserts no node that would leave the wire without an end', () => {
    expect(() => edited(rule, (sheet) => insertOnWire(sheet, 'pull', ['age.age', 'push.strength']))).toThrow(
      /no ports/,
    );
  });
});

it('leaves a valid graph that can be saved, opened and drawn, after any run of edits', () => {
  const applied = new Set();
  const runs = fc.array(arbitraryCanvasEdit(testRegistry), { minLength: 25, maxLength: 25 });
  const property = fc.property(runs, (edits) => {
    let graph = rule;
    for (const { label, recipe } of edits) {
      try {
        const next = produce(graph, recipe);
        if (next !== graph) applied.add(label);
        graph = next;
      } catch (error) {
        if (!(error instanceof SpindriftError)) throw error;
      }
      expect(validateGraph(graph, testRegistry)).toEqual([]);
    }
    const text = serializeGraph(graph);
    expect(serializeGraph(parseGraph(text))).toBe(text);
    for (const sheet of allSheets(graph, testRegistry))
      expect(sceneOf(sheet).wires.size).toBe(sheet.wires().length);
  });
  fc.assert(property, { seed: 11, numRuns: 150 });
  expect(applied.size).toBe(22);
});
