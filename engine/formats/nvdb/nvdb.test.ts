import { expect, test } from 'vitest';

import { cameraMapping } from '../../volume/local-space.ts';
import { IDENTITY_TRANSFORM } from '../../geometry/transform.ts';
import { Sampler } from '../../volume/sample.ts';
import { activeVoxels, gridOf, machine, worst } from '../../volume/testing/grids.ts';
import { Accessor } from '../../volume/tree/accessor.ts';
import { packTree } from '../../volume/tree/packed.ts';
import { treesIn } from '../../volume/tree/tree.ts';
import { packBlocks, unpackBlocks } from '../blosc/blocks.ts';
import { bytesAsSource, SourceCursor } from '../byte-source.ts';
import { read } from '../testing/files.ts';
import { sampleGrid } from '../vdb/testing/samples.ts';
import { gridsToChooseFrom } from '../volume-file.ts';
import { writeAs } from '../write.ts';
import { ENTRY, GRID, SEGMENT } from './layout.ts';

const bytesOf = (grids, options?, name = 'a.nvdb') =>
  Buffer.concat([...writeAs(name, 'volume', machine, grids, options)]);
const gridsIn = async (bytes) => (await read(bytes, 'a.nvdb')).volumes.read(machine);
const small = (type) => sampleGrid(type, {}, { far: false });

test.each([
  ['none', ['double', 'int64', 'bool', 'mask']],
  ['zip', ['int32', 'vec3f', 'vec4d']],
  ['blosc', ['float', 'vec3d', 'vec4f']],
])('with the codec %s, grids of %s come back as they were', async (codec, types) => {
  const mapping = { objectFromIndex: { x: [1, 2, 0], y: [0, 1, 3], z: [4, 0, 1], origin: [5, 6, 7] } };
  const grids = types.map((type) => sampleGrid(type, { mapping, name: `${type} ${'é'.repeat(200)}` }));
  const found = await gridsIn(bytesOf(grids, { codec }));
  expect(found.map(({ name, mapping }) => [name, mapping])).toEqual(grids.map(({ name }) => [name, mapping]));
  const plain = ({ tree }) =>
    JSON.stringify(packTree(tree), (_, value) =>
      ArrayBuffer.isView(value) || typeof value === 'bigint' ? String(value) : value,
    );
  expect(found.map(plain)).toEqual(grids.map(plain));
});

test('in 16 bits, a value is within half a step of its leaf', async () => {
  const grid = gridOf(6, ([x, y, z]) => x + y * z, { gridClass: 'fog volume' });
  const [found] = await gridsIn(bytesOf([grid], { half: true }));
  const accessor = new Accessor(found.tree);
  const error = worst(activeVoxels(grid), ({ index, value }) => Math.abs(accessor.get(...index) - value));
  expect([error > 0, error < 1 / 2 ** 16, found.gridClass]).toEqual([true, true, 'fog volume']);
});

test('a bare grid opens, and so does a file of none', async () => {
  const file = bytesOf([small('float')], { codec: 'none' });
  const [grid] = await gridsIn(file.subarray(SEGMENT.bytes + ENTRY.bytes + 'float\0'.length));
  expect([grid.name, new Accessor(grid.tree).get(1, 9, 2)]).toEqual(['float', 4.75]);
  expect(await gridsIn(bytesOf([]))).toEqual([]);
});

test('blocks that cannot be packed, and the odd one at the end, come back', () => {
  let state = 1;
  const words = new Int32Array(150_001).map((_, at) =>
    at < 60_000 ? (state = (Math.imul(state, 1_664_525) + 1) ^ (state >>> 13)) : at,
  );
  const packed = Buffer.concat(packBlocks(new Uint8Array(words.buffer)));
  const pieces = Array.from(unpackBlocks(new SourceCursor(bytesAsSource(packed)), packed.length), (piece) =>
    piece.slice(),
  );
  expect([pieces.length, Buffer.concat(pieces).equals(new Uint8Array(words.buffer))]).toEqual([4, true]);
});

test.each([
  ['a.nvdb', 'uniform', 'resampled to cubes'],
  ['a.nvdb', 'perspective', 'resampled to cubes'],
  ['a.vdb', 'perspective', 'resampled to even ones'],
  ['a.vdb', 'uniform', undefined],
])('in %s, a frustum with %s slices keeps its values in the world', async (name, slices, warning) => {
  const view = { worldFromCamera: IDENTITY_TRANSFORM, fieldOfView: 50, aspect: 1.5, near: 1, far: 3 };
  const valueAt = ([x, y, z]) => 9 + x + 2 * y + z;
  const grid = gridOf(15, (world, index) => (Math.min(...index) >= 0 ? valueAt(world) : undefined), {
    mapping: cameraMapping([16, 16, 16], view, slices),
  });
  const [warnings, trees] = [[], treesIn(machine.heap).size];
  const bytes = bytesOf([grid], { warn: (message) => warnings.push(message) }, name);
  expect([warnings, treesIn(machine.heap).size]).toEqual([
    warning ? [expect.stringContaining(warning)] : [],
    trees,
  ]);
  const sampler = new Sampler((await gridsIn(bytes))[0]);
  for (const place of [
    [0, 0, -1.3],
    [0.6, -0.3, -2],
    [-0.9, 0.5, -2.4],
  ])
    expect(sampler.at(place)).toBeCloseTo(valueAt(place), 1);
});

test('a refusal names the file, the grid and the cause', async () => {
  const whole = bytesOf([small('float')], { codec: 'none' });
  const changed = (at, byte) => Buffer.from(whole).fill(byte, at, at + 1);
  const grid = whole.lastIndexOf('NanoVDB');
  await expect(gridsIn(whole.subarray(0, -9))).rejects.toThrow('a.nvdb: grid "float": The file is cut short');
  await expect(gridsIn(changed(SEGMENT.version + 3, 3))).rejects.toThrow('a.nvdb: It is not in version 32');
  await expect(gridsIn(changed(grid + GRID.type, 20))).rejects.toThrow(
    'a.nvdb: grid "float": Its type, "OnIndex", is not',
  );
  expect(() => bytesOf([small('vec3i')])).toThrow('grid "vec3i": NanoVDB has no grids of type vec3i');
});

test("a batch's later grids are there to be named", async () => {
  const files = [1, 2, 3].map((value) =>
    bytesOf([gridOf(value, () => value, { name: 'z' })], { codec: 'none' }),
  );
  const start = SEGMENT.bytes + ENTRY.bytes + 'z\0'.length;
  const file = Buffer.concat([files[0], ...files.slice(1).map((bytes) => bytes.subarray(start))]);
  file.writeUInt32LE(3, start + GRID.count);
  for (const size of [ENTRY.gridBytes, ENTRY.fileBytes])
    file.writeBigUInt64LE(BigInt(file.length - start), SEGMENT.bytes + size);
  const { volumes, warnings } = await read(file, 'a.nvdb');
  const found = (patterns) =>
    volumes
      .read(machine, gridsToChooseFrom(volumes, patterns))
      .map(({ name, tree }) => [name, new Accessor(tree).get(0, 0, 0)]);
  expect([found(''), warnings]).toEqual([[['z', 1]], [expect.stringContaining('a batch of 3')]]);
  expect(found('*')).toEqual([
    ['z', 1],
    ['z[1]', 2],
    ['z[2]', 3],
  ]);
});
