// Records groups as a set leaves them in each step, and puts them back in the set's place.
import type { RecordedStep, Recording } from '../formats/recording.ts';
import { keeperOf } from '../memory/texts.ts';
import { builtInChannel, CHANNELS, isHiddenChannel, type Channel } from '../particles/channels.ts';
import { copyGroups, type GroupCopy } from '../particles/copies.ts';
import type { ParticleGroup } from '../particles/group.ts';
import { RIBBON, RIBBON_KEY, RIBBON_START } from '../particles/ribbons.ts';
import { SpindriftError } from '../problem.ts';
import { IS_HELD } from '../solvers/links.ts';
import type { NodeStep } from './step.ts';

const RECORDED_ID: Channel = { name: '_recordedId', type: 'int', initial: [-1] };

/** The other hidden channels are nodes' own memories, which later rules must keep for themselves. */
const KEPT_HIDDEN = new Set(
  [CHANNELS._travel, RIBBON, RIBBON_KEY, RIBBON_START, IS_HELD].map(({ name }) => name),
);

const holdsShapes = (name: string): boolean => name === CHANNELS.shape.name || name === RIBBON.name;

const takenBy = (step: NodeStep) =>
  step.state('taken', () => ({ firstBirth: 0, steps: [] as RecordedStep[] }));

/** Call it before the set's rules. */
export function beginRecording(step: NodeStep): void {
  takenBy(step).firstBirth = step.particles.births;
  if (step.substep === 0) takenBy(step).steps = [];
}

export function record(step: NodeStep, group: string): void {
  const copies = copyGroups(
    step.groups(group),
    ({ name }) => !isHiddenChannel(name) || KEPT_HIDDEN.has(name),
  );
  takenBy(step).steps.push({ births: [takenBy(step).firstBirth, step.particles.births], ...copies });
}

/** Of the frame that has just ended. */
export function recordingOf(step: NodeStep): Recording {
  const [{ steps }, { shapes: all, world }] = [takenBy(step), step];
  const used = new Set<number>();
  for (const { name, columns } of steps.flatMap(({ groups }) => groups).flatMap(({ channels }) => channels))
    if (holdsShapes(name)) for (const index of columns[0]) if (all[index]) used.add(index);
  const shapes = [...used].map((index): Recording['shapes'][number] => [index, all[index]]);
  const kits = new Set(shapes.flatMap(([, shape]) => (shape.kind === 'pieces' ? shape.kit : [])));
  return {
    fps: step.settings.fps,
    steps,
    shapes,
    kits: [...kits].map((kit) => [kit, world.kits[kit]]),
    replaced: world.ledger.replaced,
  };
}

interface Playing {
  /** The recorded ids of the last step. */
  seen: Int32Array;
  /** From the recording's indices to the simulation's. */
  shapes: Map<number, number>;
  kits: Map<number, number>;
}

function adoptShapes(step: NodeStep, { shapes, kits, replaced }: Recording, playing: Playing): void {
  const { world } = step;
  for (const [index, kit] of kits)
    if (!playing.kits.has(index)) playing.kits.set(index, world.kits.push(kit) - 1);
  for (const [index, shape] of shapes) {
    if (playing.shapes.has(index)) continue;
    playing.shapes.set(
      index,
      shape.kind === 'pieces'
        ? step.addShape({ ...shape, kit: playing.kits.get(shape.kit)! })
        : step.shapeIndex(shape),
    );
  }
  world.ledger.replaced = [...new Set([...world.ledger.replaced, ...replaced])];
}

/** What the groups had: each channel that a recording does not replace stays with its particle. */
function setAside(
  groups: readonly ParticleGroup[],
): Map<number, { columns: Map<Channel, ArrayLike<number>[]>; index: number }> {
  const present: ReturnType<typeof setAside> = new Map();
  for (const group of groups) {
    const copyOf = (channel: Channel): ArrayLike<number>[] =>
      channel.initial.map((_, part) => group.column(channel.name, part)!.slice());
    const columns = new Map(group.channels.map((channel) => [channel, copyOf(channel)]));
    group.column(RECORDED_ID.name)?.forEach((id, index) => present.set(id, { columns, index }));
    group.clear();
  }
  return present;
}

/** A particle that a later rule has killed or taken away stays away. `delay` is in seconds. */
export function play(step: NodeStep, group: string, recording: Recording | undefined, delay: number): void {
  const { particles, settings } = step;
  const playing = step.state('playing', (): Playing => ({
    seen: new Int32Array(),
    shapes: new Map(),
    kits: new Map(),
  }));
  const [members, seen] = [step.groups(group), new Set(playing.seen)];
  const present = setAside(members);
  if (!recording) return;
  if (recording.fps !== settings.fps || recording.steps.length !== settings.substeps)
    throw new SpindriftError(
      `It was recorded at ${recording.fps} frames a second with ${recording.steps.length} substeps. Set the graph's to those, or record it again.`,
    );
  adoptShapes(step, recording, playing);
  const { births, groups, texts } = recording.steps[step.substep];
  const keep = keeperOf(step.heap, (index) => texts?.[index]);
  const firstId = particles.births;
  particles.births += Math.max(0, births[1] - births[0]);
  const idsOf = ({ channels }: GroupCopy): number[] => [
    ...(channels.find(({ name }) => name === 'id')?.columns[0] ?? []),
  ];
  for (const recorded of groups.filter(({ count }) => count > 0)) {
    const target = members.find(({ id }) => id === recorded.id);
    if (!target)
      throw new SpindriftError(
        `The recording has the group "${recorded.id}", which is not "${group}" or under it.`,
      );
    const ids = idsOf(recorded);
    const rows = [...ids.keys()].filter((row) => present.has(ids[row]) || !seen.has(ids[row]));
    const first = target.add(rows.length);
    const fill = (channel: Channel, valueOf: (row: number, part: number) => number | undefined): void =>
      target
        .writable(channel)
        .forEach((column, part) =>
          rows.forEach((row, at) => (column[first + at] = valueOf(row, part) ?? column[first + at])),
        );
    const sources = new Set(rows.map((row) => present.get(ids[row])?.columns));
    for (const channel of new Set([...sources].flatMap((columns) => [...(columns?.keys() ?? [])]))) {
      if (channel.name !== 'id' && recorded.channels.some(({ name }) => name === channel.name)) continue;
      fill(channel, (row, part) => {
        const before = present.get(ids[row]);
        return before?.columns.get(channel)?.[part][before.index];
      });
    }
    for (const { columns, ...channel } of recorded.channels.filter(({ name }) => name !== 'id')) {
      const timePart = { [CHANNELS.birthTime.name]: 0, [RIBBON_START.name]: 3 }[channel.name];
      fill(builtInChannel(channel.name) ?? channel, (row, part) => {
        const value = columns[part][row];
        if (channel.type === 'text') return keep(value);
        if (holdsShapes(channel.name)) return playing.shapes.get(value) ?? 0;
        return part === timePart ? value + delay : value;
      });
    }
    // Newborn get the ids that the set's own births would have taken, so the same later rules give the same bits.
    const isNewborn = (id: number): boolean => id >= births[0] && id < births[1];
    fill(CHANNELS.id, (row) =>
      present.has(ids[row])
        ? undefined
        : isNewborn(ids[row])
          ? firstId + ids[row] - births[0]
          : particles.births++,
    );
    fill(RECORDED_ID, (row) => ids[row]);
  }
  playing.seen = Int32Array.from(groups.flatMap(idsOf));
}
