// From a file's particles to a group's.
import { channelOf, type ParticleTable, type TableChannel } from '../formats/particle-table.ts';
import type { Transform } from '../geometry/transform.ts';
import type { Births } from '../graph/declare/context.ts';
import { multiply, type Quaternion } from '../math/quaternion.ts';
import { length } from '../math/vector.ts';
import { keeperOf } from '../memory/texts.ts';
import { CHANNELS, type Channel } from '../particles/channels.ts';
import type { ParticleGroup } from '../particles/group.ts';
import { STANDARD_SHAPES } from '../particles/shapes.ts';
import { harmonicsOf, turnHarmonics } from '../splats/harmonics.ts';
import type { NodeStep } from './step.ts';

type Columns = TableChannel['columns'];

/** The id that a particle has in the file. */
const FILE_ID: Channel = { name: '_fileId', type: 'int', initial: [-1] };

/** A file's id above this is not taken as a particle's own, since it would use up the run's ids. */
const HIGHEST_KEPT_ID = 2 ** 30;

const Y_FROM_Z: Quaternion = [-Math.SQRT1_2, 0, 0, Math.SQRT1_2];
const Y_FROM_MINUS_Y: Quaternion = [1, 0, 0, 0];

export interface Playback {
  table: ParticleTable;
  /** A scale, and perhaps the turn from Z or -Y up to Y up. */
  sceneFromFile: Transform;
  /** How much later the file is shown than it was written, in seconds. */
  delay: number;
}

function columnIn({ channels }: ParticleTable, wanted: string): Columns[number] | undefined {
  return channels.find(({ name, columns, texts }) => name === wanted && columns.length === 1 && !texts)
    ?.columns[0];
}

/** With no ids in the file, a particle is known by its row. */
function fileIdsOf(table: ParticleTable): Int32Array {
  const given = columnIn(table, 'id') as Int32Array | undefined;
  if (given) return given;
  const rows = new Int32Array(table.count);
  for (let row = 0; row < rows.length; row++) rows[row] = row;
  return rows;
}

/** Changes a channel of the newborn, in place, from the file's space and time to the scene's. */
function bringIntoScene(name: string, columns: Columns, { sceneFromFile, delay }: Playback): void {
  const factor = length(sceneFromFile.x);
  const isTurned = sceneFromFile.y[1] <= 0;
  const isUpended = sceneFromFile.y[1] < 0;
  const change = (column: Columns[number], to: (value: number) => number): void => column.set(column.map(to));
  if (factor !== 1 && ['position', 'velocity', 'size'].includes(name)) {
    for (const column of columns) change(column, (value) => value * factor);
  }
  if (
    isTurned &&
    columns.length === 3 &&
    ['position', 'velocity', 'spin', 'N', 'Normal', 'normal'].includes(name)
  ) {
    for (let quarter = 0; quarter < (isUpended ? 2 : 1); quarter++) {
      const lowered = columns[1].map((value) => 0 - value);
      columns[1].set(columns[2]);
      columns[2].set(lowered);
    }
  }
  for (let row = 0; isTurned && name === 'alignment' && row < columns[0].length; row++) {
    const turned = multiply(
      isUpended ? Y_FROM_MINUS_Y : Y_FROM_Z,
      columns.map((column) => column[row]) as Quaternion,
    );
    turned.forEach((part, index) => (columns[index][row] = part));
  }
  if (name === 'birthTime' && delay !== 0) change(columns[0], (time) => time + delay);
  // Only the standard shapes have the same numbers in every graph.
  if (name === 'shape')
    change(columns[0], (shape) => (shape > 0 && shape <= STANDARD_SHAPES.length ? shape : 0));
}

/** Gives birth to some rows, or to all. They stay where the file has them until the step ends. */
function pour(
  playback: Playback,
  births: Births,
  step: NodeStep,
  rows?: Uint32Array,
): (channel: Channel) => Columns {
  const { table } = playback;
  const first = births.make([rows?.length ?? table.count]);
  const newborn = (channel: Channel): Columns =>
    births.group.writable(channel).map((column) => column.subarray(first));
  const copy = (from: Columns[number], to: Columns[number]): void =>
    rows ? rows.forEach((row, index) => (to[index] = from[row])) : to.set(from);
  for (const given of table.channels.filter(({ name }) => name !== 'id')) {
    // A graph or an earlier file may have given the channel another type of the same size.
    const existing = births.group.channels.find(
      ({ name, initial }) => name === given.name && initial.length === given.columns.length,
    );
    const channel = existing ?? step.plan.stages.channels.get(given.name);
    const fits =
      channel?.initial.length === given.columns.length &&
      (channel.type === 'text') === (given.type === 'text');
    const columns = newborn(fits ? channel : channelOf(given));
    columns.forEach((column, component) => copy(given.columns[component], column));
    if (given.type === 'text')
      columns[0].set(columns[0].map(keeperOf(step.heap, (index) => given.texts?.[index])));
    bringIntoScene(given.name, columns, playback);
  }
  if (playback.sceneFromFile.y[1] <= 0) {
    const harmonics = harmonicsOf(
      (name) =>
        columnIn(table, name) &&
        births.group.channels.find((channel) => channel.name === name && channel.type === 'scalar'),
    );
    turnHarmonics(
      harmonics.map((channel) => newborn(channel)[0] as Float32Array),
      playback.sceneFromFile,
    );
  }
  if (!columnIn(table, 'birthTime')) {
    const ages = columnIn(table, 'age') ?? columnIn(table, 'Age');
    const [times] = newborn(CHANNELS.birthTime);
    times.fill(step.time);
    for (let index = 0; ages && index < times.length; index++)
      times[index] = step.time - ages[rows?.[index] ?? index];
  }
  copy(fileIdsOf(table), newborn(FILE_ID)[0]);
  newborn(CHANNELS._travel)[0].fill(0);
  return newborn;
}

