// What a script is handed of its node's context. It names ports, and so reaches nothing else.
import type { Conclude, Host, PlacedObject, Run } from '../../../engine/expression/mel/host.ts';
import { emptyMesh } from '../../../engine/geometry/combine.ts';
import type { Conclude as ConcludeNode, NodeContext } from '../../../engine/graph/declare/context.ts';
import type { Inputs } from '../../../engine/graph/declare/node.ts';
import type { Payload } from '../../../engine/graph/declare/signals.ts';
import { worldTurn } from '../../../engine/scene/placement.ts';
import { drawnColor } from '../../../engine/scene/solid.ts';
import type { NodeStep } from '../../../engine/simulation/step.ts';
import { gridNamed, type Field } from '../../../engine/volume/grid.ts';
import { gridSetting, kindSetting, voxelSizeSetting } from './ports.ts';

const NO_SURFACE = emptyMesh();

function placed(step: NodeStep, id: string): PlacedObject {
  const start = step.object(id, 0).worldFromLocal;
  const state = step.object(id);
  return {
    mesh: step.scene.meshOf(state) ?? NO_SURFACE,
    start,
    end: state.worldFromLocal,
    turn: worldTurn(step.scene, state),
    color: drawnColor(state),
  };
}

function runOf(step: NodeStep, inputs: Inputs): Run {
  const { machine, arena, particles, dt, seed } = step;
  const { substeps, frames } = step.settings;
  return {
    machine,
    arena,
    particles,
    dt,
    seed,
    warn: (message) => step.warn(message),
    print: (line) => step.print(line),
    substeps,
    startTime: step.time - dt,
    stepsDone: step.index - (frames[0] - 1) * substeps,
    resident: (source, make) => step.resident(source, make),
    number: (port) => step.value(port),
    groups: (port) => step.groups(inputs[port] as string),
    objects: (port) => (inputs[port] as string[]).map((id) => placed(step, id)),
    field(port, isSampled) {
      const field = (inputs[port] as Payload<Field>)[isSampled ? 'readPaged' : 'read'](step);
      return { field, grid: gridNamed(field, inputs[gridSetting(port)] as string) };
    },
    newGrid: (port) => ({
      voxelSize: step.value(voxelSizeSetting(port)),
      isLevelSet: inputs[kindSetting(port)] === 'level set',
    }),
  };
}

export function hostOf(inputs: Inputs, context: NodeContext): Host {
  const inStep =
    <T>(read: (run: Run) => T) =>
    (step: NodeStep): T =>
      read(runOf(step, inputs));
  const concluding =
    (conclude: Conclude): ConcludeNode =>
    (step, recordsOf) =>
      conclude(runOf(step, inputs), recordsOf);
  const { kernel, time, frame, dt, identity, particle } = context;
  return {
    kernel,
    time,
    frame,
    dt,
    identity,
    particle,
    input: (port) => inputs[port] as ReturnType<Host['input']>,
    int: (read) => context.uniform('int', inStep(read)),
    float: (read) => context.uniform('scalar', inStep(read)),
    vector: (read) => context.uniform('vector', inStep(read)),
    table: (make) => context.table(inStep(make)),
    variant: (read) => context.variant(inStep(read)),
    groupIndex: (port) => context.groupIndex(inputs[port] as string),
    particleAt: (port, group, index) => context.particleAt(inputs[port] as string, group, index),
    overElements: ({ count, conclude, repeats }) =>
      context.overElements({ count: inStep(count), conclude: concluding(conclude), repeats }),
    conclude: (conclude) => context.conclude(concluding(conclude)),
  };
}
