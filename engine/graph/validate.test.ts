import { expect, test } from 'vitest';

import { registry } from '../../nodes/index.ts';
import { describeProblem } from '../problem.ts';
import { compileGraph } from './compile/plan.ts';
import { graphFromJson } from './document/parse.ts';
import { sampleFile } from './testing/sample.ts';
import { valueAt, valueFault } from './values.ts';

function problemsAfter(change) {
  const file = sampleFile();
  change({ file, tap: file.sets[0].nodes[2], fall: file.sets[1] });
  return compileGraph(graphFromJson(file), registry).problems.map(describeProblem);
}

test('the sample has no problems', () => expect(problemsAfter(() => {})).toEqual([]));

const maths = (fall, ...ids) => fall.nodes.push(...ids.map((id) => ({ id, type: 'Math' })));

test.each([
  [
    ({ tap }) => (tap.type = 'FlowEmiter'),
    /^node "tap" in set "emit": .*no node type "FlowEmiter". Did you mean "FlowEmitter"/,
  ],
  [({ tap }) => (tap.type = 'constructor'), /no node type "constructor"/],
  [({ tap }) => (tap.params.rastersize = 1), /no parameter "rastersize". Did you mean "rasterSize"/],
  [({ tap }) => (tap.params.toString = 1), /no parameter "toString"/],
  [({ tap }) => (tap.params.group = 'watter'), /group "watter".*Did you mean "water"/],
  [({ tap }) => (tap.params.shape = 'sqare'), /Did you mean "square"/],
  [({ tap }) => (tap.params.speed = { parameter: 'sped' }), /Did you mean "speed"/],
  [({ tap }) => (tap.params.rasterSize = '0.05'), /"rasterSize" must be a number, but it is "0.05"/],
  [({ tap }) => (tap.params.rasterSize = 0), /"rasterSize" must be at least/],
  [({ tap }) => (tap.params.variation = null), /must be a number, but it is null/],
  [({ tap }) => (tap.params.xGate.keys[1][1] = 2), /at key 120 must be at most 1/],
  [({ tap }) => tap.params.xGate.keys[0].push('smoth'), /Did you mean "smooth"/],
  [({ tap }) => (tap.params.group = { keys: [[1, 'water']] }), /cannot have keys/],
  [({ tap }) => (tap.speed = 3), /Put it inside "params"/],
  [
    ({ file }) => (file.parameters.speed.value = -1),
    /"speed" \(from the parameter "speed"\) must be at least 0/,
  ],
  [({ file }) => (file.groups[0].parent = 'nozzle'), /inside itself/],
  [({ file }) => file.groups.push({ id: 'All' }), /"All" is the root/],
  [({ fall }) => fall.nodes.push({ id: 'save', type: 'Math' }), /Two nodes have the id "save"/],
  [({ fall }) => (fall.wires[0][1] = 'gravity.partcle'), /no input "partcle". Did you mean "particle"/],
  [({ fall }) => (fall.wires[0][0] = 'eech.particle'), /no node "eech".*Did you mean "each"/],
  [
    ({ fall }) => fall.wires.push(['each.particle', 'gravity.acceleration']),
    /Type mismatch.*particle.*vector/,
  ],
  [({ fall }) => fall.wires.push(['aim.inFocus', 'save.path']), /takes no wire/],
  [({ fall }) => fall.wires.push(['aim.particle', 'gravity.particle']), /Two wires lead into/],
  [
    ({ fall }) => (maths(fall, 'p', 'q'), fall.wires.push(['p.value', 'q.a'], ['q.value', 'p.a'])),
    /cycle: p → q → p/,
  ],
  [({ fall }) => fall.wires.push(['aim.inFocus', 'save.on']), /node "save".*only inside its own rule/],
  [({ fall }) => fall.wires.pop(), /node "aim".*Particle needs a wire/],
  [({ fall }) => (fall.nodes[3].params.path = 'water.txt'), /must end in .*\.ply/],
  ...['../w.ply', 'a/../../w.ply', '/tmp/w.ply', '..\\w.ply', 'C:/w.ply'].map((path) => [
    ({ fall }) => (fall.nodes[3].params.path = path),
    /leaves the output folder/,
  ]),
  [
    ({ file, fall }) => {
      file.blackBoxes = [{ id: 'loop', nodes: [{ id: 'again', type: 'BlackBox', box: 'loop' }] }];
      fall.nodes.push({ id: 'box', type: 'BlackBox', box: 'loop' });
    },
    /node "box\/again".*contains itself/,
  ],
  [
    ({ file, fall }) => {
      const pair = (level) => ['a', 'b'].map((id) => ({ id, type: 'BlackBox', box: `b${level + 1}` }));
      file.blackBoxes = Array.from({ length: 30 }, (_, level) => ({
        id: `b${level}`,
        nodes: level < 29 ? pair(level) : [],
      }));
      fall.nodes.push({ id: 'bomb', type: 'BlackBox', box: 'b0' });
    },
    /at most 20000 nodes/,
  ],
])('%#: one fault gives one message that names it', (change, message) => {
  expect(problemsAfter(change)).toEqual([expect.stringMatching(message)]);
});

test('a chain of nodes as long as the limit compiles', () => {
  const problems = problemsAfter(({ fall }) => {
    const ids = Array.from({ length: 15_000 }, (_, index) => `m${index}`);
    maths(fall, ...ids);
    ids.forEach((id, index) =>
      fall.wires.push([`${id}.value`, index === 0 ? 'aim.laziness' : `m${index - 1}.a`]),
    );
  });
  expect(problems).toEqual([]);
});

test('keys are linear, stepped or smooth, and flat outside their range', () => {
  const at = (keys, frames) => frames.map((frame) => valueAt({ type: 'scalar' }, { keys }, frame));
  expect(
    at(
      [
        [20, 8],
        [10, 4],
      ],
      [0, 10, 12.5, 20, 99],
    ),
  ).toEqual([4, 4, 5, 8, 8]);
  expect(
    at(
      [
        [10, 4, 'step'],
        [20, 8],
      ],
      [19.9, 20],
    ),
  ).toEqual([4, 8]);
  expect(
    at(
      [
        [0, 0, 'smooth'],
        [4, 32],
      ],
      [1, 2, 3],
    ),
  ).toEqual([5, 16, 27]);
  const smooth = at(
    [
      [0, 0, 'smooth'],
      [1, 9, 'smooth'],
      [9, 10],
    ],
    Array.from({ length: 91 }, (_, tenth) => tenth / 10),
  );
  expect(smooth).toEqual(smooth.toSorted((a, b) => a - b));
});

test("every node's defaults fit its own ports, and its conditions name real inputs", () => {
  for (const [type, node] of [...registry.nodes, ...registry.objects]) {
    expect(node.type).toBe(type);
    for (const [name, port] of Object.entries(node.inputs)) {
      if (port.default !== undefined)
        expect(valueFault(port, port.default), `${type}.${name}`).toBeUndefined();
      for (const [other, values] of Object.entries(port.when ?? {})) {
        for (const value of values)
          expect(valueFault(node.inputs[other], value), `${type}.${name}`).toBeUndefined();
      }
    }
  }
});
