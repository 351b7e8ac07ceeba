import { analyze, lowerScript } from '../../engine/expression/mel/compile.ts';
import { melFor } from '../../engine/expression/mel/language.ts';
import { PORT_KINDS } from '../../engine/expression/mel/ports/list.ts';
import { defineAdaptiveNode } from '../../engine/graph/declare/adaptive.ts';
import { defineNode, type Inputs, type NodeDefinition } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { hostOf } from './mel/host.ts';
import { inputsOf, outputsOf } from './mel/ports.ts';

export const ExpressionMEL = defineAdaptiveNode(
  {
    script: input.script('', 'What to do for each element, in ME-L.'),
    inputs: input.ports(
      PORT_KINDS.in,
      "The node's inputs, in order. The first says what the script runs for.",
    ),
    outputs: input.ports(PORT_KINDS.out, "The node's outputs, in order."),
  },
  ({ script, inputs, outputs }) => {
    const lists = { in: inputs, out: outputs };
    const analysis = analyze(script, lists);
    const { ports, source, problems, channelsRead, channelsWritten } = analysis;
    const first = ports.in.at(0);
    const countsElements = first?.kind === 'field' || first?.kind === 'objects';
    const definition: NodeDefinition = defineNode({
      type: 'ExpressionME-L',
      category: 'Expressions',
      role: 'operator',
      help: "Runs a script in thinkingParticles' ME-L for each voxel, particle or part of a mesh.",
      details:
        'Its ports are those that its lists name and those that its script declares. [The manual](mel.md) ' +
        'has the language, and [its reference](mel-functions.md) every function.',
      keywords: ['script', 'code', 'formula', 'wrangle', 'mel', 'ExprTk', 'ExpressionVDB'],
      language: melFor(ports, lists),
      problems,
      inputs: inputsOf(analysis),
      outputs: outputsOf(analysis, countsElements || first?.kind === 'group'),
      overVoxels: countsElements,
      readsChannels: channelsRead,
      writesChannels: channelsWritten,
      givesBirth: source?.givesBirth,
      lower: (given, context) => lowerScript(source!, hostOf(given as Inputs, context)).outputs,
    });
    return first?.kind === 'group'
      ? { ...definition, over: (names) => names[first.name] as string }
      : definition;
  },
);