/**
 * Gives an id to each particle that has -1: its id in the file if no particle has ever had that, and else a
 * new one. `firstFree` is the count of births before these.
 */
function assignIds(ids: Columns[number], fileIds: Columns[number], firstFree: number, step: NodeStep): void {
  const taken = new Set<number>();
  let next = firstFree;
  let isAscending = true;
  for (let index = 1; index < ids.length; index++) isAscending &&= fileIds[index] > fileIds[index - 1];
  for (let index = 0; index < ids.length; index++) {
    const id = fileIds[index];
    if (ids[index] >= 0 || id < firstFree || id > HIGHEST_KEPT_ID || (!isAscending && taken.has(id)))
      continue;
    if (!isAscending) taken.add(id);
    ids[index] = id;
    next = Math.max(next, id + 1);
  }
  for (let index = 0; index < ids.length; index++) if (ids[index] < 0) ids[index] = next++;
  step.particles.births = next;
}

/** For each of the file's ids, the index of the particle that has it now, or -1. Each particle is found once. */
function findInGroup(group: ParticleGroup, fileIds: Int32Array): Int32Array {
  const present = group.column(FILE_ID.name) ?? new Int32Array();
  let same = 0;
  while (same < fileIds.length && fileIds[same] === present[same]) same++;
  const others = new Map<number, number>();
  for (let index = same; index < present.length; index++) others.set(present[index], index);
  const found = new Int32Array(fileIds.length).fill(-1);
  for (let row = 0; row < same; row++) found[row] = row;
  for (let row = same; others.size > 0 && row < fileIds.length; row++) {
    found[row] = others.get(fileIds[row]) ?? -1;
    others.delete(fileIds[row]);
  }
  return found;
}

/** The group becomes the file's particles. One that was in the last file too keeps its id, and its age. */
export function replaceGroup(playback: Playback, births: Births, step: NodeStep): void {
  const { group } = births;
  const { table } = playback;
  const fileIds = fileIdsOf(table);
  const earlier = findInGroup(group, fileIds);
  const [oldIds, oldTimes] = ['id', 'birthTime'].map((name) => group.column(name)?.slice() ?? []);
  const firstFree = step.particles.births;
  group.clear();
  const newborn = pour(playback, births, step);
  const [[ids], [times]] = [newborn(CHANNELS.id), newborn(CHANNELS.birthTime)];
  const knowsAges = ['birthTime', 'age', 'Age'].some((name) => columnIn(table, name));
  for (let row = 0; row < earlier.length; row++) {
    const index = earlier[row];
    ids[row] = index < 0 ? -1 : oldIds[index];
    if (index >= 0 && !knowsAges) times[row] = oldTimes[index];
  }
  assignIds(ids, fileIds, firstFree, step);
}

function includes(sorted: Int32Array, id: number): boolean {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < id) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === id;
}

/** Gives birth to the particles whose ids were in no earlier file. */
export function addUnseen(playback: Playback, births: Births, step: NodeStep): void {
  const memory = step.state('seen', () => ({ ids: new Int32Array() }));
  const fileIds = fileIdsOf(playback.table);
  const rows = new Uint32Array(fileIds.length)
    .map((_, row) => row)
    .filter((row) => !includes(memory.ids, fileIds[row]));
  const firstFree = step.particles.births;
  const newborn = pour(playback, births, step, rows);
  const [[ids], [bornIds]] = [newborn(CHANNELS.id), newborn(FILE_ID)];
  assignIds(ids.fill(-1), bornIds, firstFree, step);
  if (rows.length === 0) return;
  const seen = new Int32Array(memory.ids.length + rows.length);
  seen.set(memory.ids);
  seen.set(bornIds, memory.ids.length);
  memory.ids = seen.sort();
}
