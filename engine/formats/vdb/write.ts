import { combineHash, hashText } from '../../math/random.ts';
import type { Machine } from '../../memory/tasks.ts';
import { SpindriftError } from '../../problem.ts';
import type { Halving, Metadatum } from '../../volume/grid.ts';
import { LEAF, LEVELS } from '../../volume/tree/layout.ts';
import { surveyTree, type IndexBox } from '../../volume/tree/survey.ts';
import { ByteWriter } from '../byte-writer.ts';
import { encodeText } from '../rows.ts';
import { isVolume, type FileGrid, type VolumeWriting } from '../volume-file.ts';
import { withWritableGrids } from '../writable-grids.ts';
import { canBeHalved } from './encoding.ts';
import {
  COMPRESSION,
  HALF_KEY,
  HALF_SUFFIX,
  inGrid,
  MAGIC,
  NAME_SEPARATOR,
  TYPE_NAMES,
  VERSIONS,
} from './layout.ts';
import { writeMap } from './maps.ts';
import { writeMetadata, writeText } from './metadata.ts';
import { surveyPoints } from './points/point-grid.ts';
import { writePointLeaves, writePointTopology } from './points/write.ts';
import { writeLeaves, writeTopology } from './write-tree.ts';

/** The release of OpenVDB whose files ours are like. */
const LIBRARY_VERSION = [10, 0];

const CODECS = {
  blosc: { bits: COMPRESSION.blosc, words: 'blosc + active values' },
  zip: { bits: COMPRESSION.zip, words: 'zip + active values' },
  none: { bits: 0, words: 'active values' },
};

/** What OpenVDB says of a grid with nothing active. */
const EMPTY_BOX: IndexBox = {
  min: [2 ** 31 - 1, 2 ** 31 - 1, 2 ** 31 - 1],
  max: [-(2 ** 31), -(2 ** 31), -(2 ** 31)],
};

/** A grid but for its tree: what comes before its three offsets, and after them. */
interface Planned {
  grid: FileGrid;
  halving?: Halving;
  isInstance: boolean;
  descriptor: Uint8Array;
  head: Uint8Array;
}

function halvingOf(grid: FileGrid, half: boolean | undefined): Halving | undefined {
  if (!isVolume(grid) || !canBeHalved(grid.tree.type) || half === false) return undefined;
  const own = half ? 'saved' : grid.stored?.halving;
  return own === 'type' && grid.tree.type !== 'float' ? 'saved' : own;
}

/** Programs show these without reading the grid. */
function factsOf(grid: FileGrid): { box?: IndexBox; active: number; bytes: number } {
  if (!isVolume(grid)) {
    const { counts, attributes } = grid.points;
    const bytes = attributes.reduce((sum, { bytes }) => sum + bytes.length, 4 * LEAF.entries * counts.length);
    return { ...surveyPoints(grid.points), bytes };
  }
  const { tree } = grid;
  const bytes = LEVELS.reduce((sum, level) => sum + tree.nodes(level).length * tree.bytesOf(level), 0);
  return { ...surveyTree(tree), bytes };
}

function metadataOf(
  grid: FileGrid,
  halving: Halving | undefined,
  compression: string,
): Map<string, Metadatum> {
  const { box = EMPTY_BOX, active, bytes } = factsOf(grid);
  const metadata = new Map(grid.metadata)
    .set('name', { type: 'string', value: grid.name })
    .set('file_bbox_min', { type: 'vec3i', value: box.min })
    .set('file_bbox_max', { type: 'vec3i', value: box.max })
    .set('file_compression', { type: 'string', value: compression })
    .set('file_mem_bytes', { type: 'int64', value: bytes })
    .set('file_voxel_count', { type: 'int64', value: active });
  metadata.delete('file_delayed_load');
  if (grid.gridClass !== 'unknown') metadata.set('class', { type: 'string', value: grid.gridClass });
  if (halving === 'saved' || metadata.has(HALF_KEY))
    metadata.set(HALF_KEY, { type: 'bool', value: halving === 'saved' });
  return metadata;
}

function uniqueNames(grids: readonly FileGrid[]): string[] {
  const stems = grids.map(({ name }) => name.split(NAME_SEPARATOR, 1)[0]);
  const [totals, seen] = [new Map<string, number>(), new Map<string, number>()];
  for (const stem of stems) totals.set(stem, (totals.get(stem) ?? 0) + 1);
  return stems.map((stem) => {
    const number = seen.get(stem) ?? 0;
    seen.set(stem, number + 1);
    return stem === '' || totals.get(stem)! > 1 ? stem + NAME_SEPARATOR + number : stem;
  });
}

