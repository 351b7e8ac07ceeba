import { gunzipSync, gzipSync, inflateSync } from 'node:zlib';

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { extensionsToWrite } from './list.ts';
import { floatText } from './rows.ts';
import { channelsOf, read, sampleParticles, write } from './testing/files.ts';
import { Words } from './words.ts';

const sized = (size) => ({
  kind: 'particles',
  particles: {
    count: 1,
    channels: [
      { name: 'position', type: 'vector', columns: [[1], [2], [3]] },
      { name: 'size', type: 'scalar', columns: [[size]] },
    ],
  },
});

// A .vdb sorts its points, and the splat formats hold only splats. They have their own tests.
const IN_ORDER = extensionsToWrite('particles').filter(
  (extension) => !['.vdb', '.splat', '.spz'].includes(extension),
);

test.each(IN_ORDER)('%s gives back every channel', async (extension) => {
  for (const count of [0, 3, 17_000].slice(0, extension === '.prt' ? 3 : 2)) {
    const { spin, ...exact } = channelsOf(sampleParticles(count));
    const { spin: found, ...others } = channelsOf(
      await read(write(`a${extension.toUpperCase()}`, sampleParticles(count))),
    );
    expect(JSON.stringify(others)).toBe(JSON.stringify(exact));
    // Houdini keeps it in radians.
    expect(
      found.flat().every((value, at) => Math.abs(value - spin[Math.floor(at / count)][at % count]) < 1e-6),
    ).toBe(true);
  }
});

test('our PLY keeps types, and channels that have the names of other programs', async () => {
  const sample = sampleParticles();
  const kept = sample.particles.channels.filter(({ name }) => !['lifeSpan', 'color'].includes(name));
  sample.particles.channels = [
    ...kept,
    ...['life', 'radius', 'r', 'g', 'b'].map((name) => ({
      name,
      type: 'scalar',
      columns: [Float32Array.of(1, 2, 3)],
    })),
  ];
  expect((await read(write('a.ply', sample))).particles).toEqual(sample.particles);
});

test('Houdini and Krakatoa get a radius, under their own names', () => {
  expect(write('a.geo', sized(0.5)).toString()).toContain('pscale 1 float 0\n1 2 3 1 (0.25)\n');
  expect(gunzipSync(write('a.bgeo.gz', sized(0.5))).readFloatBE(77 - 6 + 4)).toBe(0.25);
  const prt = write('a.prt', sized(0.5));
  expect(prt.toString('latin1', 112, 119)).toBe('Radius\0');
  expect(inflateSync(prt.subarray(156)).readFloatLE(12)).toBe(0.25);
});

test("Houdini's attributes become channels, gzipped under any name", async () => {
  const text = `PGEOMETRY V5\nNPoints 1 NPrims 0\nNPointGroups 0 NPrimGroups 0
NPointAttrib 4 NVertexAttrib 0 NPrimAttrib 0 NAttrib 0\nPointAttrib
name 1 index 2 "a b" c\nv 3 vector 0 0 0\npscale 1 float 1\nw 3 vector 0 0 0
1 2 3 1 (1\t4 5 6\t0.5\t0 ${Math.PI} 0)\nbeginExtra\nendExtra\n`;
  expect(channelsOf(await read(gzipSync(text), 'a.txt'))).toEqual({
    position: [[1], [2], [3]],
    name: [[1]],
    velocity: [[4], [5], [6]],
    size: [[1]],
    spin: [[0], [expect.closeTo(180)], [0]],
  });
});

test.each([
  [Buffer.from('\xc0PRT2\r\n\x1a\x03\0\0\0', 'latin1'), 'a.x: This is a PRT2 file'],
  [gzipSync('\x7fNSJb[+'), 'a.x: This is a JSON .bgeo'],
  ['[\n "fileversion","19.5"', 'a.x: This is a JSON .geo'],
  ['', 'a.x: The file is empty.'],
  [gzipSync(Buffer.alloc(2 ** 24, 1)), 'a.x: This is in no format'],
])('a container that is not read is named (%#)', (bytes, message) =>
  expect(read(bytes, 'a.x')).rejects.toThrow(message),
);

test('a float written as text is read as the same float', () => {
  const property = fc.property(fc.float(), (value) => {
    expect(Math.fround(new Words(Buffer.from(floatText(value))).number()) + 0).toBe(value + 0);
  });
  fc.assert(property, { seed: 2, numRuns: 5000 });
});

