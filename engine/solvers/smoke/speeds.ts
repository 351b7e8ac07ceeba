import { LIMITS } from '../../limits.ts';
import type { Vector3 } from '../../math/vector.ts';
import { SpindriftError } from '../../problem.ts';
import type { SmokeSettings } from './settings.ts';

interface Emission {
  temperature: number;
  fuel: number;
  velocity: Vector3;
}

/** Past the limit, smoke would only spread as fast as it can be followed, each step slower than the last. */
export function checkSpeeds(settings: SmokeSettings & Emission, dt: number): void {
  const { voxelSize, mostSubsteps, buoyancy, temperature, heat, fuel, weight, turbulence } = settings;
  const most = (LIMITS.smokeSpeed * mostSubsteps * voxelSize) / dt;
  const speeds = {
    'Buoyancy, times Temperature or Heat,': [temperature, fuel > 0 ? heat : 0].map(
      (warmth) => buoyancy * warmth * dt,
    ),
    Weight: [weight * dt],
    Turbulence: [turbulence * dt],
    Velocity: settings.velocity,
    Wind: settings.wind,
  };
  for (const [name, parts] of Object.entries(speeds)) {
    if (parts.every((speed) => Math.abs(speed) <= most)) continue;
    throw new SpindriftError(
      `${name} would take the air past ${Number(most.toPrecision(3))} m/s within a step, which is the limit of ` +
        `${LIMITS.smokeSpeed} voxels a substep. Lower it, or raise Voxel Size or Most Substeps.`,
    );
  }
}
