import { describe, expect, it } from 'vitest';

import { validateGraph } from '../../../../engine/graph/validate.ts';
import { outputFeeding } from '../model/origin.ts';
import { edited, graphOf, nodeIdsOf, sheetOf, testRegistry, wiresOf } from '../testing/sheets.ts';
import { collapse, expand, removeExposed, renameExposed } from './boxes.ts';
import { readBoxFile, writeBoxFile } from './boxFile.ts';
import { pasteFragment } from './fragment.ts';
import { addNode } from './nodes.ts';
import { connect, reconnect } from './wires.ts';

const INSIDE = { box: 'box' };
const flat = graphOf(
  ['each:Each', 'age:Age', 'add:Add', 'push:Push', 'pull:Push'],
  [
    'each.particle>age.particle',
    'each.particle>push.particle',
    'each.particle>pull.particle',
    'age.age>add.a',
    'add.sum>push.strength',
    'add.sum>pull.strength',
  ],
);
const boxed = edited(flat, (sheet) => collapse(sheet, { nodes: ['age', 'add', 'push'] }));

describe('collapsing', () => {
  it('exposes each outside source once, and stands where the first node stood', () => {
    expect(nodeIdsOf(boxed)).toEqual(['each', 'box', 'pull']);
    expect(boxed.blackBoxes[0]).toMatchObject({
      id: 'box',
      inputs: [{ id: 'particle', to: ['age.particle', 'push.particle'] }],
      outputs: [{ id: 'sum', from: 'add.sum' }],
    });
    expect(wiresOf(boxed)).toEqual([
      'box.sum>pull.strength',
      'each.particle>box.particle',
      'each.particle>pull.particle',
    ]);
  });

  it('is undone by expanding, which also drops the unused box', () => {
    const graph = edited(boxed, (sheet) => expand(sheet, 'box'));
    expect(graph.sets[0].nodes).toEqual(flat.sets[0].nodes);
    expect(wiresOf(graph)).toEqual(wiresOf(flat));
    expect(graph.blackBoxes).toBeUndefined();
  });

  it('refuses a selection that the wires leave and enter again', () => {
    expect(() => edited(flat, (sheet) => collapse(sheet, { nodes: ['age', 'push'] }))).toThrow(
      /through "add"/,
    );
  });

  it('names the nodes whose place in the running order it changes', () => {
    const reordered = (nodes) => {
      const graph = graphOf(['a:Push', 'b:Push', 'c:Push', 'd:Push']);
      return collapse(sheetOf(graph), { nodes }).reordered;
    };
    expect(reordered(['a', 'c'])).toEqual(['b', 'c']);
    expect(reordered(['b', 'c'])).toEqual([]);
  });

  it('lets a probe find the real output on either side of a box', () => {
    const feeding = (instances, to) => outputFeeding(boxed, testRegistry, { set: 'main', instances }, to);
    expect(feeding([], 'pull.strength')).toEqual({ set: 'main', node: 'box/add', port: 'sum' });
    expect(feeding(['box'], 'push.particle')).toEqual({ set: 'main', node: 'each', port: 'particle' });
  });
});

describe('exposed ports', () => {
  const exposed = edited(boxed, (sheet) => connect(sheet, ['/inputs./new', 'add.b']), INSIDE);
  const valued = edited(exposed, (sheet) => (sheet.network.nodes[1].params = { b: 4 }));

  it('follows a new name on every instance', () => {
    const graph = edited(
      valued,
      (sheet) => {
        renameExposed(sheet, 'inputs', 'b', 'extra');
        renameExposed(sheet, 'outputs', 'sum', 'total');
      },
      INSIDE,
    );
    expect(graph.sets[0].nodes[1].params).toEqual({ extra: 4 });
    expect(wiresOf(graph)).toContain('box.total>pull.strength');
    for (const name of ['particle', 'a.b', ' ']) {
      expect(() => edited(valued, (sheet) => renameExposed(sheet, 'inputs', 'b', name), INSIDE)).toThrow(
        /cannot be called/,
      );
    }
  });

  it("takes a removed port's wires and values with it, and keeps them if its wire only moves", () => {
    const removed = edited(
      valued,
      (sheet) => ['b', 'particle'].map((name) => removeExposed(sheet, 'inputs', name)),
      INSIDE,
    );
    expect(removed.sets[0].nodes[1].params).toBeUndefined();
    expect(wiresOf(removed)).not.toContain('each.particle>box.particle');
    const moved = edited(
      valued,
      (sheet) => reconnect(sheet, ['/inputs.b', 'add.b'], 'push.strength'),
      INSIDE,
    );
    expect(moved.blackBoxes[0].inputs[1]).toEqual({ id: 'b', to: ['push.strength'] });
    expect(moved.sets[0].nodes[1].params).toEqual({ b: 4 });
  });

  it("hands an instance's values to the nodes that it expands into", () => {
    const graph = edited(valued, (sheet) => expand(sheet, 'box'));
    expect(graph.sets[0].nodes.find(({ id }) => id === 'add').params).toEqual({ b: 4 });
  });

  it('refuses a port of another type, and a box inside itself', () => {
    expect(() => edited(boxed, (sheet) => connect(sheet, ['/inputs.particle', 'add.b']), INSIDE)).toThrow(
      /type particle/,
    );
    expect(() =>
      edited(boxed, (sheet) => addNode(sheet, { type: 'BlackBox', box: 'box' }, [0, 0]), INSIDE),
    ).toThrow(/inside itself/);
  });
});

describe('a black-box file', () => {
  const { name, text } = writeBoxFile(sheetOf(boxed), 'box');
  const changed = (change) => {
    const file = JSON.parse(text);
    change(file);
    return JSON.stringify(file);
  };

  it.each([
    ['as written', Buffer.from(text)],
    ['with a byte-order mark and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
    ['as UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
  ])('opens in another graph %s', (_, bytes) => {
    const graph = edited(graphOf([]), (sheet) => pasteFragment(sheet, readBoxFile(bytes, name), [0, 0]));
    expect(name).toBe('box.driftbox.json');
    expect(graph.blackBoxes).toEqual(boxed.blackBoxes);
    expect(validateGraph(graph, testRegistry)).toEqual([]);
  });

  it.each([
    [/line \d+, column \d+: Broken JSON/, text.slice(0, 200)],
    [/format version 99/, changed((file) => (file.spindrift = 99))],
    [/not a Spindrift graph/, '{}'],
    [/a whole graph, not a black box/, JSON.stringify(flat)],
    [/does not hold it/, changed((file) => delete file.blackBoxes)],
    [/contains itself/, changed((file) => file.blackBoxes[0].nodes.push(file.sets[0].nodes[0]))],
  ])('is refused with %s', (reason, source) => {
    expect(() => readBoxFile(source, name)).toThrow(reason);
    expect(() => readBoxFile(source, name)).toThrow(name);
  });
});
