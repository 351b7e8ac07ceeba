// A script is checked, and if it has no mistake, it is compiled and run for a particle.
import { randomScript } from '../../../engine/expression/ax/testing/random-script.ts';
import { SNIPPETS } from '../../../engine/expression/mel/snippets.ts';
import { Heap } from '../../../engine/memory/heap.ts';
import { serialMachine } from '../../../engine/memory/tasks.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import { Timeline } from '../../../engine/simulation/timeline.ts';
import { FieldAX } from '../../../nodes/expressions/field-ax.ts';
import { ParticleAX } from '../../../nodes/expressions/particle-ax.ts';
import { registry } from '../../../nodes/index.ts';
import { graphOf, place } from '../../../nodes/testing/simulate.ts';
import { checkProblems } from '../refusal.ts';
import { whole } from '../samples.ts';

const machine = serialMachine(new Heap());

async function runNodes(nodes, wires) {
  const graph = graphOf((set) => place(set, 'a'));
  graph.sets.push({ ...graph.sets[0], id: 'script', nodes, wires });
  const timeline = new Timeline(graph, registry, machine, 0);
  try {
    if (timeline.plan.problems.some(({ severity }) => severity === 'error'))
      throw new SpindriftError(timeline.plan.problems);
    while (!(await timeline.approach(1)));
  } finally {
    timeline.simulator.reset();
  }
}

/** The names and the signatures of a language's functions are the words that a change brings in. */
function samplesOf(scripts, language, callOf) {
  const calls = language
    .builtins()
    .filter(({ kind }) => kind === 'function')
    .flatMap(({ signatures }) => signatures.slice(0, 2).map(callOf));
  const repeats = Math.ceil(calls.length / scripts.length);
  return [...new Array(repeats).fill(scripts).flat(), ...calls].map(whole);
}

export function mel() {
  const { language } = registry.nodes.get('ExpressionME-L');
  const statements = `var a[3] := {1, 2, 3}; var s := 0;
for (var i := 0; i < 3; i += 1) { if (a[i] > 2) break; else s += a[i] ^ 2; };
while (s < 9) { s *= 2; }; repeat s -= 1; until (s < 3);
switch { case s > 1 : s := 0; default : s := 1; };
var w := 'a\\0x41c'; w += s ? w[1:] : 'b'; w[s:2] := w; var v[9] := [1 : s]; sort(v, 'descending', 1, 5);
assert(w like 'a*' or s == null, 'no'); s := (w[])(2) $f07(s, 1, group_in_pid + 1);
group_in_velocity := ~{ s ? a : a * 2 };`;
  const callOf = (signature) =>
    `var a[3] := wp; var s := 2; ${signature.replace(/(?<=[(,] ?)[^,()]+/g, (name) => (name.includes('[') ? 'a' : 's'))};`;
  const samples = samplesOf([statements, ...SNIPPETS.map(({ code }) => code)], language, callOf);
  const run = (bytes) => {
    const script = String(bytes);
    const isOverGroup = !script.includes('input_desc') || /^input_desc\('group'/.test(script);
    const params = { script, ...(isOverGroup && { inputs: ['group group'], group: 'a' }) };
    return runNodes([{ id: 'script', type: 'ExpressionME-L', params }], []);
  };
  return { samples, run };
}

export function ax() {
  const snippets = [FieldAX, ParticleAX].flatMap(({ language }) => language.snippets.map(({ code }) => code));
  const random = [1, 2, 3, 4].map((seed) => randomScript(seed, 3));
  const callOf = (signature) => {
    const [, name, list] = /(\w+)\((.*)\)/.exec(signature);
    const types = list.match(/(?<=^|, )\w+/g) ?? [];
    const variables = types.map((type, at) => `${type} a${at} = ${type === 'string' ? '"a"' : '@mass'};`);
    return `${variables.join(' ')} ${name}(${types.map((_, at) => `a${at}`).join(', ')});`;
  };
  const run = (bytes) => {
    const params = { script: String(bytes) };
    checkProblems(FieldAX.adapt(params).problems ?? []);
    const nodes = [
      { id: 'each', type: 'PPass', params: { group: 'a' } },
      { id: 'script', type: 'ParticleAX', params },
    ];
    return runNodes(nodes, [['each.particle', 'script.particle']]);
  };
  return { samples: samplesOf([...snippets, ...random], ParticleAX.language, callOf), run };
}
