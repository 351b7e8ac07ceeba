/** A long job that yields wherever it may be put aside, so that the page stays free for its user. */
export type Work<Result = void> = Generator<void, Result>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Does some of a job, and says whether that was the last of it. */
export function advance(work: Work, milliseconds: number): boolean {
  const deadline = performance.now() + milliseconds;
  while (!work.next().done) if (performance.now() > deadline) return false;
  return true;
}
