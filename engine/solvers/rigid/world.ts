// Rapier's world, and all that we keep beside it.
import type { EventQueue, RigidBody, World } from '@dimforge/rapier3d-simd-compat';

import type { Vector3 } from '../../math/vector.ts';
import { rapier, toVector } from './rapier.ts';

/** In metres: how far bodies may sink into each other before they are pushed apart. */
export const SLACK = 0.001;

/** Rapier slows a body to these, in metres a second and degrees a substep. Its JavaScript has no setting for either. */
export const TOP_SPEED = 400;
export const TOP_TURN = 45;

/** Its frame is that of its kit, so its colliders stay as they are when it loses parts. */
export interface Body {
  handle: number;
  /** The id of its particle, if it is not an obstacle. */
  particle?: number;
  /** Names what its parts are parts of. */
  source: string;
  /** In metres for each of the source's units. */
  stretch: Vector3;
  /** For each of its parts, the handles of the colliders. */
  colliders: Map<number, number[]>;
  /** Where the particle is, and the centre of mass, in its frame. */
  origin: Vector3;
  center: Vector3;
  /** 0 for one that cannot be pushed. */
  mass: number;
  /** The particle's numbers as the solver last left them. */
  seen: Float32Array;
  /** What other nodes added to its velocity in the last step, which acts as a force. */
  push: Vector3;
  /** The least force of a contact that is reported. */
  alarm: number;
}

interface Kept {
  /** By their particles' ids, and obstacles by their objects'. */
  bodies: Map<number | string, Body>;
  /** By the indices of their links. */
  joints: Map<number, { handle: number; recipe: string }>;
  /** Pairs of colliders that began deep in each other, and so do not collide until they have parted. */
  entangled: [number, number][];
}

interface Saved {
  snapshot: Uint8Array;
  kept: Kept;
}

/** Rough costs in a copy: of our record of a body, and of a collider with its contacts. */
const BODY_BYTES = 700;
const COLLIDER_BYTES = 8000;

export class RigidWorld {
  readonly physics: World;
  readonly events: EventQueue;
  readonly kept: Kept;
  readonly byHandle: Map<number, Body>;

  constructor(saved?: unknown) {
    const { World, EventQueue } = rapier();
    const { snapshot, kept } = (saved ?? {}) as Partial<Saved>;
    this.physics = snapshot ? World.restoreSnapshot(snapshot) : new World(toVector([0, 0, 0]));
    this.physics.integrationParameters.normalizedAllowedLinearError = SLACK;
    // Each removal of a body would look through every collider for those of soft bodies, of which we have none.
    this.physics.colliders.unmapRemovedColliders = () => undefined;
    this.events = new EventQueue(true);
    this.kept = kept ? structuredClone(kept) : { bodies: new Map(), joints: new Map(), entangled: [] };
    this.byHandle = new Map([...this.kept.bodies.values()].map((body) => [body.handle, body]));
  }

  /** Of a copy, roughly. */
  get bytes(): number {
    return BODY_BYTES * this.kept.bodies.size + COLLIDER_BYTES * this.physics.colliders.len();
  }

  rigidOf(body: Body): RigidBody {
    return this.physics.getRigidBody(body.handle);
  }

  add(key: number | string, source: string, stretch: Vector3, { handle }: RigidBody): Body {
    const [origin, center, push] = [0, 1, 2].map((): Vector3 => [0, 0, 0]);
    const particle = typeof key === 'number' ? key : undefined;
    const body = {
      handle,
      particle,
      source,
      stretch,
      colliders: new Map(),
      origin,
      center,
      mass: 0,
      seen: new Float32Array(),
      push,
      alarm: Infinity,
    };
    this.kept.bodies.set(key, body);
    this.byHandle.set(handle, body);
    return body;
  }

  /** With its colliders and joints. */
  remove(key: number | string): void {
    const body = this.kept.bodies.get(key)!;
    this.physics.removeRigidBody(this.rigidOf(body));
    this.kept.bodies.delete(key);
    this.byHandle.delete(body.handle);
  }

  /** `World.step` would also look through every body for new soft bodies, of which we have none. */
  step(): void {
    const { physics, events } = this;
    const apart = new Set(this.kept.entangled.flatMap(([a, b]) => [`${a} ${b}`, `${b} ${a}`]));
    const hooks = {
      filterContactPair: (a: number, b: number) =>
        apart.has(`${a} ${b}`) ? null : rapier().SolverFlags.COMPUTE_IMPULSE,
      filterIntersectionPair: () => false,
    };
    const {
      gravity,
      integrationParameters,
      islands,
      broadPhase,
      narrowPhase,
      bodies,
      colliders,
      softBodies,
      impulseJoints,
      multibodyJoints,
      ccdSolver,
    } = physics;
    physics.physicsPipeline.step(
      gravity,
      integrationParameters,
      islands,
      broadPhase,
      narrowPhase,
      bodies,
      colliders,
      softBodies,
      impulseJoints,
      multibodyJoints,
      ccdSolver,
      events,
      hooks,
    );
  }

  save(): Saved {
    return { snapshot: this.physics.takeSnapshot(), kept: structuredClone(this.kept) };
  }

  free(): void {
    try {
      this.events.free();
      this.physics.free();
    } catch {
      // After a fault inside Rapier, what it was working on stays borrowed and cannot be freed.
    }
  }
}
