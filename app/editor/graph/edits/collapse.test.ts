import { readFileSync } from 'node:fs';

import fc from 'fast-check';
import { produce } from 'immer';
import { expect, it } from 'vitest';

import { parseGraph } from '../../../../engine/graph/document/parse.ts';
import { validateGraph } from '../../../../engine/graph/validate.ts';
import { registry } from '../../../../nodes/index.ts';
import { Simulation } from '../../../library/index.ts';
import { collapse, expand } from './boxes.ts';
import { addReroute } from './nodes.ts';
import { Sheet } from './sheet.ts';

const FRAME = 26;

async function particlesOf(graph) {
  const simulation = await Simulation.create(graph, { threads: 1 });
  await simulation.seek(FRAME);
  const { groups } = simulation.displayFrame();
  simulation.dispose();
  const bytes = ({ values }) =>
    Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString('base64');
  return groups.map(({ count, channels }) => [
    count,
    Object.entries(channels)
      .map(([name, data]) => name + bytes(data))
      .sort(),
  ]);
}

it.each(['tap', 'turrets'])(
  'simulates %s the same with any selection collapsed, and expanded again',
  async (name) => {
    const original = parseGraph(
      readFileSync(new URL(`../../../../examples/${name}.drift.json`, import.meta.url)),
    );
    const expected = await particlesOf(original);
    expect(Math.max(...expected.map(([count]) => count))).toBeGreaterThan(10);

    let compared = 0;
    const choices = fc.tuple(
      fc.nat(99),
      fc.nat(99),
      fc.array(fc.boolean(), { minLength: 32, maxLength: 32 }),
    );
    const property = fc.asyncProperty(choices, async ([setPick, wirePick, isChosen]) => {
      const { id: set, wires } = original.sets[setPick % original.sets.length];
      const edited = (graph, recipe) =>
        produce(graph, (draft) => void recipe(new Sheet(draft, { set }, registry)));
      let outcome;
      let boxed;
      try {
        boxed = edited(original, (sheet) => {
          if (wires.length > 0) addReroute(sheet, wires[wirePick % wires.length], [0, 0]);
          outcome = collapse(sheet, {
            nodes: sheet.network.nodes.map(({ id }) => id).filter((_, index) => isChosen[index]),
          });
        });
      } catch (error) {
        expect(error.message).toMatch(/come back through|Select the nodes/);
        return;
      }
      const expanded = edited(boxed, (sheet) => expand(sheet, outcome.id));
      expect([...validateGraph(boxed, registry), ...validateGraph(expanded, registry)]).toEqual([]);
      const inBox = await particlesOf(boxed);
      expect(await particlesOf(expanded)).toEqual(inBox);
      // The artist is told when the running order changes. Otherwise nothing may.
      if (outcome.reordered.length > 0) return;
      expect(inBox).toEqual(expected);
      compared++;
    });
    await fc.assert(property, { seed: 5, numRuns: 30, endOnFailure: true });
    expect(compared).toBeGreaterThan(7);
  },
);
