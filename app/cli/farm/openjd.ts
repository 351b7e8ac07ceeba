// The same tasks as an Open Job Description template.
import type { Plan } from './plan.ts';

/** The folder is a default, in which nothing is expanded. It is no PATH, since the default of one may not be absolute. */
export function templateOf(out: string, { job, wedges, batches }: Plan): object {
  const range = (name: string, count: number): object => ({
    name,
    type: 'INT',
    range: count > 1 ? `0-${count - 1}` : '0',
  });
  const script = (...indices: string[]): object => ({
    actions: {
      onRun: {
        command: '{{Param.Spindrift}}',
        args: ['farm', 'task', '{{Param.Out}}', ...indices.map((name) => `{{Task.Param.${name}}}`)],
      },
    },
  });
  const hostRequirements = { amounts: [{ name: 'amount.worker.vcpu', min: job.threads }] };
  return {
    specificationVersion: 'jobtemplate-2023-09',
    name: 'Spindrift',
    parameterDefinitions: [
      { name: 'Out', type: 'STRING', default: out, description: 'The output folder, which holds the plan.' },
      { name: 'Spindrift', type: 'STRING', default: 'spindrift', description: 'The command on the workers.' },
    ],
    steps: [
      {
        name: 'Simulate',
        parameterSpace: { taskParameterDefinitions: [range('Wedge', wedges.length)] },
        hostRequirements,
        script: script('Wedge'),
      },
      {
        name: 'Frames',
        dependencies: [{ dependsOn: 'Simulate' }],
        parameterSpace: {
          taskParameterDefinitions: [range('Wedge', wedges.length), range('Batch', batches.length)],
        },
        hostRequirements,
        script: script('Wedge', 'Batch'),
      },
    ],
  };
}
