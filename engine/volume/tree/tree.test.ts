import { expect, test } from 'vitest';

import { seededRandom } from '../../kernel/testing/random-program.ts';
import { Heap } from '../../memory/heap.ts';
import { forEachIn } from '../testing/grids.ts';
import { NUMBER_TYPES } from '../testing/types.ts';
import { Accessor } from './accessor.ts';
import { packTree, unpackTree } from './packed.ts';
import { prune, voxelize } from './prune.ts';
import { activeBox, countActive } from './survey.ts';
import { spanOf, Tree } from './tree.ts';
import { VALUE_TYPES } from './values.ts';

const SIDE = 24;
const heap = new Heap();

/** Each window straddles the corner of eight root entries, or is at an end of the coordinates. */
const WINDOWS = [
  [-12, -12, -12],
  [4088, -4104, 1e9 - 8],
  [2 ** 31 - SIDE, -(2 ** 31), 120],
];

test.each(NUMBER_TYPES)('random edits of a %s tree agree with a dense array', (type) => {
  WINDOWS.forEach((corner, seed) => {
    const random = seededRandom(seed + type.length);
    const whole = (below) => Math.floor(random() * below);
    const scalar = () =>
      type === 'int64' ? 2n ** 62n + BigInt(whole(3)) : whole(/bool|mask/.test(type) ? 2 : 3);
    const draw = () => Array.from({ length: VALUE_TYPES[type].components }, scalar);
    const last = corner.map((low) => low + SIDE - 1);
    const background = draw();
    const dense = new Array(SIDE ** 3).fill(`${background} false`);
    const at = (x, y, z) => ((x - corner[0]) * SIDE + y - corner[1]) * SIDE + z - corner[2];
    const contentsOf = (tree) => {
      const [accessor, found] = [new Accessor(tree), []];
      forEachIn(corner, last, (x, y, z) =>
        found.push(`${accessor.value(x, y, z)} ${accessor.isActive(x, y, z)}`),
      );
      return found.join();
    };

    const tree = Tree.create(heap, type, background);
    const accessor = new Accessor(tree);
    const copies = [];
    for (let edit = 0; edit < 300; edit++) {
      const [place, value, active, kind] = [
        corner.map((low) => low + whole(SIDE)),
        draw(),
        random() < 0.6,
        whole(100),
      ];
      if (kind < 85) {
        accessor.set(...place, value, active);
        dense[at(...place)] = `${value} ${active}`;
      } else if (kind < 97) {
        const level = kind < 94 ? 1 : 2 + whole(2);
        tree.setTile({ level, origin: place, value, active });
        const min = place.map((part) => part & -spanOf(level));
        const [from, to] = [
          min.map((low, axis) => Math.max(low, corner[axis])),
          min.map((low, axis) => Math.min(low + spanOf(level) - 1, last[axis])),
        ];
        forEachIn(from, to, (x, y, z) => (dense[at(x, y, z)] = `${value} ${active}`));
      } else if (kind < 99) prune(tree);
      else copies.push([tree.copy(), dense.join()]);
    }
    copies.push([tree, dense.join()], [unpackTree(heap, packTree(tree)), dense.join()]);
    for (const [copy, expected] of copies) {
      expect(contentsOf(copy) === expected).toBe(true);
      copy.free();
    }
    expect(heap.use.usedBytes).toBe(0);
  });
});

test('a copy shares its leaves until one is written', () => {
  const tree = Tree.create(heap, 'float');
  for (let leaf = 0; leaf < 16; leaf++) new Accessor(tree).set(8 * leaf, 0, 0, 1);
  const copy = tree.copy();
  new Accessor(copy).set(0, 0, 0, 2);
  expect(copy.leaves().filter((leaf) => tree.leaves().includes(leaf)).length).toBe(15);
  for (const each of [tree, copy]) each.free();
});

test('voxelizing and pruning undo each other, and keep the count and the bounds', () => {
  const tree = Tree.create(heap, 'float');
  tree.setTile({ level: 2, origin: [-1, 0, 0], value: [3], active: true });
  new Accessor(tree).set(5, -70, 200, 1);
  const facts = () => [countActive(tree), activeBox(tree)];
  const expected = [128 ** 3 + 1, { min: [-128, -70, 0], max: [5, 127, 200] }];
  voxelize(tree);
  expect([tree.leaves().length, facts()]).toEqual([4097, expected]);
  prune(tree);
  expect([tree.leaves().length, [...tree.tiles()].length, facts()]).toEqual([1, 1, expected]);
  tree.setTile({ level: 3, origin: [9000, 0, 0], value: [3], active: true });
  expect(() => voxelize(tree)).toThrow(/about 68,722 million voxels/);
  tree.free();
});

test('the root holds thousands of distant entries', () => {
  const tree = Tree.create(heap, 'int32', [-1]);
  const places = Array.from({ length: 3000 }, (_, index) => [
    index * 4096,
    -index * 8192,
    (index % 7) * 2 ** 27,
  ]);
  places.forEach((origin, index) => tree.setTile({ level: 3, origin, value: [index], active: true }));
  const accessor = new Accessor(tree);
  expect([...places, [0, 5000, 0]].map((place) => accessor.get(...place))).toEqual([...places.keys(), -1]);
  tree.free();
});
