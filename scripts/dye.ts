// Makes the volume of the example `dyed-liquid`: a row of puffs, each of its own colour.
import { writeFileSync } from 'node:fs';

import { VolumeGrid, writeVdb } from '../app/volume/index.ts';
import { colorFromHex } from '../engine/math/color.ts';
import { add, length, scale, subtract, type Vector3 } from '../engine/math/vector.ts';

const VOXEL_SIZE = 0.02;
const RADIUS = 0.15;
const PUFFS = ['#f5174f', '#ff9d0a', '#0fc9a0', '#1566ff', '#a02bf0'].map((hex, index) => ({
  color: colorFromHex(hex)!,
  center: [0.2 * (index - 2), 0.025 * Math.sin(2.4 * index), 0] as Vector3,
}));

function billow([x, y, z]: Vector3): number {
  return (
    Math.sin(31 * x + 2 * Math.sin(23 * y)) *
    Math.sin(29 * y + 2 * Math.sin(27 * z)) *
    Math.cos(33 * z + 9 * x)
  );
}

const density = VolumeGrid.create('float', {
  name: 'density',
  gridClass: 'fog volume',
  voxelSize: VOXEL_SIZE,
});
const color = VolumeGrid.create('vec3f', { name: 'Cd', voxelSize: VOXEL_SIZE });
const [densities, colors] = [density.accessor(), color.accessor()] as const;
for (let x = -32; x <= 32; x++) {
  for (let y = -12; y <= 12; y++) {
    for (let z = -12; z <= 12; z++) {
      const place = scale([x, y, z], VOXEL_SIZE);
      const distances = PUFFS.map(({ center }) => length(subtract(place, center)) / RADIUS);
      const depth = 1 - Math.min(...distances) + 0.2 * billow(place);
      if (depth > 0) densities.set(x, y, z, Math.min(1, 2 * depth));
      // The colour reaches further than the fog, or the fog's edge would be mixed with the black beyond it.
      if (depth < -0.35) continue;
      const weights = distances.map((distance) => Math.exp(-6 * distance * distance));
      const sum = PUFFS.map((puff, at) => scale(puff.color, weights[at])).reduce(add);
      colors.set(x, y, z, scale(sum, 1 / weights.reduce((total, weight) => total + weight)));
    }
  }
}
writeFileSync('examples/assets/dye.vdb', writeVdb([density, color], { codec: 'zip', half: true }));
