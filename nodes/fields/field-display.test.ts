import { expect, test } from 'vitest';

import { DEFAULT_FIELD_LOOK } from '../../engine/scene/field-look.ts';
import { Timeline } from '../../engine/simulation/timeline.ts';
import { machine } from '../../engine/volume/testing/grids.ts';
import { graphFromJson } from '../../engine/graph/document/parse.ts';
import { registry } from '../index.ts';

function graphWith(look = {}, surface = {}) {
  const nodes = [
    { id: 'ball', type: 'FieldShape', params: { kind: 'fog', voxelSize: 0.2 } },
    { id: 'each', type: 'VoxelPass' },
    { id: 'set', type: 'SetVoxel' },
    { id: 'show', type: 'FieldDisplay', params: look },
    { id: 'mesh', type: 'FieldToMesh', params: surface },
    { id: 'again', type: 'MeshToField', params: { voxelSize: 0.2 } },
    { id: 'other', type: 'FieldDisplay' },
  ];
  const wires = [
    ['ball.field', 'each.field'],
    ['each.voxel', 'set.voxel'],
    ['each.field', 'show.field'],
    ['ball.field', 'mesh.field'],
    ['mesh.mesh', 'again.mesh'],
    ['again.field', 'other.field'],
  ];
  return graphFromJson({ spindrift: 1, sets: [{ id: 'main', nodes, wires }] });
}

async function timelineAt(frame) {
  const timeline = new Timeline(graphWith(), registry, machine, 1e8);
  while (!(await timeline.approach(frame)));
  return timeline;
}

const shownBy = (timeline, frame, id) => timeline.ready(frame).exhibits.find(({ node }) => node === id);

test('an edit of a look shows in frames that are already simulated, and drops none', async () => {
  const timeline = await timelineAt(3);
  const before = shownBy(timeline, 2, 'show');
  expect(before.look).toEqual(DEFAULT_FIELD_LOOK);
  const density = {
    keys: [
      [1, 0],
      [5, 8],
    ],
  };
  timeline.setGraph(
    graphWith({ mode: 'slice', grids: 'd*', fitDensity: false, density }, { color: '#ff0000' }),
  );
  const after = shownBy(timeline, 2, 'show');
  expect(after.look).toMatchObject({ mode: 'slice', grids: 'd*', fitDensity: false, density: 2 });
  expect(after.grids[0].tree).toBe(before.grids[0].tree);
  expect(shownBy(timeline, 3, 'mesh').look.color).toEqual([1, 0, 0]);
});

test('probes of field, voxel and mesh wires count what is on them', async () => {
  const timeline = await timelineAt(2);
  const { masks } = shownBy(timeline, 2, 'show').grids[0].tree.data;
  const count = [...masks]
    .map((byte) => byte.toString(2))
    .join('')
    .replaceAll('0', '').length;
  const { triangles } = shownBy(timeline, 2, 'mesh').mesh.data;
  const probe = (node, port) => {
    while (!timeline.approach(2));
    return timeline.probeNext({ set: 'main', node, port });
  };
  expect(probe('each', 'field').contents).toEqual([
    { name: 'density (fog volume)', grid: 'density', count, noun: 'voxel' },
  ]);
  expect(probe('each', 'voxel').count).toBe(count);
  expect(probe('mesh', 'mesh').contents[1].count).toBe(triangles.length / 3);
});
