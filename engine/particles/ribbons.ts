// Ribbons. What they need is in hidden channels, so it follows a particle through groups and checkpoints.
import type { Channel } from './channels.ts';
import type { ParticleGroup, ParticleSource } from './group.ts';
import type { RibbonShape, Shape } from './shapes.ts';

/** The index of a particle's ribbon among the shapes, and the key by which it is joined to others. */
export const RIBBON = { name: '_ribbon', type: 'int', initial: [0] } as const satisfies Channel;
export const RIBBON_KEY = { name: '_ribbon.key', type: 'int', initial: [0] } as const satisfies Channel;

/** A place and the time at which the particle was there. */
function waypoint(name: string | number): Channel & { type: 'rotation' } {
  return { name: `_ribbon.${name}`, type: 'rotation', initial: [0, 0, 0, -Infinity] };
}

/** Where the particle was given its ribbon, which is seldom at the end of a step. */
export const RIBBON_START = waypoint('start');

/** All of a group's ribbons of one kind. */
export interface Strips {
  /** An index into the frame's shapes. */
  shape: number;
  /** Four numbers for each point: its place, and how far along it is, from 0 at the head to 1 at the tail. */
  points: Float32Array;
  /** For each point, the index of the particle that gives it its size and colour. */
  owners: Int32Array;
  /** The first point of each strip, and then the number of points. */
  starts: Int32Array;
}

/** Call it when the particles have moved. */
export function recordPaths(
  group: ParticleGroup,
  shapes: ReadonlyMap<string, { shape: Shape; index: number }>,
  step: { index: number; time: number },
): void {
  const ribbons = group.column(RIBBON.name);
  if (!ribbons) return;
  const position = columnsOf(group, 'position', 3);
  for (const { shape, index: kind } of shapes.values()) {
    const path = shape.kind === 'ribbon' ? shape.path : undefined;
    if (!path || step.index % path.stride !== 0 || !ribbons.includes(kind)) continue;
    const turn = (step.index / path.stride) % path.slots;
    const slot = group.writable(waypoint((turn + path.slots) % path.slots));
    for (let index = 0; index < group.count; index++) {
      if (ribbons[index] !== kind) continue;
      for (let axis = 0; axis < 3; axis++) slot[axis][index] = position[axis][index];
      slot[3][index] = step.time;
    }
  }
}

type Columns = (Float32Array | Int32Array)[];

/** Empty if the group lacks the channel. */
function columnsOf(group: ParticleSource, name: string, count: number): Columns {
  return Array.from({ length: count }, (_, component) => group.column(name, component)).filter(
    (column) => column !== undefined,
  );
}

function alongPaths(
  group: ParticleSource,
  members: readonly number[],
  { seconds, slots }: NonNullable<RibbonShape['path']>,
  time: number,
): Omit<Strips, 'shape'> {
  const position = columnsOf(group, 'position', 3);
  const start = columnsOf(group, RIBBON_START.name, 4);
  const ring = Array.from({ length: slots }, (_, slot) => columnsOf(group, waypoint(slot).name, 4)).filter(
    (columns) => columns.length > 0,
  );
  const points = new Float32Array(4 * members.length * (ring.length + 2));
  const owners = new Int32Array(points.length / 4);
  const starts = new Int32Array(members.length + 1);
  const now = Math.fround(time);
  let count = 0;
  members.forEach((index, strip) => {
    let newest = 0;
    for (let slot = 1; slot < ring.length; slot++) {
      if (ring[slot][3][index] > ring[newest][3][index]) newest = slot;
    }
    for (let axis = 0; axis < 3; axis++) points[4 * count + axis] = position[axis][index];
    count++;
    let reached = 0;
    for (let back = 0; back <= ring.length && reached < seconds; back++) {
      const from = back < ring.length ? ring[(newest - back + ring.length) % ring.length] : start;
      const age = now - from[3][index];
      if (!(age > reached && age < Infinity)) continue;
      // The last piece is cut to length, so that the tail glides and does not jump from place to place.
      const share = Math.min(1, (seconds - reached) / (age - reached));
      for (let axis = 0; axis < 3; axis++) {
        const before = points[4 * (count - 1) + axis];
        points[4 * count + axis] = before + share * (from[axis][index] - before);
      }
      reached = Math.min(age, seconds);
      points[4 * count++ + 3] = reached;
    }
    for (let point = starts[strip] + 1; point < count; point++) points[4 * point + 3] /= reached;
    owners.fill(index, starts[strip], count);
    starts[strip + 1] = count;
  });
  return { points: points.slice(0, 4 * count), owners: owners.slice(0, count), starts };
}

/** The youngest particle of each key is its strip's head. */
function throughParticles(group: ParticleSource, members: number[]): Omit<Strips, 'shape'> {
  const position = columnsOf(group, 'position', 3);
  const [keys, births, ids] = [RIBBON_KEY.name, 'birthTime', 'id'].map((name) => group.column(name)!);
  members.sort((a, b) => keys[a] - keys[b] || births[b] - births[a] || ids[b] - ids[a]);
  const points = new Float32Array(4 * members.length);
  const starts = [0];
  for (let end = 1; end <= members.length; end++) {
    if (end < members.length && keys[members[end]] === keys[members[end - 1]]) continue;
    const first = starts.at(-1)!;
    for (let point = first; point < end; point++) {
      for (let axis = 0; axis < 3; axis++) points[4 * point + axis] = position[axis][members[point]];
      points[4 * point + 3] = (point - first) / Math.max(1, end - first - 1);
    }
    starts.push(end);
  }
  return { points, owners: Int32Array.from(members), starts: Int32Array.from(starts) };
}

/** A group's ribbons at the end of a frame, whose `time` is in seconds. */
export function stripsOf(group: ParticleSource, shapes: readonly Shape[], time: number): Strips[] {
  const members = shapes.map((): number[] => []);
  group.column(RIBBON.name)?.forEach((kind, index) => members[kind].push(index));
  return shapes.flatMap((shape, kind) => {
    if (shape.kind !== 'ribbon' || members[kind].length === 0) return [];
    const strips = shape.path
      ? alongPaths(group, members[kind], shape.path, time)
      : throughParticles(group, members[kind]);
    return { shape: kind, ...strips };
  });
}
