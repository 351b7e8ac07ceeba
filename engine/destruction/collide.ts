// One step of ShapeCollision.
import { formatCount } from '../count.ts';
import { LIMITS } from '../limits.ts';
import { scale, type Vector3 } from '../math/vector.ts';
import type { ParticleGroup } from '../particles/group.ts';
import type { Row } from '../particles/row.ts';
import { Cancelled, SpindriftError } from '../problem.ts';
import type { NodeStep } from '../simulation/step.ts';
import { Contacts, setAlarm } from '../solvers/rigid/contacts.ts';
import { forgetParted, trimOverlaps } from '../solvers/rigid/overlaps.ts';
import { fromVector, toVector } from '../solvers/rigid/rapier.ts';
import { RigidWorld } from '../solvers/rigid/world.ts';
import { Bodies, motionOfBody, type BodySettings } from './bodies.ts';
import { actingLinks, breakStrained, fitJoints, GROUND } from './links.ts';
import { placeObstacles } from './obstacles.ts';

export interface Colliding extends BodySettings {
  groups: readonly ParticleGroup[];
  /** Their particles push others, and are not pushed. */
  passive: readonly ParticleGroup[];
  objects: readonly string[];
  gravity: Vector3;
  iterations: number;
  /** Slower meetings are not reported. */
  leastSpeed: number;
}

/** A hit, as one of its particles has it. */
export interface Impact {
  particle: Row;
  other: Row | undefined;
  position: Vector3;
  /** Towards the particle. */
  normal: Vector3;
  impulse: number;
  speed: number;
}

/** A hit at the least speed gives some half of its momentum, and a body's colliders may share that. */
const ALARM_SHARE = 0.2;

function solve(step: NodeStep, world: RigidWorld, settings: Colliding): Impact[] {
  const { physics, kept } = world;
  const { groups, passive, objects, substeps, leastSpeed } = settings;
  const members = [...new Set([...groups, ...passive])];
  const count = members.reduce((sum, group) => sum + (group.column('shape')?.filter(Boolean).length ?? 0), 0);
  if (count > LIMITS.bodies)
    throw new SpindriftError(
      `It has ${formatCount(count)} bodies, and the limit is ${formatCount(LIMITS.bodies)}.`,
    );
  const bodies = new Bodies(step, world, settings);
  for (const group of members) bodies.read(group, passive.includes(group));
  if (bodies.rows.size === 0 && groups.some((group) => group.count > 0))
    step.warn(
      'No particle has a solid shape, so there is nothing to collide. Give them one with StdShape or GeomInstance.',
    );
  for (const [key, body] of kept.bodies)
    if (typeof key === 'number' ? !bodies.rows.has(body) : key !== GROUND && !objects.includes(key))
      world.remove(key);
  placeObstacles(step, world, objects, settings, bodies.fresh);
  forgetParted(world);
  trimOverlaps(world, bodies.fresh);

  const acting = actingLinks(step, world);
  breakStrained(acting.values());
  fitJoints(world, acting);
  const strained = new Set(
    [...acting.values()].flatMap(({ values, ends }) =>
      values.breakable && values.velocity > 0 ? ends.map(({ body }) => body) : [],
    ),
  );
  const seconds = step.dt / substeps;
  for (const body of bodies.rows.keys())
    setAlarm(
      world,
      body,
      body.mass === 0
        ? Infinity
        : strained.has(body)
          ? 0
          : Math.max(1e-30, (ALARM_SHARE * body.mass * leastSpeed) / seconds),
    );

  if (String(fromVector(physics.gravity)) !== String(settings.gravity))
    physics.forEachRigidBody((rigid) => rigid.wakeUp());
  physics.gravity = toVector(settings.gravity);
  physics.timestep = seconds;
  physics.numSolverIterations = settings.iterations;
  const contacts = new Contacts(world, motionOfBody, leastSpeed);
  for (let substep = 0; substep < substeps; substep++) {
    step.heap.throwIfCancelled();
    world.step();
    contacts.collect(seconds);
  }
  const held = [...acting.values()].filter(({ link }) => !link.isBroken);
  breakStrained(held, contacts.knocks);
  contacts.followThrough(
    new Set(held.flatMap(({ link, ends }) => (link.isBroken ? ends.map(({ body }) => body) : []))),
  );
  bodies.write();

  return [...contacts.hits.values()].flatMap(({ bodies: pair, normal, ...hit }) =>
    pair.flatMap((body, side) => {
      const [particle, other] = [body, pair[1 - side]].map((each) => bodies.rows.get(each));
      return particle ? [{ ...hit, particle, other, normal: scale(normal, side ? 1 : -1) }] : [];
    }),
  );
}

export function collide(step: NodeStep, settings: Colliding): Impact[] {
  try {
    return solve(
      step,
      step.live((saved) => new RigidWorld(saved)),
      settings,
    );
  } catch (error) {
    if (error instanceof SpindriftError || error instanceof Cancelled) throw error;
    throw new SpindriftError(
      `The physics library failed (${String(error)}). Look for shapes that are tiny, vast or very fast.`,
    );
  }
}
