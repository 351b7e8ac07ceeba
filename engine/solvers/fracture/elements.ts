// A mesh's connected parts, and what can be told of them from their edges.
import { extractPart } from '../../geometry/combine.ts';
import type { Mesh } from '../../geometry/mesh.ts';
import { nextCorner } from '../../geometry/topology.ts';
import { weld } from '../../geometry/weld.ts';
import { KeyTable } from '../../memory/key-table.ts';

export class Unions {
  private readonly leaders: Int32Array;

  constructor(count: number) {
    this.leaders = new Int32Array(count).map((_, member) => member);
  }

  /** The lowest member of its set. */
  leaderOf(member: number): number {
    const { leaders } = this;
    while (leaders[member] !== member) member = leaders[member] = leaders[leaders[member]];
    return member;
  }

  join(a: number, b: number): void {
    const [first, second] = [this.leaderOf(a), this.leaderOf(b)];
    this.leaders[Math.max(first, second)] = Math.min(first, second);
  }

  /** Each in ascending order, and in the order of their first members. */
  sets(): number[][] {
    const sets = new Map<number, number[]>();
    for (let member = 0; member < this.leaders.length; member++)
      if (!sets.get(this.leaderOf(member))?.push(member)) sets.set(member, [member]);
    return [...sets.values()];
  }
}

export interface Edges {
  count: number;
  /** For each corner: the edge that leaves it, and which way that runs. The way is 0 where both ends are in one place. */
  numbers: Int32Array;
  ways: Int8Array;
}

export function edgesOf({ positions, triangles }: Mesh): Edges {
  const [places, table] = [weld(positions), new KeyTable(triangles.length / 2)];
  const [numbers, ways] = [new Int32Array(triangles.length), new Int8Array(triangles.length)];
  for (let corner = 0; corner < triangles.length; corner++) {
    const from = places[triangles[corner]];
    const to = places[triangles[nextCorner(corner)]];
    numbers[corner] = table.add(Math.min(from, to), Math.max(from, to), 0);
    ways[corner] = Math.sign(to - from);
  }
  return { count: table.count, numbers, ways };
}

export interface Element {
  triangles: number[];
  /** Each of its edges is run along as often one way as the other. */
  isClosed: boolean;
}

/**
 * Triangles that share an edge are one element. But a run of them that closes up by itself is one too, so that
 * bricks which were modelled apart stay apart where their corners meet.
 */
export function elementsOf(mesh: Mesh): Element[] {
  const { count, numbers, ways } = edgesOf(mesh);
  const [unions, firstUsers] = [new Unions(numbers.length / 3), new Int32Array(count).fill(-1)];
  numbers.forEach((edge, corner) => {
    const triangle = Math.floor(corner / 3);
    if (firstUsers[edge] < 0) firstUsers[edge] = triangle;
    else unions.join(firstUsers[edge], triangle);
  });
  const balances = new Int32Array(count);
  return unions.sets().flatMap((triangles) => {
    const elements: Element[] = [];
    let [start, open] = [0, 0];
    triangles.forEach((triangle, place) => {
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        open -= Math.abs(balances[numbers[corner]]);
        open += Math.abs((balances[numbers[corner]] += ways[corner]));
      }
      if (open > 0 && place + 1 < triangles.length) return;
      elements.push({ triangles: triangles.slice(start, place + 1), isClosed: open === 0 });
      start = place + 1;
    });
    return elements;
  });
}

/** A mesh for each list of triangles, with only the vertices that it uses. */
export function meshesOf(
  mesh: Mesh,
  lists: readonly (readonly number[])[],
  nameOf: (index: number) => string,
): Mesh[] {
  const order = lists.flat();
  const triangles = new Uint32Array(3 * order.length).map(
    (_, corner) => mesh.triangles[3 * order[Math.floor(corner / 3)] + (corner % 3)],
  );
  const sorted = {
    ...mesh,
    triangles,
    materialIds: mesh.materialIds && Uint32Array.from(order, (triangle) => mesh.materialIds![triangle]),
  };
  let first = 0;
  return lists.map(({ length }, index) =>
    extractPart(sorted, nameOf(index), (first += length) - length, length),
  );
}
