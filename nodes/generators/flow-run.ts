// FlowEmitter's work outside the kernel: its memory of each emitter, its limit and its counters.
import { formatCount } from '../../engine/count.ts';
import type { Births } from '../../engine/graph/declare/context.ts';
import { LIMITS } from '../../engine/limits.ts';
import type { Quaternion } from '../../engine/math/quaternion.ts';
import type { Vector3 } from '../../engine/math/vector.ts';
import {
  emitAll,
  flowSeed,
  FlowStep,
  isRationed,
  pourInto,
  totalDemand,
  startFlow,
  type Flow,
} from '../../engine/particles/flow/flow.ts';
import type { Nozzle } from '../../engine/particles/flow/nozzle.ts';
import { outlineOf } from '../../engine/particles/flow/outline.ts';
import { Drops } from '../../engine/particles/flow/spout.ts';
import { SpindriftError } from '../../engine/problem.ts';
import type { NodeStep } from '../../engine/simulation/step.ts';

const MOST_SHOWN = 256;

type Numbers = 'id' | 'shape' | 'type' | 'speed' | 'motionInheritance' | 'spreadAngle' | 'xGate' | 'yGate';
type MoreNumbers = 'ratePerSecond' | 'rateArea' | 'rasterSize' | 'variation' | 'limitCount' | 'show';
type Request = Record<Numbers | MoreNumbers, number> &
  Record<'start' | 'end' | 'radii', Vector3> & { alignment: Quaternion };

interface Memory {
  /** By the emitter particle's id, as of the step `step`. */
  flows: Map<number, Flow>;
  step: number;
  frame: number;
  inStep: number;
  inFrame: number;
  inAll: number;
}

function memoryOf(step: NodeStep): Memory {
  return step.state<Memory>('flow', () => ({
    flows: new Map(),
    step: NaN,
    frame: NaN,
    inStep: 0,
    inFrame: 0,
    inAll: 0,
  }));
}

export function flowCounters(
  step: NodeStep,
  beforeLastBirths = false,
): Record<'frameCounter' | 'animationCounter', number> {
  const { frame, inStep, inFrame, inAll } = memoryOf(step);
  const left = beforeLastBirths ? inStep : 0;
  return { frameCounter: frame === step.frame ? inFrame - left : 0, animationCounter: inAll - left };
}

function nozzleOf(request: Request): Nozzle {
  const { end, alignment, radii, speed, motionInheritance, spreadAngle, rasterSize, variation } = request;
  if (![...end, ...alignment, ...radii, speed].every(Number.isFinite)) {
    throw new SpindriftError(
      `The emitter particle ${request.id} has a place, a size or a speed that is not finite.`,
    );
  }
  return {
    position: end,
    alignment,
    circular: request.shape === 0,
    radii: [Math.abs(radii[0]), Math.abs(radii[1])],
    gates: [request.xGate, request.yGate],
    raster: request.type === 1,
    flux: request.ratePerSecond / (request.rateArea * request.rateArea),
    speed,
    motionInheritance,
    spreadAngle,
    rasterSize,
    variation,
  };
}

function refuseFlood(steps: readonly FlowStep[], limit: number, request: Request, substeps: number): void {
  const effort = isRationed(steps, limit)
    ? Math.min(limit, totalDemand(steps))
    : steps.reduce((sum, step) => sum + step.effort, 0);
  if (effort * substeps <= LIMITS.flowPerFrame) return;
  const cause =
    request.type === 1
      ? `A raster size of ${Number(request.rasterSize.toPrecision(4))} m (rasterSize)`
      : 'This rate (ratePerSecond and rateArea)';
  throw new SpindriftError(
    `${cause} would make about ${formatCount(effort * substeps)} particles each frame, and the limit for ` +
      `one FlowEmitter is ${formatCount(LIMITS.flowPerFrame)}. ` +
      `${request.type === 1 ? 'Raise the raster size' : 'Lower the rate'}, or set a limit for each substep.`,
  );
}

export function runFlow(
  queued: { count: number; at(index: number): Request },
  births: Births,
  step: NodeStep,
): void {
  const memory = memoryOf(step);
  const requests = Array.from({ length: queued.count }, (_, index) => queued.at(index));
  const earlier = memory.step === step.index - 1 ? memory.flows : undefined;
  const { seed } = step;
  memory.flows = new Map();
  const steps = requests.map((request, index) => {
    const nozzle = nozzleOf(request);
    if (request.show && step.isLastOfFrame && index < MOST_SHOWN) {
      const lines = outlineOf(nozzle);
      for (const style of ['outline', 'detail', 'blocked'] as const) step.guide(style, lines[style]);
    }
    // Inside a loop, one particle may be several emitters.
    let key = request.id;
    while (memory.flows.has(key)) key += 2 ** 31;
    const flow = earlier?.get(key) ?? startFlow({ ...nozzle, position: request.start });
    memory.flows.set(key, flow);
    return new FlowStep(flow, nozzle, step.dt, flowSeed(seed, step.index, index));
  });

  const limit = requests[0].limitCount || Infinity;
  refuseFlood(steps, limit, requests[0], step.settings.substeps);
  const drops = new Drops();
  births.make(emitAll(steps, limit, drops));
  pourInto(births.group, drops, step.time, step.dt);

  memory.inFrame = (memory.frame === step.frame ? memory.inFrame : 0) + drops.count;
  memory.inAll += drops.count;
  memory.inStep = drops.count;
  memory.step = step.index;
  memory.frame = step.frame;
}
