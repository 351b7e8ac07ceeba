/**
 * Finds the vertices that are equal in every layer, each of which has three numbers for a vertex. Gives the
 * first vertex of each kind, and for every vertex the index of its kind.
 */
export function weld(...layers: Float32Array[]): { firsts: Uint32Array; indices: Uint32Array } {
  const count = layers[0].length / 3;
  // Adding zero makes -0 the same as 0.
  const bits = layers.map((layer) => new Int32Array(layer.map((value) => value + 0).buffer));
  const mask = 2 ** (33 - Math.clz32(count)) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const [firsts, indices] = [new Uint32Array(count), new Uint32Array(count)];
  const isSame = (a: number, b: number): boolean =>
    bits.every(
      (layer) => layer[a] === layer[b] && layer[a + 1] === layer[b + 1] && layer[a + 2] === layer[b + 2],
    );
  let kinds = 0;
  for (let vertex = 0; vertex < count; vertex++) {
    let hash = 0;
    for (const layer of bits) {
      for (let axis = 0; axis < 3; axis++) {
        hash = Math.imul(hash ^ layer[3 * vertex + axis], 0x9e3779b1);
        hash ^= hash >>> 15;
      }
    }
    let slot = (Math.imul(hash, 0x85ebca6b) >>> 3) & mask;
    while (slots[slot] >= 0 && !isSame(3 * firsts[slots[slot]], 3 * vertex)) slot = (slot + 1) & mask;
    if (slots[slot] < 0) {
      slots[slot] = kinds;
      firsts[kinds++] = vertex;
    }
    indices[vertex] = slots[slot];
  }
  return { firsts: firsts.subarray(0, kinds), indices };
}
