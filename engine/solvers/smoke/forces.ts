// What the smoke does by itself: it burns, cools and fades, rises, and swirls.
import { noiseField } from '../../kernel/library/noise.ts';
import { Vector } from '../../kernel/library/vector.ts';
import { LIMITS } from '../../limits.ts';
import { exp } from '../../math/elementary.ts';
import { withArena } from '../../memory/heap.ts';
import { KIND, type Blocks, type Columns } from './blocks.ts';
import type { Air } from './bodies.ts';
import type { Moment } from './settings.ts';
import { AXES, stencil, sweep } from './sweep.ts';

/** Voxels over which smoke fades out before the bounds. */
const FADE = 4;
/** Swirls are at full strength in smoke this many times the cutoff. In clear air they would stir the region's edge. */
const PRESENCE = 20;
/** Soot comes from the last of the fuel, so that a flame is clear and smokes at its tips. */
const TIP = 0.2;

type Burning = Air &
  Record<'swelling' | 'burns' | 'heat' | 'soot' | 'swells' | 'warmthKept' | 'densityKept', number> &
  Record<'min' | 'max', readonly number[]>;

const burn = sweep<Burning>((site) => {
  const { index } = site;
  const room = index
    .subtract(site.vector('min'))
    .map((part, axis) => part.min(site.vector('max').subtract(index).parts[axis]));
  const kept = room.x.min(room.y).min(room.z).divide(FADE).clamp(0, 1);
  const burnt = site.get('flame').min(site.float('burns'));
  const left = site.get('flame').subtract(burnt);
  const tip = site.get('flame').min(TIP).subtract(left.min(TIP)).divide(TIP);
  const warmth = site.get('temperature').multiply(site.float('warmthKept'));
  const density = site.get('density').multiply(site.float('densityKept'));
  site.set('flame', left.multiply(kept));
  site.set('temperature', warmth.add(burnt.multiply(site.float('heat'))).multiply(kept));
  site.set('density', density.add(tip.multiply(site.float('soot'))).multiply(kept));
  site.set('swelling', burnt.multiply(site.float('swells')));
});

/** Writes to `swelling` how fast the burning air should flow out of each voxel. */
export function burnAndFade(blocks: Blocks, air: Air, swelling: number, moment: Moment): void {
  const { dt, voxelSize, bounds, heat, soot } = moment;
  burn(blocks, {
    ...air,
    ...{ swelling, heat, soot },
    burns: dt / moment.burnTime,
    swells: (moment.expansion * voxelSize) / dt,
    warmthKept: exp(-moment.cooling * dt),
    densityKept: exp(-moment.dissipation * dt),
    // The ground is no edge to fade at.
    min: AXES.map((axis) => {
      const least = bounds?.min[axis] ?? -Infinity;
      return axis === 1 && least <= (moment.floor ?? -Infinity) ? -Infinity : least / voxelSize;
    }),
    max: AXES.map((axis) => (bounds?.max[axis] ?? Infinity) / voxelSize),
  });
}

/** It is the curl times the voxel's size. */
const findCurl = stencil<{ flow: Columns; curl: Columns; spin: number }>((site) => {
  const rise = (component: number, axis: number) =>
    site
      .beside(`flow.${component % 3}`, axis % 3, 1)
      .subtract(site.beside(`flow.${component % 3}`, axis % 3, -1));
  const curl = Vector.from(
    AXES.map((axis) => rise(axis + 2, axis + 1).subtract(rise(axis + 1, axis + 2))),
  ).scale(0.5);
  site.setVector('curl', curl);
  site.set('spin', curl.length());
});

type Stirring = Air &
  Record<
    'spin' | 'lift' | 'fall' | 'swirl' | 'churn' | 'frequency' | 'phase' | 'seed' | 'presence',
    number
  > & { curl: Columns };

const stir = sweep<Stirring>((site) => {
  const { kernel } = site;
  const [density, temperature] = [site.get('density'), site.get('temperature')];
  const presence = density
    .add(temperature.abs())
    .add(site.get('flame'))
    .multiply(site.float('presence'))
    .min(1);
  kernel.when(presence.greater(0), () => {
    // Vorticity confinement (Fedkiw et al., 2001) gives back the small eddies that a grid smooths away.
    const inwards = Vector.from(
      AXES.map((axis) => site.beside('spin', axis, 1).subtract(site.beside('spin', axis, -1))),
    );
    const swirl = inwards
      .normalize()
      .cross(site.getVector('curl'))
      .scale(site.float('swirl').multiply(presence));
    const lift = temperature.multiply(site.float('lift')).subtract(density.multiply(site.float('fall')));
    site.setVector('kick', site.getVector('kick').add(new Vector(swirl.x, swirl.y.add(lift), swirl.z)));
    kernel.when(site.float('churn').greater(0), () => {
      const fractal = { octaves: kernel.int(2), roughness: kernel.float(0.7) };
      const { vector } = noiseField(
        site.index.scale(site.float('frequency')),
        site.float('phase'),
        site.int('seed'),
        fractal,
      );
      site.setVector(
        'kick',
        site.getVector('kick').add(vector.scale(site.float('churn').multiply(presence))),
      );
    });
  });
});

/** Adds buoyancy, weight, vorticity and turbulence to the kick. */
export function addForces(blocks: Blocks, air: Air, moment: Moment): void {
  const { dt, seed } = moment;
  withArena(blocks.machine.heap, (arena) => {
    const [curl, spin] = [blocks.columns(arena), blocks.column(arena)];
    findCurl(blocks, { flow: air.flow, curl, spin });
    stir(blocks, {
      ...air,
      ...{ curl, spin, seed },
      lift: moment.buoyancy * dt,
      fall: moment.weight * dt,
      swirl: Math.min(1, moment.vorticity * dt),
      churn: moment.turbulence * dt,
      frequency: moment.voxelSize / moment.turbulenceSize,
      phase: moment.time * moment.turbulenceSpeed,
      presence: 1 / (PRESENCE * moment.cutoff),
    });
  });
}

const kickFaces = stencil<
  Air & { velocity: Columns; wind: readonly number[]; dragged: number; fastest: number }
>((site) => {
  const fastest = site.float('fastest');
  for (const axis of AXES) {
    const [own, lower] = [site.get(`kick.${axis}`), site.beside(`kick.${axis}`, axis, -1)];
    const free = site
      .get(`velocity.${axis}`)
      .mix(site.float(`wind.${axis}`), site.float('dragged'))
      .add(own.mix(lower, 0.5));
    const isBelow = site.beside('kinds', axis, -1).equal(KIND.solid);
    const speed = site.get('kinds').equal(KIND.solid).select(own, isBelow.select(lower, free));
    site.set(`velocity.${axis}`, speed.clamp(fastest.negate(), fastest));
  }
});

/** Adds the kick and the wind's drag to the velocity, and makes the faces of solids move with them. */
export function applyKick(
  blocks: Blocks,
  air: Air,
  velocity: Columns,
  { wind, drag, dt, voxelSize }: Moment,
): void {
  kickFaces(blocks, {
    ...air,
    velocity,
    wind,
    dragged: 1 - exp(-drag * dt),
    fastest: (LIMITS.smokeSpeed * voxelSize) / dt,
  });
}
