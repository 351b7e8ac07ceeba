import { expect, test } from 'vitest';

import { mergeMeshes } from '../../../engine/geometry/combine.ts';
import { boxMesh } from '../../../engine/geometry/primitives.ts';
import { ParticleView } from './particle-view.ts';

test('300 parts of a hidden, imported mesh are drawn in one call once its file is loaded', async () => {
  const parts = Array.from({ length: 300 }, (_, part) => part);
  const mesh = mergeMeshes(parts.map((part) => boxMesh([1, 1, 1 + part])));
  const graph = {
    groups: [],
    objects: [{ id: 'wall', type: 'Mesh', params: { path: 'wall.obj', visible: false } }],
  };
  const channels = {
    position: { type: 'vector', values: new Float32Array(900) },
    shape: { type: 'int', values: Int32Array.from(parts, (part) => part + 1) },
  };
  const shapes = [{ kind: 'none' }, ...parts.map((part) => ({ kind: 'object', object: 'wall', part }))];
  const frame = {
    frame: 1,
    time: 0,
    shapes,
    groups: [{ id: 'All', count: 300, color: [1, 1, 1], channels }],
  };
  const view = new ParticleView();
  const calls = () => {
    view.update(frame, graph);
    return view.children[0].children
      .filter(({ visible }) => visible)
      .map(({ type, geometry }) => [type, geometry.drawRange.count]);
  };
  expect(calls()).toEqual([['Points', 300]]);
  await view.loadFiles(graph, async () => ({ kind: 'mesh', mesh }));
  expect(calls()).toEqual([['Mesh', 300 * 36]]);
});
