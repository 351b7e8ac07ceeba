// A stream with no bands. What an emitter is owed builds up continuously, across steps, and each particle
// is born at the very moment when it falls due, from where the emitter is at that moment.
import { combineHash } from '../../math/random.ts';
import { scale, subtract } from '../../math/vector.ts';
import { CHANNELS } from '../channels.ts';
import type { ParticleGroup } from '../group.ts';
import { eventRate, nozzleBetween, shareWhenReached, type Nozzle } from './nozzle.ts';
import { Opening } from './opening.ts';
import { cellsAcross, layRaster } from './raster.ts';
import type { Drops } from './spout.ts';
import { DROP_SIZE, Spout } from './spout.ts';

/** What one emitter carries from a step to the next. */
export interface Flow {
  nozzle: Nozzle;
  /** The part of an event, and of a raster's point, that has built up. */
  progress: number;
  carry: number;
}

/** Starting halfway rounds each total to the nearest whole number, and not down. */
export function startFlow(nozzle: Nozzle): Flow {
  return { nozzle, progress: 0.5, carry: 0.5 };
}

/** Particles other than a raster's each have a moment of their own, but the nozzle is worked out only this often. */
const POSES_A_STEP = 256;

/** Inputs come as 32-bit floats, so a count that should be whole may be this much over. */
const ROUNDING = 1e-3;

/** One emitter during one step. */
export class FlowStep {
  private readonly start: Nozzle;
  private readonly paces: [start: number, end: number];
  private readonly events: number;

  constructor(
    private readonly flow: Flow,
    private readonly end: Nozzle,
    private readonly dt: number,
    private readonly seed: number,
  ) {
    this.start = { ...flow.nozzle, raster: end.raster };
    this.paces = [eventRate(this.start) * dt, eventRate(end) * dt];
    this.events = Math.floor(flow.progress + this.gain);
  }

  private get gain(): number {
    return (this.paces[0] + this.paces[1]) / 2;
  }

  /** How many particles the step calls for on average, without making them. */
  get demand(): number {
    return this.gain * this.particlesAnEvent;
  }

  /** The most that a step like this one makes: a raster's particles come a whole layer at a time. */
  get peak(): number {
    return Math.ceil(Math.ceil(this.gain - ROUNDING) * this.particlesAnEvent - ROUNDING);
  }

  private get particlesAnEvent(): number {
    if (!this.end.raster) return 1;
    const middle = nozzleBetween(this.start, this.end, 0.5);
    return new Opening(middle).area / (middle.rasterSize * middle.rasterSize);
  }

  /** This step's part of an amount that is not a whole number. The rest is carried to the next step. */
  roundOff(amount: number): number {
    const owed = this.flow.carry + amount;
    this.flow.carry = owed % 1;
    return Math.floor(owed);
  }

  /** At least the demand, and more for a slit so thin that most rows of its raster are empty. */
  get effort(): number {
    if (!this.end.raster) return this.events;
    const sides = [this.start, this.end].flatMap((nozzle) =>
      cellsAcross(new Opening(nozzle), nozzle.rasterSize),
    );
    return Math.max(this.demand, this.events * Math.max(1, this.particlesAnEvent, ...sides));
  }

  /** Adds the step's particles to `drops`. With a `ration`, adds just that many, spread evenly in time. */
  emit(drops: Drops, ration?: number): void {
    const { flow, start, end, events } = this;
    const spout = new Spout(drops, scale(subtract(end.position, start.position), 1 / this.dt), this.seed);
    const shareOf = (amount: number): number => shareWhenReached(amount, ...this.paces);
    if (end.raster && ration === undefined) {
      for (let layer = 0; layer < events; layer++) {
        const share = shareOf(layer + 1 - flow.progress);
        const nozzle = nozzleBetween(start, end, share);
        spout.moveTo(nozzle);
        if (!(spout.opening.area > 0)) continue;
        flow.carry = layRaster(spout.opening, nozzle.rasterSize, flow.carry, (x, y) =>
          spout.emitFromRaster(x, y, share),
        );
      }
    } else {
      let posedAt = -Infinity;
      for (let event = 0; event < (ration ?? events); event++) {
        const share = shareOf(
          ration === undefined ? event + 1 - flow.progress : ((event + 0.5) / ration) * this.gain,
        );
        if (share - posedAt >= 1 / POSES_A_STEP) {
          spout.moveTo(nozzleBetween(start, end, share));
          posedAt = share;
        }
        spout.emitAnywhere(share);
      }
    }
    flow.progress = (flow.progress + this.gain) % 1;
    flow.nozzle = end;
  }
}

export function flowSeed(nodeSeed: number, step: number, emitter: number): number {
  return combineHash(combineHash(nodeSeed, step), emitter);
}

/** Whether a limit on a step's particles binds, so that the emitters must share it out. */
export function isRationed(steps: readonly FlowStep[], limit: number): boolean {
  return limit < Infinity && steps.reduce((sum, step) => sum + step.peak, 0) > limit;
}

export function totalDemand(steps: readonly FlowStep[]): number {
  return steps.reduce((sum, step) => sum + step.demand, 0);
}

/** Runs several emitters for a step, within one limit between them. Gives how many particles each made. */
export function emitAll(steps: readonly FlowStep[], limit: number, drops: Drops): number[] {
  const rationed = isRationed(steps, limit);
  const demand = rationed ? totalDemand(steps) : 0;
  let served = 0;
  return steps.map((step) => {
    const before = drops.count;
    if (!rationed) step.emit(drops);
    else if (demand < limit) step.emit(drops, step.roundOff(step.demand));
    else {
      served += step.demand;
      step.emit(drops, Math.round((served / demand) * limit) - before);
    }
    // Each emitter may round up by one.
    drops.count = Math.min(drops.count, limit);
    return drops.count - before;
  });
}

/** Writes drops into a group's last particles, which must have just been born for them. */
export function pourInto(group: ParticleGroup, { values, count }: Drops, time: number, dt: number): void {
  const first = group.count - count;
  const { position, velocity, _travel, birthTime } = CHANNELS;
  [position, velocity, _travel]
    .flatMap((channel) => group.writable(channel))
    .forEach((column, part) => {
      for (let drop = 0; drop < count; drop++) column[first + drop] = values[drop * DROP_SIZE + part];
    });
  const [births] = group.writable(birthTime);
  for (let drop = 0; drop < count; drop++) births[first + drop] = time - dt * values[drop * DROP_SIZE + 6];
}
