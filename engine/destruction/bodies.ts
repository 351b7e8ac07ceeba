// Keeps a body for each shaped particle, and takes over whatever rules have done to it.
import type { Collider, ColliderDesc, RigidBody } from '@dimforge/rapier3d-simd-compat';

import { columnsOf, type Column } from '../formats/rows.ts';
import { multiply, quaternionFromRotationVector, rotate, type Quaternion } from '../math/quaternion.ts';
import { DEGREES_PER_RADIAN, RADIANS_PER_DEGREE } from '../math/series.ts';
import { add, length, scale, subtract, times, type Vector3 } from '../math/vector.ts';
import { CHANNELS, type Channel } from '../particles/channels.ts';
import type { ParticleGroup } from '../particles/group.ts';
import { Row } from '../particles/row.ts';
import type { Shape } from '../particles/shapes.ts';
import type { NodeStep } from '../simulation/step.ts';
import { IS_HELD } from '../solvers/links.ts';
import type { Motion } from '../solvers/rigid/contacts.ts';
import { inertiaOf } from '../solvers/rigid/inertia.ts';
import type { Fresh } from '../solvers/rigid/overlaps.ts';
import {
  fromRotation,
  fromVector,
  rapier,
  toRotation,
  toVector,
  withBuilt,
} from '../solvers/rigid/rapier.ts';
import { TOP_SPEED, TOP_TURN, type Body, type RigidWorld } from '../solvers/rigid/world.ts';
import { collidersOf, formOf, momentsOfForm, type Form } from './forms.ts';
import type { Carrier } from './pieces.ts';

export interface Surface {
  friction: number;
  bounce: number;
}

export interface BodySettings extends Surface {
  sleeps: boolean;
  substeps: number;
}

/** Where each channel starts among a body's numbers. */
const AT = {
  position: 0,
  alignment: 3,
  velocity: 7,
  spin: 10,
  friction: 13,
  bounce: 14,
  shape: 15,
  size: 16,
  scale: 17,
  mass: 20,
  isHeld: 21,
  end: 22,
};

const MOVING = [CHANNELS.position, CHANNELS.alignment, CHANNELS.velocity, CHANNELS.spin];

/** Past these, Rapier's 32-bit sums lose all meaning. */
const LARGEST_NUMBER = 1e12;
const LEAST_EXTENT = 1e-6;

/** In metres a second. A smaller change in what rules add to its velocity does not wake a body. */
const LEAST_NUDGE = 0.01;

/** A body that Rapier holds at a top speed is a little over it by rounding. */
const NOTICED_EXCESS = 1.05;

const partsAt = (numbers: Float32Array, at: number): Vector3 => [
  numbers[at],
  numbers[at + 1],
  numbers[at + 2],
];
const alignmentIn = (numbers: Float32Array): Quaternion => [
  ...partsAt(numbers, AT.alignment),
  numbers[AT.alignment + 3],
];

/** It holds for obstacles too, whose numbers start alike. */
export function motionOfBody({ seen }: Body): Motion {
  return { velocity: partsAt(seen, AT.velocity), spin: scale(partsAt(seen, AT.spin), RADIANS_PER_DEGREE) };
}

function place(rigid: RigidBody, body: Body, position: Vector3, alignment: Quaternion): void {
  const size = Math.sqrt(alignment.reduce((sum, part) => sum + part * part, 0));
  const turn: Quaternion = size > 0 ? (alignment.map((part) => part / size) as Quaternion) : [0, 0, 0, 1];
  rigid.setTranslation(toVector(subtract(position, rotate(turn, body.origin))), true);
  rigid.setRotation(toRotation(turn), true);
}

/** Moves a body that cannot be pushed. At rest it is fixed, since Rapier stops fast bodies only at those. */
export function drive(
  world: RigidWorld,
  body: Body,
  { position, alignment, velocity, spin }: Pick<Carrier, 'position' | 'alignment' | 'velocity' | 'spin'>,
): void {
  const [{ RigidBodyType }, rigid] = [rapier(), world.rigidOf(body)];
  const moves = length(velocity) + length(spin) > 0;
  rigid.setBodyType(moves ? RigidBodyType.KinematicVelocityBased : RigidBodyType.Fixed, true);
  place(rigid, body, position, alignment);
  rigid.setLinvel(toVector(velocity), true);
  rigid.setAngvel(toVector(scale(spin, RADIANS_PER_DEGREE)), true);
}

export function resurface(world: RigidWorld, body: Body, { friction, bounce }: Surface): void {
  for (const handle of [...body.colliders.values()].flat()) {
    world.physics.getCollider(handle).setFriction(Math.max(0, friction));
    world.physics.getCollider(handle).setRestitution(Math.max(0, Math.min(1, bounce)));
  }
}

