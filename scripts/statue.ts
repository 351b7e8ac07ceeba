// Makes the statue of the example `crumble`: a stone head, sculpted as a level set, meshed and simplified.
import { MeshoptSimplifier } from 'meshoptimizer';

import { saveFile } from '../app/library/index.ts';
import { VolumeGrid } from '../app/volume/index.ts';
import { extractPart } from '../engine/geometry/combine.ts';
import { dot, length, mix, scale, subtract, type Vector3 } from '../engine/math/vector.ts';
import { serialMachine } from '../engine/memory/tasks.ts';
import { gridToMesh } from '../engine/volume/tools/meshing/mesh.ts';

const VOXEL_SIZE = 0.02;
const TRIANGLES = 5000;

type Distance = (point: Vector3) => number;

function box(center: Vector3, half: Vector3, rounding: number): Distance {
  return (point) => {
    const beyond = subtract(point, center).map((part, axis) => Math.abs(part) - half[axis] + rounding);
    const outside = Math.hypot(...beyond.map((part) => Math.max(part, 0)));
    return outside + Math.min(0, Math.max(...beyond)) - rounding;
  };
}

function limb(from: Vector3, to: Vector3, radius: number, endRadius = radius): Distance {
  const way = subtract(to, from);
  return (point) => {
    const along = Math.min(1, Math.max(0, dot(subtract(point, from), way) / dot(way, way)));
    return length(subtract(point, mix(from, to, along))) - radius - along * (endRadius - radius);
  };
}

function blend(a: number, b: number, width: number): number {
  return Math.min(a, b) - Math.max(0, width - Math.abs(a - b)) ** 2 / (4 * width);
}

/** The right half, each with the width of its seam. One that is below 0 is carved out. */
const FORMS: [Distance, number][] = [
  [box([0, 0.3, -0.03], [0.5, 0.6, 0.33], 0.25), 0.01],
  [box([0, 1.6, 0], [0.35, 0.76, 0.33], 0.17), 0.12],
  [box([0, 1.08, 0.2], [0.33, 0.15, 0.27], 0.1), 0.08],
  [box([0, 2.04, 0.27], [0.36, 0.08, 0.19], 0.06), 0.1],
  [limb([0.14, 1.85, 0.42], [0.3, 1.84, 0.39], 0.12), -0.05],
  [limb([0, 2, 0.39], [0, 1.55, 0.52], 0.055, 0.085), 0.04],
  [limb([0.05, 1.62, 0.38], [0.11, 1.52, 0.44], 0.06, 0.07), 0.04],
  [limb([0, 1.35, 0.43], [0.19, 1.32, 0.37], 0.045, 0.035), 0.04],
  [limb([0, 1.275, 0.45], [0.17, 1.275, 0.39], 0.04, 0.03), 0.015],
  [box([0.36, 1.68, -0.02], [0.06, 0.34, 0.075], 0.05), 0.03],
  [limb([0.46, 0.68, -0.03], [0.52, 0.22, 0.02], 0.13, 0.09), 0.03],
  [limb([0.52, 0.22, 0.02], [0.38, 0.17, 0.25], 0.09, 0.07), 0.03],
  ...[0.1, 0.16, 0.22].map((y): [Distance, number] => [limb([0.36, y, 0.26], [0.08, y, 0.3], 0.035), 0.015]),
];

function distanceTo([x, y, z]: Vector3): number {
  const mirrored: Vector3 = [Math.abs(x), y, z];
  const solid = FORMS.reduce(
    (sum, [form, seam]) =>
      seam > 0 ? blend(sum, form(mirrored), seam) : -blend(-sum, form(mirrored), -seam),
    1,
  );
  const weathering = 0.005 * Math.sin(21 * y + 3 * Math.sin(7 * x + 5 * z)) * Math.sin(9 * z + 6 * x);
  return Math.max(solid + weathering, 1e-3 - y);
}

const grid = VolumeGrid.create('float', { gridClass: 'level set', voxelSize: VOXEL_SIZE, background: 0.1 });
const voxels = grid.accessor();
for (let x = -36; x <= 36; x++)
  for (let y = -2; y <= 124; y++)
    for (let z = -24; z <= 36; z++) voxels.set(x, y, z, distanceTo(scale([x, y, z], VOXEL_SIZE)));

const field = VolumeGrid.unwrap(grid);
const fine = gridToMesh(serialMachine(field.tree.heap), field, 0);
await MeshoptSimplifier.ready;
const [triangles] = MeshoptSimplifier.simplify(fine.triangles, fine.positions, 3, 3 * TRIANGLES, 0.01);
const mesh = extractPart({ ...fine, triangles }, 'statue', 0, triangles.length / 3);
await saveFile('examples/assets/statue.ply', { kind: 'mesh', mesh });
