import { slerp, type Quaternion } from '../../math/quaternion.ts';
import { mix, type Vector3 } from '../../math/vector.ts';
import { Opening, type OpeningSettings } from './opening.ts';

/** A flow emitter at one moment. It emits along its own +Z. */
export interface Nozzle extends OpeningSettings {
  position: Vector3;
  alignment: Quaternion;
  speed: number;
  motionInheritance: number;
  /** The most that a particle may leave the axis by, in degrees. */
  spreadAngle: number;
  raster: boolean;
  rasterSize: number;
  variation: number;
  /** Particles a second from each square metre, when it is not a raster. */
  flux: number;
}

const between = (from: number, to: number, share: number): number => from + (to - from) * share;

/** The nozzle part of the way through a step. What cannot change smoothly is as at the end. */
export function nozzleBetween(start: Nozzle, end: Nozzle, share: number): Nozzle {
  return {
    ...end,
    position: mix(start.position, end.position, share),
    alignment: slerp(start.alignment, end.alignment, share),
    radii: [between(start.radii[0], end.radii[0], share), between(start.radii[1], end.radii[1], share)],
    gates: [between(start.gates[0], end.gates[0], share), between(start.gates[1], end.gates[1], share)],
    speed: between(start.speed, end.speed, share),
    spreadAngle: between(start.spreadAngle, end.spreadAngle, share),
    rasterSize: between(start.rasterSize, end.rasterSize, share),
  };
}

/** How many events happen in a second: layers for a raster, and otherwise single particles. */
export function eventRate(nozzle: Nozzle): number {
  return nozzle.raster ? nozzle.speed / nozzle.rasterSize : nozzle.flux * new Opening(nozzle).area;
}

/**
 * When in a step, from 0 to 1, an amount has built up, if it builds at a pace that runs evenly from
 * `startPace` to `endPace` for each whole step.
 */
export function shareWhenReached(amount: number, startPace: number, endPace: number): number {
  const pace = Math.sqrt(Math.max(0, startPace * startPace + 2 * (endPace - startPace) * amount));
  return amount > 0 ? Math.min(1, (2 * amount) / (startPace + pace)) : 0;
}