function plan(grids: readonly FileGrid[], { codec = 'blosc', half }: VolumeWriting): Planned[] {
  const names = uniqueNames(grids);
  const parents = new Map<object, { name: string; halving?: Halving }>();
  return grids.map((grid, index) => {
    const halving = halvingOf(grid, half);
    const body = isVolume(grid) ? grid.tree : grid.points;
    const earlier = parents.get(body);
    const parent = earlier?.halving === halving ? earlier : undefined;
    if (!parent) parents.set(body, { name: names[index], halving });
    const type =
      TYPE_NAMES[
        halving === 'type' ? 'half' : isVolume(grid) ? (grid.tree.type as keyof typeof TYPE_NAMES) : 'points'
      ];
    const [descriptor, head] = [new ByteWriter(), new ByteWriter()];
    for (const text of [names[index], type + (halving === 'saved' ? HALF_SUFFIX : ''), parent?.name ?? ''])
      writeText(descriptor, text);
    head.whole(4, CODECS[codec].bits | COMPRESSION.activeMask);
    inGrid(grid.name, () => {
      const [omitted] = isVolume(grid) || grid.points.ofLeaves ? [] : grid.points.omitted;
      if (omitted !== undefined)
        throw new SpindriftError(
          `The attribute "${omitted}" has no fixed number of values for a point, so it cannot be written once points have been moved or deleted.`,
        );
      writeMetadata(head, metadataOf(grid, halving, CODECS[codec].words));
      writeMap(head, grid.mapping, grid.stored?.map);
    });
    return {
      grid,
      halving,
      isInstance: parent !== undefined,
      descriptor: descriptor.written,
      head: head.written,
    };
  });
}

/** It is not random, so that the same grids give the same bytes. It is a hash of all that is said of them. */
function uuidFor(planned: readonly Planned[]): string {
  const digits = [0, 1, 2, 3]
    .map((seed) => planned.reduce((hash, { head }) => head.reduce(combineHash, hash), hashText('vdb', seed)))
    .map((hash) => (hash >>> 0).toString(16).padStart(8, '0'));
  return digits.join('').replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** The pieces of a grid's topology, and those of its leaves. */
function halvesOf(
  machine: Machine | undefined,
  planned: Planned,
  compression: number,
): Iterable<Uint8Array>[] {
  const { grid, halving, isInstance } = planned;
  if (isInstance) return [[], []];
  if (!isVolume(grid))
    return [[writePointTopology(grid.points, compression)], writePointLeaves(grid.points, compression)];
  const encoding = { type: grid.tree.type, halving, compression };
  return [writeTopology(grid.tree, encoding), writeLeaves(machine!, grid.tree, encoding)];
}

function* piecesOf(
  machine: Machine | undefined,
  grids: readonly FileGrid[],
  options: VolumeWriting,
): Generator<Uint8Array> {
  const { codec = 'blosc', metadata, amend } = options;
  const all = plan(grids, options);
  const header = new ByteWriter().append(encodeText(MAGIC)).whole(4, VERSIONS.written, ...LIBRARY_VERSION);
  header.whole(1, 1).append(encodeText(uuidFor(all)));
  writeMetadata(header, metadata);
  yield header.whole(4, all.length).written;
  let at = header.length;
  for (const planned of all) {
    const { descriptor, head } = planned;
    const offsets = new Uint8Array(3 * 8);
    const start = at + descriptor.length + offsets.length;
    const [held, places] = [[descriptor, offsets, head], [start]];
    if (amend) yield* held.splice(0);
    at = start + head.length;
    for (const pieces of halvesOf(machine, planned, CODECS[codec].bits | COMPRESSION.activeMask)) {
      for (const piece of pieces) {
        at += piece.length;
        if (amend) yield piece;
        else held.push(piece.slice());
      }
      places.push(at);
    }
    offsets.set(new ByteWriter().whole(8, ...places).written);
    amend?.(start - offsets.length, offsets);
    yield* held;
  }
}

/** Points need no machine. Grids that share a tree are written as instances. */
export function writeVdb(
  machine: Machine | undefined,
  grids: readonly FileGrid[],
  options: VolumeWriting = {},
): Generator<Uint8Array> {
  if (!machine) return piecesOf(machine, grids, options);
  const destination = { format: 'OpenVDB', holdsFrustums: true, holdsStrings: true, warn: options.warn };
  return withWritableGrids(machine, grids, destination, (writable) => piecesOf(machine, writable, options));
}
