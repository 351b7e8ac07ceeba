/** A key of one number. Its interpolation holds until the next key. */
export interface CurveKey {
  at: number;
  value: number;
  interpolation: 'linear' | 'step' | 'smooth';
}

/** Numbers in a segment: its start, the inverse of its width, and a cubic's four coefficients. */
export const SEGMENT_SIZE = 6;

/**
 * The slope through a key for a smooth segment: flat at the ends and at a peak, and otherwise the harmonic
 * mean of the slopes on its two sides, which keeps the curve from overshooting (Fritsch and Butland, 1984).
 */
function slopeAt(keys: readonly CurveKey[], index: number): number {
  if (index === 0 || index === keys.length - 1) return 0;
  const [before, key, after] = [keys[index - 1], keys[index], keys[index + 1]];
  if (before.at === key.at || key.at === after.at) return 0;
  const entering = (key.value - before.value) / (key.at - before.at);
  const leaving = (after.value - key.value) / (after.at - key.at);
  return entering * leaving > 0 ? (2 * entering * leaving) / (entering + leaving) : 0;
}

/** Turns keys in ascending order into cubic segments, one for each key. The last is flat and has no end. */
export function segmentsOf(keys: readonly CurveKey[]): number[] {
  return keys.flatMap(({ at, value, interpolation }, index) => {
    const next = keys[index + 1];
    if (!next || next.at === at || interpolation === 'step') return [at, 0, value, 0, 0, 0];
    const width = next.at - at;
    const rise = next.value - value;
    if (interpolation === 'linear') return [at, 1 / width, value, rise, 0, 0];
    const start = slopeAt(keys, index) * width;
    const end = slopeAt(keys, index + 1) * width;
    return [at, 1 / width, value, start, 3 * rise - 2 * start - end, start + end - 2 * rise];
  });
}

/** The curve's value at a position. It is flat before the first key and after the last. */
export function sampleSegments(segments: readonly number[], at: number): number {
  let low = 0;
  let high = segments.length / SEGMENT_SIZE - 1;
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (segments[middle * SEGMENT_SIZE] <= at) low = middle;
    else high = middle - 1;
  }
  const base = low * SEGMENT_SIZE;
  const along = Math.max(0, (at - segments[base]) * segments[base + 1]);
  return (
    segments[base + 2] +
    along * (segments[base + 3] + along * (segments[base + 4] + along * segments[base + 5]))
  );
}
