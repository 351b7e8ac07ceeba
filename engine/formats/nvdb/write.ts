import { invertTransform, type Transform } from '../../geometry/transform.ts';
import type { Machine } from '../../memory/tasks.ts';
import { SpindriftError } from '../../problem.ts';
import type { Grid } from '../../volume/grid.ts';
import { affinePart, isSoundMapping, voxelSizeOf, worldBoundsOf } from '../../volume/mapping.ts';
import { ByteWriter } from '../byte-writer.ts';
import { encodeText } from '../rows.ts';
import { inGrid } from '../vdb/layout.ts';
import { isVolume, type FileGrid, type VolumeWriting } from '../volume-file.ts';
import { withWritableGrids } from '../writable-grids.ts';
import { lengthOf, packGrid, type Codec } from './codecs.ts';
import { CLASSES, CODEC_NAMES, GRID, MAGIC, NANO_TYPES, NodeLayout, WRITTEN_VERSION } from './layout.ts';
import { TreeWriter } from './write-tree.ts';

const FLAGS = { box: 2, extremes: 4, mean: 8, deviation: 16, breadthFirst: 32 };

/** Readers look a grid up by this hash of its name. */
function keyOf(name: Uint8Array): bigint {
  return name.reduce((hash, byte) => BigInt.asUintN(64, hash * 67n + BigInt(byte) + (hash >> 56n)), 0n);
}

/** NanoVDB refuses a class that does not suit the type. */
function classNumberOf({ gridClass, tree }: Grid): number {
  const suits = tree.storage.startsWith('f') && tree.components === (gridClass === 'staggered' ? 3 : 1);
  return suits ? CLASSES.indexOf(gridClass) : 0;
}

const rowsOf = ({ x, y, z }: Transform): number[] => [0, 1, 2].flatMap((row) => [x[row], y[row], z[row]]);

function segmentHeader(grids: number, codec: Codec): ByteWriter {
  return new ByteWriter()
    .append(encodeText(`${MAGIC}0`))
    .whole(4, WRITTEN_VERSION)
    .whole(2, grids, CODEC_NAMES.indexOf(codec));
}

function segmentOf(grid: FileGrid, codec: Codec, half = false): Uint8Array[] {
  if (!isVolume(grid))
    throw new SpindriftError('It holds points, which Spindrift does not write to NanoVDB.');
  const { tree, mapping } = grid;
  const bits = half && tree.type === 'float' ? 16 : undefined;
  const type = NANO_TYPES.findIndex((other) => other.type === tree.type && other.bits === bits);
  if (type < 0)
    throw new SpindriftError(`NanoVDB has no grids of type ${tree.type}. Write it to a .vdb file.`);
  if (!isSoundMapping(mapping)) throw new SpindriftError('Its transform gives its voxels no size.');
  const layout = new NodeLayout(tree.type, bits);
  const { bytes, statistics, nodeCounts, tileCounts } = new TreeWriter(tree, layout);
  const { min, max, count } = statistics;
  const bounds = worldBoundsOf(mapping, { min, max: max.map((part) => part + 1) });
  const worldBox =
    count > 0 ? [...bounds.min, ...bounds.max] : [1, 1, 1, -1, -1, -1].map((sign) => sign * Number.MAX_VALUE);
  const transform = affinePart(mapping);
  const map = [...rowsOf(transform), ...rowsOf(invertTransform(transform)), ...transform.origin, 1];
  const [name, voxelSize, gridClass] = [encodeText(grid.name), voxelSizeOf(mapping), classNumberOf(grid)];
  const flags =
    FLAGS.box | FLAGS.breadthFirst | (layout.isSwitch ? 0 : FLAGS.extremes | FLAGS.mean | FLAGS.deviation);

  // A checksum with every bit set stands for none.
  const header = new ByteWriter().append(encodeText(`${MAGIC}0`)).whole(8, -1);
  header.whole(4, WRITTEN_VERSION, flags, 0, 1).whole(8, bytes.length);
  bytes.set(header.append(name.subarray(0, GRID.singleMap - GRID.name - 1)).written);
  const placing = new ByteWriter().real(4, ...map).real(8, ...map, ...worldBox, ...voxelSize);
  bytes.set(placing.whole(4, gridClass, type).written, GRID.singleMap);

  const pieces = packGrid(bytes, codec);
  const entry = segmentHeader(1, codec).whole(8, bytes.length, lengthOf(pieces), keyOf(name), count);
  entry
    .whole(4, type, gridClass)
    .real(8, ...worldBox)
    .whole(4, ...min, ...max)
    .real(8, ...voxelSize);
  entry.whole(4, name.length + 1, ...nodeCounts, 1, ...tileCounts).whole(2, CODEC_NAMES.indexOf(codec), 0);
  return [entry.whole(4, WRITTEN_VERSION).append(name).whole(1, 0).written, ...pieces];
}

/** Each grid is a segment of its own, so only one is ever held packed. */
export function writeNvdb(
  machine: Machine,
  grids: readonly FileGrid[],
  { codec = 'blosc', half, warn }: VolumeWriting = {},
): Iterable<Uint8Array> {
  return withWritableGrids(
    machine,
    grids,
    { format: 'NanoVDB', holdsFrustums: false, warn },
    function* (writable) {
      if (writable.length === 0) yield segmentHeader(0, codec).written;
      for (const grid of writable) yield* inGrid(grid.name, () => segmentOf(grid, codec, half));
    },
  );
}