/** A hull that is too thin to have a shape is left out. */
function tryCollider(world: RigidWorld, desc: ColliderDesc, rigid: RigidBody): Collider | undefined {
  return withBuilt(desc.shape, (shape) =>
    world.physics.createCollider(Object.assign(desc, { shape }).setDensity(0), rigid),
  );
}

/** Reads and writes the particles of one step. */
export class Bodies {
  readonly fresh: Fresh[] = [];
  /** Where each body's particle is. */
  readonly rows = new Map<Body, Row>();
  private shapes?: Shape[];

  constructor(
    private readonly step: NodeStep,
    private readonly world: RigidWorld,
    private readonly settings: BodySettings,
  ) {}

  read(group: ParticleGroup, isPassive: boolean): void {
    if (!group.has('shape')) return;
    const own = (name: keyof Surface): Channel => ({ name, type: 'scalar', initial: [this.settings[name]] });
    const channels = [
      ...MOVING,
      own('friction'),
      own('bounce'),
      CHANNELS.shape,
      CHANNELS.size,
      CHANNELS.scale,
      CHANNELS.mass,
      IS_HELD,
    ];
    const columns = channels.flatMap((channel) => columnsOf(group, channel));
    const [[ids], [travels]] = [CHANNELS.id, CHANNELS._travel].map((channel) => columnsOf(group, channel));
    const now = new Float32Array(AT.end);
    for (let index = 0; index < group.count; index++) {
      if (columns[AT.shape][index] === 0) continue;
      for (let at = 0; at < AT.end; at++) now[at] = columns[at][index];
      if (isPassive) now[AT.isHeld] = 1;
      const body = this.update(ids[index], now, travels[index]);
      if (body) this.rows.set(body, new Row(group, index));
    }
  }

  /** They are where the step ends, so they have no more to travel. */
  write(): void {
    const [columnsBy, vector, rotation] = [
      new Map<ParticleGroup, Column[]>(),
      toVector([0, 0, 0]),
      toRotation([0, 0, 0, 1]),
    ];
    for (const [body, { group, index }] of this.rows) {
      if (body.mass === 0) continue;
      const [{ seen }, rigid] = [body, this.world.rigidOf(body)];
      const turn = fromRotation(rigid.rotation(rotation));
      seen.set(add(fromVector(rigid.translation(vector)), rotate(turn, body.origin)), AT.position);
      seen.set(turn, AT.alignment);
      seen.set(fromVector(rigid.linvel(vector)), AT.velocity);
      seen.set(scale(fromVector(rigid.angvel(vector)), DEGREES_PER_RADIAN), AT.spin);
      if (!columnsBy.has(group))
        columnsBy.set(
          group,
          [...MOVING, CHANNELS._travel].flatMap((channel) => group.writable(channel)),
        );
      const columns = columnsBy.get(group)!;
      for (let at = 0; at < AT.friction; at++) columns[at][index] = seen[at];
      columns[AT.friction][index] = 0;
    }
  }

  private update(id: number, now: Float32Array, travel: number): Body | undefined {
    let body = this.world.kept.bodies.get(id);
    let changed = body ? 0 : -1;
    for (let at = 0; at < AT.end; at++) {
      if (!(Math.abs(now[at]) < LARGEST_NUMBER))
        return void this.step.warn(
          'Some particles have a number that is not finite, or is vast, and are left out.',
        );
      if (body && now[at] !== body.seen[at]) changed |= 1 << at;
    }
    const differs = (first: number, end: number): boolean => (changed & ((1 << end) - (1 << first))) !== 0;
    const isRemade = differs(AT.shape, AT.end);
    if (isRemade) body = this.reshape(id, body, now);
    if (!body) return undefined;
    if (isRemade || differs(AT.friction, AT.shape))
      resurface(this.world, body, { friction: now[AT.friction], bounce: now[AT.bounce] });
    if (body.mass === 0) {
      if (changed !== 0 || length(partsAt(now, AT.velocity)) > 0) this.follow(body, now, travel);
    } else {
      if (differs(AT.velocity, AT.friction)) this.checkSpeeds(now);
      if (isRemade || differs(0, AT.velocity))
        place(this.world.rigidOf(body), body, partsAt(now, 0), alignmentIn(now));
      if (isRemade || differs(AT.spin, AT.friction))
        this.world.rigidOf(body).setAngvel(toVector(scale(partsAt(now, AT.spin), RADIANS_PER_DEGREE)), true);
      if (isRemade) this.world.rigidOf(body).setLinvel(toVector(partsAt(now, AT.velocity)), true);
      if (isRemade) body.seen = now.slice();
      if (differs(AT.velocity, AT.spin) || body.push[0] || body.push[1] || body.push[2]) this.push(body, now);
    }
    if (changed !== 0) body.seen = now.slice();
    return body;
  }

