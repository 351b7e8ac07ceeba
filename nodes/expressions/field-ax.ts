import { blankHost } from '../../engine/expression/ax/check.ts';
import { CREATIONS } from '../../engine/expression/ax/run/grids.ts';
import { parseBindings, type ExternalValue } from '../../engine/expression/ax/run/launcher.ts';
import { ITERATIONS } from '../../engine/expression/ax/run/volume-pass.ts';
import { ROOT_LEVEL, STREAMINGS, VolumeProgram } from '../../engine/expression/ax/run/volumes.ts';
import { isReal, TYPES, type TypeName } from '../../engine/expression/ax/types.ts';
import { defineAdaptiveNode } from '../../engine/graph/declare/adaptive.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { fieldInput, fieldOutput } from '../fields/shared.ts';
import { axFor, isClock, portNamesOf } from './ax-ports.ts';
import { FIELD_SNIPPETS } from './ax-snippets.ts';

const section = 'Execution';
const level = { min: 0, max: ROOT_LEVEL, section };

const SETTINGS = {
  values: input.mode(ITERATIONS, 'active', 'Which voxels and tiles the script runs on.', { section }),
  createMissing: input.mode(
    CREATIONS,
    'matching',
    'A grid that the script assigns to, and the field lacks, gets the voxels of the first that it names, or none as in OpenVDB.',
    { section },
  ),
  tileStreaming: input.mode(
    STREAMINGS,
    'auto',
    'Whether an active tile is run on voxel by voxel. Auto does so if its voxels may come to differ.',
    { section },
  ),
  lowestLevel: input.int(
    0,
    "The finest level of the tree to run on: 0 is voxels, and 3 the root's tiles.",
    level,
  ),
  highestLevel: input.int(ROOT_LEVEL, 'The coarsest level to run on.', level),
  bindings: input.text(
    '',
    'Other names for grids. "d:density, v:vel" makes @d reach density, and @v reach vel.',
    { section },
  ),
};

const { language, declare } = axFor({
  host: () => blankHost('volumes'),
  taken: ['field', ...Object.keys(SETTINGS)],
  snippets: FIELD_SNIPPETS,
});

function valueFor(type: TypeName, given: unknown[]): ExternalValue {
  const { element, size } = TYPES[type];
  if (element === 'string') return given[0] as string;
  const parts = (given.flat() as number[]).map((part) => (isReal(element) ? part : Math.trunc(part) || 0));
  return size === 1 ? parts[0] : parts;
}

export const FieldAX = defineAdaptiveNode(
  {
    script: input.script(
      '// For each active voxel. Try: @density *= 2;',
      'An OpenVDB AX script. @name is a grid, and $name is a port.',
    ),
  },
  ({ script }) => {
    const { parsed, problems, ports, externals } = declare(script);
    const program = parsed && new VolumeProgram(parsed);
    return defineNode({
      type: 'FieldAX',
      category: 'Expressions',
      role: 'data',
      help: 'Runs an OpenVDB AX script on the voxels of a field.',
      details:
        'It runs over each grid that it assigns to, and reads the others as they were before. See [AX](ax.md).',
      keywords: ['expression', 'script', 'code', 'wrangle', 'volume', 'vdb', 'vex', 'ExpressionAX'],
      language,
      problems,
      readsTime: externals.has('time') || externals.has('frame'),
      inputs: { field: fieldInput, ...(ports as object), ...SETTINGS },
      outputs: fieldOutput,
      run(inputs, step) {
        const given = inputs as Record<string, unknown>;
        const time = (given.time as number | undefined) ?? step.time;
        const clock = {
          time,
          frame: given.time === undefined ? step.frameTime : time * step.settings.fps,
          dt: step.dt,
        };
        const values = [...externals].map(([name, type]) => [
          name,
          valueFor(type, isClock(name) ? [clock[name]] : portNamesOf(name, type).map((port) => given[port])),
        ]);
        if (inputs.field.length === 0) return { field: inputs.field };
        const settings = {
          values: inputs.values,
          createMissing: inputs.createMissing,
          tileStreaming: inputs.tileStreaming,
          levels: [inputs.lowestLevel, inputs.highestLevel] as const,
          bindings: parseBindings(inputs.bindings),
          externals: Object.fromEntries(values),
          print: (line: string) => step.print(line),
          wantsLines: () => step.wantsLines,
          warn: (message: string) => step.warn(message),
        };
        return { field: program!.run(step.machine, inputs.field, settings, false) };
      },
    });
  },
);
