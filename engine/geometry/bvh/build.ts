// A bounding volume hierarchy over a mesh's triangles, in the heap so that every thread can search it.
import type { Arena } from '../../memory/heap.ts';
import { triangleCount, type Mesh } from '../mesh.ts';

/** Words of the tree's header: where its parts start, in words from the header. The root node follows it. */
export const HEADER = { corners: 0, sources: 1, words: 4 };

/** Words of a node. A leaf has a count and its first triangle. Any other has the first of its two children. */
export const NODE = { min: 0, max: 3, first: 6, count: 7, words: 8 };

/** Past this depth ranges are simply halved, which bounds the whole depth by `DEEPEST`. */
const DEEPEST_CHOSEN = 32;
export const DEEPEST = 64;

const LEAF_TRIANGLES = 4;
const BINS = 12;

function emptyBoxes(count: number): Float32Array {
  return new Float32Array(6 * count).map((_, index) => (index % 6 < 3 ? Infinity : -Infinity));
}

function include(into: Float32Array, at: number, boxes: Float32Array, from: number): void {
  for (let axis = 0; axis < 3; axis++) {
    if (boxes[from + axis] < into[at + axis]) into[at + axis] = boxes[from + axis];
    if (boxes[from + 3 + axis] > into[at + 3 + axis]) into[at + 3 + axis] = boxes[from + 3 + axis];
  }
}

function halfArea(box: Float32Array): number {
  const [x, y, z] = [box[3] - box[0], box[4] - box[1], box[5] - box[2]];
  return x * y + y * z + z * x;
}

class Splitter {
  private readonly empty = emptyBoxes(BINS);
  private readonly binBoxes = emptyBoxes(BINS);
  private readonly binCounts = new Int32Array(BINS);
  private readonly costs = new Float64Array(BINS);
  private readonly running = emptyBoxes(1);

  constructor(
    private readonly boxes: Float32Array,
    private readonly order: Uint32Array,
  ) {}

  /** Parts a range by the surface area heuristic (Wald, 2007), and gives where the second part starts. */
  split(start: number, end: number): number {
    const { boxes, order, binBoxes, binCounts } = this;
    const { axis, low, width } = this.spreadOf(start, end);
    if (!(width > 0)) return (start + end) >> 1;
    const binOf = (triangle: number): number =>
      Math.min(
        BINS - 1,
        Math.floor(((boxes[6 * triangle + axis] + boxes[6 * triangle + 3 + axis] - low) / width) * BINS),
      );
    binBoxes.set(this.empty);
    binCounts.fill(0);
    for (let at = start; at < end; at++) {
      const bin = binOf(order[at]);
      binCounts[bin]++;
      include(binBoxes, 6 * bin, boxes, 6 * order[at]);
    }
    const lastOnLeft = this.cheapestCut();
    let middle = start;
    for (let at = start; at < end; at++) {
      const triangle = order[at];
      if (binOf(triangle) > lastOnLeft) continue;
      order[at] = order[middle];
      order[middle++] = triangle;
    }
    return middle;
  }

  /** Along which axis the centres, here doubled, spread most. */
  private spreadOf(start: number, end: number): { axis: number; low: number; width: number } {
    let widest = { axis: 0, low: 0, width: 0 };
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = start; at < end; at++) {
        const centre = this.boxes[6 * this.order[at] + axis] + this.boxes[6 * this.order[at] + 3 + axis];
        if (centre < low) low = centre;
        if (centre > high) high = centre;
      }
      if (high - low > widest.width) widest = { axis, low, width: high - low };
    }
    return widest;
  }

  /** The first and the last bin are never empty, so neither side of any cut is. */
  private cheapestCut(): number {
    const { costs, running, binBoxes, binCounts } = this;
    costs.fill(0);
    for (const fromLeft of [true, false]) {
      running.set(this.empty.subarray(0, 6));
      for (let passed = 0, count = 0; passed < BINS - 1; passed++) {
        const bin = fromLeft ? passed : BINS - 1 - passed;
        count += binCounts[bin];
        include(running, 0, binBoxes, 6 * bin);
        costs[fromLeft ? bin : bin - 1] += count * halfArea(running);
      }
    }
    let cheapest = 0;
    for (let cut = 1; cut < BINS - 1; cut++) if (costs[cut] < costs[cheapest]) cheapest = cut;
    return cheapest;
  }
}

