type Range = readonly [first: number, last: number];

/**
 * The frame to play next when the clock is `owed` frames ahead of the picture, and what is owed after it.
 * Cached frames are skipped to keep real time. Others are all shown, and the clock waits for them.
 */
export function advance(
  frame: number,
  owed: number,
  [first, last]: Range,
  cached: readonly Range[],
): { frame: number; owed: number } {
  if (frame >= last) return { frame: first, owed: owed % 1 };
  const reach = cached.find(([from, to]) => from <= frame + 1 && frame + 1 <= to)?.[1] ?? frame + 1;
  return { frame: Math.min(frame + Math.floor(owed), reach, last), owed: owed % 1 };
}
