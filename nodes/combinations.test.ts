import { expect, test } from 'vitest';

import { Heap } from '../engine/memory/heap.ts';
import { serialMachine } from '../engine/memory/tasks.ts';
import { Timeline } from '../engine/simulation/timeline.ts';
import { registry } from './index.ts';
import { Dice, randomGraph } from './testing/random-graph.ts';

const LAST = 4;
const machine = serialMachine(new Heap());

/** The particles at a frame, or the reason why there is no such frame. */
async function outcome(timeline, frame) {
  try {
    while (!(await timeline.approach(frame)));
    return timeline.ready(frame).groups;
  } catch (error) {
    return error.message;
  }
}

test.each([1, 2, 3, 4, 5, 6])(
  'the random graph of seed %i goes on from a checkpoint as if played straight',
  async (seed) => {
    const { graph, refusals } = randomGraph(new Dice(seed), 20);
    const timeline = new Timeline(graph, registry, machine, 1e8);
    const played = await outcome(timeline, LAST);
    timeline.cache.dropFrom(3);
    await outcome(timeline, 2);
    expect(await outcome(timeline, LAST)).toEqual(played);
    // A refusal is ours, in whole sentences, and not JavaScript's or WebAssembly's.
    const messages = typeof played === 'string' ? [...refusals, played] : refusals;
    expect(messages.filter((message) => !/[.?]$/.test(message))).toEqual([]);
    timeline.simulator.reset();
  },
);
