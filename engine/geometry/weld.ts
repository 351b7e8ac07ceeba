import { KeyTable } from '../memory/key-table.ts';

/** For each vertex, the first one at the very same place, and of the same colour if colours are given. */
export function weld(positions: Float32Array, colors?: Float32Array): Int32Array {
  // Adding zero makes -0 and 0 the same bits.
  const firsts = firstsAlike(new Int32Array(positions.map((value) => value + 0).buffer));
  if (!colors) return firsts;
  const pairs = new Int32Array(positions.length);
  weld(colors).forEach((first, vertex) => pairs.set([firsts[vertex], first], 3 * vertex));
  return firstsAlike(pairs);
}

function firstsAlike(keys: Int32Array): Int32Array {
  const table = new KeyTable(keys.length / 3);
  const firsts = new Int32Array(keys.length / 3);
  return new Int32Array(firsts.length).map((_, vertex) => {
    const known = table.count;
    const place = table.add(keys[3 * vertex], keys[3 * vertex + 1], keys[3 * vertex + 2]);
    if (place === known) firsts[place] = vertex;
    return firsts[place];
  });
}

/** The vertices that `weld` found to be the first of their kind. */
export function distinctIn(welded: Int32Array): Int32Array {
  return welded.filter((first, vertex) => first === vertex);
}
