import fc from 'fast-check';
import { expect, test } from 'vitest';

import { registry } from '../../nodes/index.ts';
import { graphFromJson } from '../graph/document/parse.ts';
import { sampleFile } from '../graph/testing/sample.ts';
import { Heap } from '../memory/heap.ts';
import { STOP_CANCELLED } from '../memory/layout.ts';
import { serialMachine } from '../memory/tasks.ts';
import { Cancelled } from '../problem.ts';
import { Timeline } from './timeline.ts';

const machine = serialMachine(new Heap());

function edited(change = () => {}) {
  const file = sampleFile();
  const tap = file.sets[0].nodes[2].params;
  Object.assign(tap, {
    rasterSize: 0.1,
    variation: 0.5,
    lifeSpan: 0.4,
    yGate: {
      keys: [
        [1, 0],
        [12, 0.2],
        [30, 0.4],
      ],
    },
  });
  change({ file, tap, fall: file.sets[1] });
  return graphFromJson(file);
}

const open = (graph = edited(), cacheBytes = 1e9) => new Timeline(graph, registry, machine, cacheBytes);

function stateAt(timeline, frame) {
  timeline.focus = frame;
  while (!timeline.approach(frame));
  const { groups, guides } = timeline.ready(frame);
  return {
    groups,
    guides,
    files: timeline.simulator.files().map(({ pieces }) => Buffer.concat([...pieces()]).toString('hex')),
  };
}

const EDITS = [
  [31, () => {}],
  [31, ({ file }) => (file.layout = { sets: { fall: { nodes: { aim: [5, 5] } } } })],
  [31, ({ file }) => (file.groups[1].color = '#ff0000')],
  [31, ({ file }) => (file.settings.frames[1] = 300)],
  [31, ({ fall }) => (fall.nodes[3].params.path = 'other.####.ply')],
  [
    31,
    ({ fall }) =>
      fall.nodes.push(
        { id: 'loose', type: 'Math' },
        { id: 'idle', type: 'PPass' },
        { id: 'unwired', type: 'Drag' },
      ),
  ],
  [13, ({ tap }) => (tap.yGate.keys[2][1] = 0.9)],
  [
    20,
    ({ fall }) =>
      (fall.nodes[1].params.acceleration = {
        keys: [
          [1, [0, -9.81, 0], 'step'],
          [20, [0, 0, 0]],
        ],
      }),
  ],
  [1, ({ fall }) => (fall.nodes[2].params.type = 'worldY')],
  [1, ({ file }) => (file.parameters.speed.value = 3)],
  [1, ({ file }) => (file.settings.seed = 8)],
  [1, ({ fall }) => (fall.nodes[1].bypass = true)],
  [1, ({ file }) => file.groups.unshift({ id: 'new' })],
];

test.each(EDITS)(
  '%#: an edit keeps the frames before frame %d, and what follows is as in a fresh run',
  (affected, change) => {
    const timeline = open();
    stateAt(timeline, 30);
    timeline.setGraph(edited(change));
    expect(timeline.cache.ranges()).toEqual(affected > 1 ? [[1, affected - 1]] : []);
    expect(stateAt(timeline, 33)).toEqual(stateAt(open(edited(change)), 33));
  },
);

test('any scrubbing and editing, with any cache, gives the bits of a straight run', () => {
  const straight = new Map();
  const expected = (edit, frame) => {
    if (!straight.has(edit)) straight.set(edit, open(edited(EDITS[edit][1])));
    return stateAt(straight.get(edit), frame);
  };
  const move = fc.tuple(fc.option(fc.nat(EDITS.length - 1), { freq: 2 }), fc.integer({ min: 1, max: 26 }));
  const scrub = (cacheBytes, moves) => {
    const timeline = open(edited(), cacheBytes);
    let current = 0;
    for (const [edit, frame] of moves) {
      if (edit !== null) timeline.setGraph(edited(EDITS[(current = edit)][1]));
      expect(stateAt(timeline, frame)).toEqual(expected(current, frame));
      expect(timeline.cache.bytes).toBeLessThanOrEqual(cacheBytes);
    }
  };
  const property = fc.property(
    fc.constantFrom(0, 70_000, 1e9),
    fc.array(move, { minLength: 5, maxLength: 8 }),
    scrub,
  );
  fc.assert(property, { seed: 4, numRuns: 12 });
});

test('a full cache stays spread over the range', () => {
  const timeline = open(edited(), 250_000);
  stateAt(timeline, 100);
  const kept = timeline.cache.ranges().flat();
  expect([kept[0], kept.at(-1)]).toEqual([1, 100]);
  expect(Math.max(...kept.slice(1).map((frame, index) => frame - kept[index]))).toBeLessThanOrEqual(32);
});

test('a cancelled frame leaves no trace, and the heap is given back', () => {
  const { heap } = machine;
  const before = heap.use.usedBytes;
  const timeline = open();
  stateAt(timeline, 5);
  heap.stopWord.fill(STOP_CANCELLED);
  expect(() => timeline.approach(9)).toThrow(Cancelled);
  heap.stopWord.fill(0);
  const resumed = stateAt(timeline, 9);
  timeline.simulator.reset();
  expect(heap.use.usedBytes).toBe(before);
  expect(resumed).toEqual(stateAt(open(), 9));
});

test('a failure names its node and frame, keeps the frames before it, and goes with the edit that mends it', () => {
  const timeline = open(
    edited(
      ({ tap }) =>
        (tap.rasterSize = {
          keys: [
            [1, 0.1, 'step'],
            [6, 1e-5],
          ],
        }),
    ),
  );
  expect(() => stateAt(timeline, 10)).toThrow(/node "tap" in set "emit": At frame 6: A raster size/);
  expect(timeline.cache.ranges()).toEqual([[1, 5]]);
  timeline.setGraph(edited());
  expect(stateAt(timeline, 10)).toEqual(stateAt(open(), 10));
});

test('a node with an error is left out, and the rest runs', () => {
  const timeline = open(edited(({ fall }) => (fall.nodes[1].type = 'Gone')));
  const water = stateAt(timeline, 5).groups[2];
  expect(water.count).toBeGreaterThan(0);
  expect([...water.channels.velocity.values.subarray(0, 3)]).toEqual([0, 0, 2]);
});

test('a probe gives the values on a wire, and changes nothing', () => {
  const timeline = open(
    edited(({ fall }) => {
      fall.nodes.push({ id: 'data', type: 'ParticleData' });
      fall.wires.push(['each.particle', 'data.particle']);
    }),
  );
  stateAt(timeline, 4);
  const { count, components } = timeline.probeNext({ set: 'fall', node: 'data', port: 'id' });
  const state = stateAt(timeline, 5);
  expect(count).toBe(state.groups[2].count);
  expect(components).toMatchObject([{ min: 1, max: count, mean: (count + 1) / 2 }]);
  expect(components[0].histogram.reduce((sum, bin) => sum + bin)).toBe(count);
  expect(state).toEqual(stateAt(open(), 5));
});
