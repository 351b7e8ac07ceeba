// Which rows a scroll position shows. A browser's elements stop at some millions of pixels, which is less
// than a million rows need, so past a limit the scroll bar stands for the rows in proportion.

export const ROW_HEIGHT = 22;
const TALLEST = 4_000_000;

export function scrollHeightOf(count: number): number {
  return Math.min(count * ROW_HEIGHT, TALLEST);
}

/** The rows' pixels that go by for each pixel scrolled. `height` is the room that they are seen through. */
export function gearingOf(count: number, height: number): number {
  return count * ROW_HEIGHT <= TALLEST ? 1 : (count * ROW_HEIGHT - height) / (TALLEST - height);
}

/** The rows from `first` up to `end` are in sight, and the first starts `hidden` pixels above the top. */
export function rowsInSight(
  count: number,
  height: number,
  scrollTop: number,
): { first: number; end: number; hidden: number } {
  const top = Math.max(0, Math.min(scrollTop * gearingOf(count, height), count * ROW_HEIGHT - height));
  const first = Math.floor(top / ROW_HEIGHT);
  return {
    first,
    end: Math.min(count, Math.ceil((top + height) / ROW_HEIGHT)),
    hidden: top - first * ROW_HEIGHT,
  };
}
