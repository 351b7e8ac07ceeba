import { hdf5Of, layerOf, ogawaOf, rootOf } from '../../../engine/formats/f3d/testing/write.ts';
import { writeNvdb } from '../../../engine/formats/nvdb/write.ts';
import { sourceOf } from '../../../engine/formats/particle-table.ts';
import { sampleParticles } from '../../../engine/formats/testing/files.ts';
import { pointGridOf } from '../../../engine/formats/vdb/points/from-particles.ts';
import { bytesOf, sampleGrid } from '../../../engine/formats/vdb/testing/samples.ts';
import { gridOf, machine } from '../../../engine/volume/testing/grids.ts';
import { corpus, whole } from '../samples.ts';
import { reading } from './contents.ts';

const small = (type) => sampleGrid(type, {}, { far: false });
const asStream = (bytes) => bytes.fill(0, 20, 21);
const cube = () => gridOf(9, ([x], index) => (Math.min(...index) >= 0 ? x : undefined));

export function vdb() {
  const float = small('float');
  const files = [
    bytesOf([float, { ...float, name: 'instance' }]),
    bytesOf([small('vec3d')], { codec: 'zip', half: true }),
    bytesOf([small('int64'), small('mask')], { codec: 'none' }),
    bytesOf([cube()]),
    asStream(bytesOf([small('bool'), float], { codec: 'none' })),
  ];
  return reading(...[...files, ...corpus(/^(?!.*points).*\.vdb$/)].map(whole));
}

export function points() {
  const files = [3, 60].flatMap((count) => {
    const source = sourceOf(sampleParticles(count).particles);
    const grid = pointGridOf([source], source.channels);
    return [bytesOf([grid]), asStream(bytesOf([grid, { ...grid, name: 'more' }], { codec: 'none' }))];
  });
  return reading(...[...files, ...corpus(/points.*\.vdb$/)].map(whole));
}

/** A plain grid is mostly its upper node, so the packed ones are far quicker. */
export function nvdb() {
  const files = [
    [cube(), { codec: 'none', half: true }],
    [small('vec3f'), { codec: 'none' }],
    [small('bool'), { codec: 'blosc' }],
    [cube(), { codec: 'blosc' }],
    [cube(), { codec: 'zip' }],
  ].map(([grid, options]) => Buffer.concat([...writeNvdb(machine, [grid], options)]));
  return reading(...[...files, ...corpus(/\.nvdb$/)].map(whole));
}

export async function f3d() {
  const box = { min: [-1, 0, 0], max: [6, 5, 4], valueAt: (x, y, z) => [x, y, z], components: 3 };
  const layers = rootOf({
    smoke: {
      dense: layerOf(box),
      sparse: layerOf({ ...box, bits: 16, order: 2, emptyAt: (x) => (x > 0 ? [1, 2, 3] : undefined) }),
      v: layerOf({ ...box, kind: 'MACField' }),
    },
  });
  return reading(...[ogawaOf(layers), ogawaOf(layers), await hdf5Of(layers), ...corpus(/\.f3d$/)].map(whole));
}
