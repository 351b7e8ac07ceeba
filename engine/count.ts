/** For a message, with commas between the thousands. `toLocaleString` would take 15 ms to load its tables. */
export function formatCount(count: number): string {
  return count < 1e15 ? String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',') : count.toExponential(1);
}

/** Such as `1 frame` or `2,000 frames`. */
export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}