  private checkSpeeds(now: Float32Array): void {
    const topSpin = (TOP_TURN * this.settings.substeps) / this.step.dt;
    if (length(partsAt(now, AT.velocity)) > NOTICED_EXCESS * TOP_SPEED)
      this.step.warn(`Some bodies are slowed to the top speed of ${TOP_SPEED} m/s.`);
    if (length(partsAt(now, AT.spin)) > NOTICED_EXCESS * topSpin)
      this.step.warn(`Some bodies' spins are slowed to ${Math.round(topSpin)}° a second. Add Substeps.`);
  }

  /** A steady force acts through the substeps, so that a stack under it stands, and may sleep. */
  private push(body: Body, now: Float32Array): void {
    const [push, rigid] = [
      subtract(partsAt(now, AT.velocity), partsAt(body.seen, AT.velocity)),
      this.world.rigidOf(body),
    ];
    const wakes = length(subtract(push, body.push)) > LEAST_NUDGE;
    if (!wakes && rigid.isSleeping()) return;
    rigid.resetForces(false);
    rigid.addForce(toVector(scale(push, body.mass / this.step.dt)), wakes);
    body.push = push;
  }

  /** It starts where its velocity and spin bring it to the particle's place at the end of the step. */
  private follow(body: Body, now: Float32Array, travel: number): void {
    const [velocity, spin, seconds] = [
      partsAt(now, AT.velocity),
      partsAt(now, AT.spin),
      (travel - 1) * this.step.dt,
    ];
    const alignment = multiply(
      quaternionFromRotationVector(scale(spin, seconds * RADIANS_PER_DEGREE)),
      alignmentIn(now),
    );
    drive(this.world, body, {
      position: add(partsAt(now, 0), scale(velocity, seconds)),
      alignment,
      velocity,
      spin,
    });
  }

  private reshape(id: number, before: Body | undefined, now: Float32Array): Body | undefined {
    const { world } = this;
    const form = formOf(this.step, (this.shapes ??= this.step.shapes)[now[AT.shape]]);
    const stretch = form && scale(partsAt(now, AT.scale), now[AT.size] / form.size);
    if (!form || !stretch || stretch.some((factor) => !(Math.abs(factor * form.size) > LEAST_EXTENT)))
      return undefined;
    const isSame =
      before?.source === form.source &&
      before.seen[AT.isHeld] === now[AT.isHeld] &&
      before.stretch.every((factor, axis) => Math.abs(factor / stretch[axis] - 1) < 1e-5);
    if (before && !isSame) world.remove(id);
    const body = isSame
      ? before
      : world.add(
          id,
          form.source,
          stretch,
          world.physics.createRigidBody(rapier().RigidBodyDesc.dynamic().setCanSleep(this.settings.sleeps)),
        );
    const rigid = world.rigidOf(body);
    body.mass = now[AT.isHeld] ? 0 : Math.max(now[AT.mass], 1e-9);
    body.origin = body.center = times(form.center, body.stretch);
    const isAtRest = length(partsAt(now, AT.velocity)) === 0;
    this.fitColliders(
      body,
      form,
      body.mass === 0 || form.shape.kind !== 'pieces' ? 'never' : isAtRest ? 'always' : 'toKin',
    );
    let inertia = { principal: [1, 1, 1] as Vector3, frame: [0, 0, 0, 1] as Quaternion };
    if (body.mass > 0) {
      const moments = momentsOfForm(form, body.stretch);
      if (form.shape.kind !== 'pieces') body.center = times(moments.centroid, body.stretch);
      inertia = inertiaOf(moments, body.stretch);
    }
    const mass = body.mass || 1;
    rigid.setAdditionalMassProperties(
      mass,
      toVector(body.center),
      toVector(scale(inertia.principal, mass)),
      toRotation(inertia.frame),
      true,
    );
    rigid.recomputeMassPropertiesFromColliders();
    return body;
  }

  private fitColliders(body: Body, form: Form, yields: Fresh['yields']): void {
    const { physics } = this.world;
    const wanted = new Set(form.parts);
    for (const [part, handles] of body.colliders) {
      if (wanted.delete(part)) continue;
      for (const handle of handles) physics.removeCollider(physics.getCollider(handle), true);
      body.colliders.delete(part);
    }
    for (const part of wanted) {
      const made = collidersOf(form, part, body.stretch).flatMap(({ desc, corners }) => {
        const collider = tryCollider(this.world, desc, this.world.rigidOf(body));
        return collider ? [{ body, collider, corners, yields }] : [];
      });
      this.fresh.push(...made);
      body.colliders.set(
        part,
        made.map(({ collider }) => collider.handle),
      );
    }
    // Its new colliders have no alarm yet.
    body.alarm = NaN;
  }
}
