// A particle as a node's lowering sees it: something to read and write channels of inside a kernel.
import { exp } from '../kernel/library/elementary.ts';
import { Rotation } from '../kernel/library/rotation.ts';
import { Vector } from '../kernel/library/vector.ts';
import { Value } from '../kernel/value.ts';
import { RADIANS_PER_DEGREE } from '../math/series.ts';
import {
  CHANNELS,
  type BuiltInChannelName,
  type BuiltInChannelType,
  type Channel,
  type ChannelType,
} from './channels.ts';
import { DIES } from './store.ts';

export interface ChannelValues {
  int: Value;
  scalar: Value;
  vector: Vector;
  color: Vector;
  rotation: Rotation;
  text: Value;
}

/** A built-in channel's name, or any channel. */
export type ChannelKey = BuiltInChannelName | Channel;

export type ValueOf<Key extends ChannelKey> = ChannelValues[Key extends BuiltInChannelName
  ? BuiltInChannelType<Key>
  : Key extends Channel
    ? Key['type']
    : never];

/** How a kernel reaches a particle's data: straight in the columns, or by index and through queues. */
export interface ParticleAccess {
  /** The index of its group, and its own index there. */
  readonly group: Value;
  readonly index: Value;
  /** The step's end and length, in seconds. */
  readonly time: Value;
  readonly dt: Value;
  read(channel: Channel): Value[];
  write(channel: Channel, parts: readonly Value[]): void;
  add(channel: Channel, parts: readonly Value[]): void;
  /** Takes `DIES` or a group's index. */
  depart(destination: Value): void;
}

export function partsOf(value: Value | { parts: Value[] }): Value[] {
  return value instanceof Value ? [value] : value.parts;
}

export function channelValue<Type extends ChannelType>(
  type: Type,
  parts: readonly Value[],
): ChannelValues[Type] {
  if (parts.length === 1) return parts[0] as ChannelValues[Type];
  return (type === 'rotation' ? Rotation.from(parts) : Vector.from(parts)) as ChannelValues[Type];
}

const channelOf = (key: ChannelKey): Channel => (typeof key === 'string' ? CHANNELS[key] : key);

export class Particle {
  /** Operators act on the particle only where `exists` holds: where a search found one, or it hit something. */
  constructor(
    readonly access: ParticleAccess,
    readonly exists: Value = access.dt.kernel.bool(true),
  ) {}

  /** The same particle, for the nodes that should run only under a condition. */
  onlyIf(condition: Value): Particle {
    return new Particle(this.access, this.exists.known ? condition : this.exists.and(condition));
  }

  get<Key extends ChannelKey>(key: Key): ValueOf<Key> {
    const channel = channelOf(key);
    return channelValue(channel.type, this.access.read(channel)) as ValueOf<Key>;
  }

  set<Key extends ChannelKey>(key: Key, value: ValueOf<Key>): void {
    this.access.write(channelOf(key), partsOf(value));
  }

  /** Unlike a `get` and a `set`, this counts every time when many elements reach the same particle. */
  add<Key extends ChannelKey>(key: Key, change: ValueOf<Key>): void {
    this.access.add(channelOf(key), partsOf(change));
  }

  /** Takes effect when the rule ends. */
  die(): void {
    this.access.depart(this.access.dt.kernel.int(DIES));
  }

  /** Takes effect when the rule ends. */
  moveTo(groupIndex: Value): void {
    this.access.depart(groupIndex);
  }

  /** Seconds, at the end of the step. */
  get age(): Value {
    return this.access.time.subtract(this.get('birthTime')).max(0);
  }

  /** The share of its life span that it has lived. 0 for one that lives forever. */
  get life(): Value {
    return this.age.divideOrZero(this.get('lifeSpan')).min(1);
  }

  /** Whether the particle is at least this old when the step ends. Rounding does not make it a step late. */
  hasReached(age: Value): Value {
    return this.age.add(this.access.dt.multiply(1 / 256)).greaterOrEqual(age);
  }

  /** The seconds of this step that it has still to travel: less than a step after a birth or a bounce. */
  get timeLeft(): Value {
    return this.access.dt.multiply(this.get('_travel'));
  }

  /** Where it will be when the step ends, if nothing more acts on it. */
  get endPosition(): Vector {
    return this.get('position').add(this.get('velocity').scale(this.timeLeft));
  }

  /** How it will be turned when the step ends. Without spin, that is exactly its alignment. */
  get endAlignment(): Rotation {
    const [alignment, spin] = [this.get('alignment'), this.get('spin')];
    const turn = Rotation.fromAxisAngle(spin.scale(this.timeLeft.multiply(RADIANS_PER_DEGREE)));
    return Rotation.select(spin.lengthSquared().greater(0), turn.after(alignment).normalize(), alignment);
  }

  /** Puts it at a place for the rest of the step. It keeps its velocity for the next. */
  stopAt(place: Vector): void {
    this.set('position', place);
    this.set('_travel', place.x.like(0));
  }

  /** Sets the velocity that brings it to a place when the step ends. */
  headFor(place: Vector): void {
    this.set(
      'velocity',
      place.subtract(this.get('position')).scale(this.timeLeft.like(1).divideOrZero(this.timeLeft)),
    );
  }

  /** Brings the velocity towards another at a rate, per second. No rate is too high for a long step. */
  easeVelocity(goal: Vector, rate: Value): void {
    this.add('velocity', goal.subtract(this.get('velocity')).scale(rate.like(1).subtract(this.decay(rate))));
  }

  accelerate(acceleration: Vector): void {
    this.add('velocity', acceleration.scale(this.timeLeft));
  }

  /** What is left after this step of something that fades at a rate, per second, whatever the step's length. */
  decay(rate: Value): Value {
    const { kernel } = rate;
    // Nearly all particles travel the whole step, and for a uniform rate their factor costs nothing.
    const factor = kernel.cell(exp(rate.multiply(this.access.dt).negate()));
    kernel.when(this.get('_travel').notEqual(1), () =>
      factor.set(exp(rate.multiply(this.timeLeft).negate())),
    );
    return factor.get();
  }

  /** For a newborn: sets the share of the step that is left at its birth. */
  bornWith(travel: Value): void {
    this.set('_travel', travel);
    this.set('birthTime', this.access.time.subtract(this.access.dt.multiply(travel)));
  }
}