describe('CSV', () => {
  test.each([
    ['commas', 'x,y,z,radius\n1.5,-2,1000.25,0.25\n'],
    ['semicolons and decimal commas', 'X;Y;Z;Radius;\r\n1,5;-2;1.000,25;0,25;\r\n;;;;\r\n'],
    ['quoted decimal commas', 'x,y,z,radius\n"1,5",-2,"1000,25","0,25"'],
    ['a title, a BOM and tabs', '\ufeffScan 3, of 2024\n\nx\ty\tz\tpscale\n1.5\t−2\t1,000.25\t0.25'],
    [
      'UTF-16 and sep=',
      Buffer.from('\ufeffsep=;\nx (m);y (m);z (m);diameter\n1.5;-2;1000.25;5e-1', 'utf16le'),
    ],
    [
      "Krakatoa's header",
      'float32 Position[0],float32 Position[1],float32 Position[2],float16 Radius\n1.5,-2,1000.25,.25',
    ],
    ['a row of units, and a comment', 'x,y,z,size\nm,m,m,m\n# a note, in passing\n1.5,-2,1000.25,0.5'],
  ])('reads %s', async (_, text) => {
    expect(channelsOf(await read(text))).toEqual({ position: [[1.5], [-2], [1000.25]], size: [[0.5]] });
  });

  test('reads a column of text', async () => {
    const { channels } = (await read('name,P.x,P.y,P.z\n"a, ""b""\nc",1,2,3\n,1,2,3')).particles;
    const { type, columns, texts } = channels.find(({ name }) => name === 'name');
    expect([type, Array.from(columns[0], (index) => texts[index])]).toEqual(['text', ['a, "b"\nc', '']]);
  });

  test('three bare columns are a position, and whole colours count to 255', async () => {
    expect(channelsOf(await read('1 2 3\n4 5 6')).position).toEqual([
      [1, 4],
      [2, 5],
      [3, 6],
    ]);
    expect(channelsOf(await read('x,y,z,r,g,b\n0,0,0,255,0,0')).color).toEqual([[1], [0], [0]]);
  });

  test.each([
    ['x;y;z\n1,234;2;3', 'line 2, column 1: "1,234" could be 1.234 or 1234'],
    [
      'x;y;z\n1,5;2.5;3',
      'line 2, column 2: The column "y" has "2.5", which is not a number with a decimal comma.',
    ],
    ['x,y,z\n1,5,2,5,3,5', 'line 2, column 1: This row has 6 cells, and the header has 3.'],
    ['x,y,z\n1,2,3\n4,5', 'cut short'],
    ['x,y,z\n#N/A,2,3', 'The column "x" has "#N/A"'],
    ['x,y,z\n1,,3', 'The column "y" has an empty cell.'],
    ['1,2,3,4\n5,6,7,8', 'No row says which columns are the position.'],
    ['a,b,c\n1,2,3', 'No row says which columns are the position.'],
  ])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));

  test('no cell that is written can be a formula', () => {
    const contents = sized(-Infinity);
    for (const name of ['=1+1', '@SUM(A1)', '-x,"=y"\n'])
      contents.particles.channels.push({ name, type: 'scalar', columns: [[-1]] });
    expect(write('a.csv', contents).toString()).toBe(
      'x,y,z,size,channel1_1,SUM_A1,x_y\n1,2,3,-1e39,-1,-1,-1\n',
    );
  });
});

test.each([
  [{ CoordSys: 2, LengthUnitInMicrometers: 25_400, LengthUnitInMeters: 1 }, ['z', 0.0254, 0]],
  [{ CoordSys: 3, LengthUnitInMeters: 0 }, ['y', undefined, 1]],
])('a PRT 1.1 with %j says its space', async (metadata, expected) => {
  const chunks = Object.entries(metadata).map(([name, value]) => {
    const chunk = Buffer.from(`Meta....\0${name}\0\x05\0\0\0........`);
    chunk.writeInt32LE(chunk.length - 8, 4);
    chunk.writeDoubleLE(value, chunk.length - 8);
    return chunk;
  });
  const plain = write('a.prt', sized(1));
  const header = Buffer.concat([plain.subarray(0, 56), ...chunks, Buffer.from('Stop\0\0\0\0')]);
  header.writeInt32LE(header.length, 8);
  const { upAxis, metersPerUnit, warnings } = await read(Buffer.concat([header, plain.subarray(56)]));
  expect([upAxis, metersPerUnit, warnings.length]).toEqual(expected);
});
