const BUCKETS = 65536;

/**
 * Writes `items` into `sorted`, from the least depth to the greatest. It is a counting sort, since it runs
 * whenever the camera turns. `places` has `size` numbers for each item, and depth is measured along `axis`.
 */
export function sortByDepth(
  items: ArrayLike<number>,
  places: ArrayLike<number>,
  size: number,
  [x, y, z]: readonly number[],
  sorted: Float32Array,
): void {
  const depths = new Float32Array(items.length);
  let least = Infinity;
  let greatest = -Infinity;
  for (let entry = 0; entry < items.length; entry++) {
    const at = size * items[entry];
    depths[entry] = x * places[at] + y * places[at + 1] + z * places[at + 2];
    if (!Number.isFinite(depths[entry])) continue;
    least = Math.min(least, depths[entry]);
    greatest = Math.max(greatest, depths[entry]);
  }
  const scale = (BUCKETS - 1) / (greatest - least);
  const buckets = new Uint16Array(items.length);
  const next = new Uint32Array(BUCKETS + 1);
  for (let entry = 0; entry < items.length; entry++) {
    buckets[entry] = (depths[entry] - least) * scale;
    next[buckets[entry] + 1]++;
  }
  for (let bucket = 1; bucket < BUCKETS; bucket++) next[bucket] += next[bucket - 1];
  for (let entry = 0; entry < items.length; entry++) sorted[next[buckets[entry]]++] = items[entry];
}