/** Each triangle's box, and the triangles that have any area. */
function survey(mesh: Mesh): { boxes: Float32Array; order: Uint32Array } {
  const { positions, triangles } = mesh;
  const boxes = new Float32Array(6 * triangleCount(mesh));
  const order = new Uint32Array(triangleCount(mesh));
  let count = 0;
  for (let triangle = 0; triangle < order.length; triangle++) {
    const [a, b, c] = [
      3 * triangles[3 * triangle],
      3 * triangles[3 * triangle + 1],
      3 * triangles[3 * triangle + 2],
    ];
    let area = 0;
    for (let axis = 0; axis < 3; axis++) {
      const next = (axis + 1) % 3;
      boxes[6 * triangle + axis] = Math.min(positions[a + axis], positions[b + axis], positions[c + axis]);
      boxes[6 * triangle + 3 + axis] = Math.max(
        positions[a + axis],
        positions[b + axis],
        positions[c + axis],
      );
      area += Math.abs(
        (positions[b + axis] - positions[a + axis]) * (positions[c + next] - positions[a + next]) -
          (positions[b + next] - positions[a + next]) * (positions[c + axis] - positions[a + axis]),
      );
    }
    if (area > 0 && area < Infinity) order[count++] = triangle;
  }
  return { boxes, order: order.subarray(0, count) };
}

/** Gives the tree's address. With no triangles, its root's box is inside out, so that nothing meets it. */
export function buildTree(mesh: Mesh, arena: Arena): number {
  const { boxes, order } = survey(mesh);
  const splitter = new Splitter(boxes, order);
  const nodes = new Float32Array(NODE.words * Math.max(1, 2 * order.length));
  const links = new Int32Array(nodes.buffer);
  const empty = emptyBoxes(1);
  let nodeCount = 1;
  const fill = (node: number, start: number, end: number, depth: number): void => {
    const at = NODE.words * node;
    nodes.set(empty, at);
    if (end - start <= LEAF_TRIANGLES) {
      for (let entry = start; entry < end; entry++) include(nodes, at, boxes, 6 * order[entry]);
      links[at + NODE.first] = start;
      links[at + NODE.count] = end - start;
      return;
    }
    const middle = depth < DEEPEST_CHOSEN ? splitter.split(start, end) : (start + end) >> 1;
    const child = nodeCount;
    nodeCount += 2;
    links[at + NODE.first] = child;
    fill(child, start, middle, depth + 1);
    fill(child + 1, middle, end, depth + 1);
    include(nodes, at, nodes, NODE.words * child);
    include(nodes, at, nodes, NODE.words * (child + 1));
  };
  fill(0, 0, order.length, 0);

  const corners = HEADER.words + NODE.words * nodeCount;
  const sources = corners + 9 * order.length;
  const address = arena.allocate(4 * (sources + order.length));
  const words = arena.heap.ints(address, sources + order.length);
  const floats = arena.heap.floats(address, sources);
  words[HEADER.corners] = corners;
  words[HEADER.sources] = sources;
  words.set(links.subarray(0, NODE.words * nodeCount), HEADER.words);
  words.set(order, sources);
  for (let entry = 0, at = corners; entry < order.length; entry++) {
    for (let corner = 0; corner < 3; corner++) {
      const vertex = 3 * mesh.triangles[3 * order[entry] + corner];
      for (let axis = 0; axis < 3; axis++) floats[at++] = mesh.positions[vertex + axis];
    }
  }
  return address;
}
