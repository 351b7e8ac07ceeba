const REPEATS = 9;

/**
 * Prints the time of the first run, which includes compiling the code, and the median of the later ones.
 * @param {() => unknown} work
 */
export async function timeFirstAndLater(work) {
  const times = [];
  for (let run = 0; run <= REPEATS; run++) {
    const started = performance.now();
    await work();
    times.push(performance.now() - started);
  }
  const [first, ...later] = times;
  console.log('RESULT', JSON.stringify({ first, later: later.sort((a, b) => a - b)[REPEATS >> 1] }));
}
