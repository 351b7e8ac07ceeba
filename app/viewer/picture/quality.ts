export interface Quality {
  /** The scene's resolution, over the canvas's. */
  scale: number;
  /** Particles are thinned if they would cost more than this many points. */
  budget: number;
  /** The resolution of fog, over the canvas's. Below 1, it is also marched in longer steps. */
  fog: number;
}

export const FULL_QUALITY: Quality = { scale: 2, budget: Infinity, fog: 1 };

/** From the best down.  */
const QUALITIES: readonly Quality[] = [
  FULL_QUALITY,
  { scale: 1, budget: Infinity, fog: 1 },
  { scale: 1, budget: 4_000_000, fog: 0.7 },
  { scale: 1, budget: 1_000_000, fog: 0.5 },
  { scale: 1, budget: 250_000, fog: 0.33 },
  { scale: 1, budget: 120_000, fog: 0.25 },
  { scale: 0.75, budget: 60_000, fog: 0.25 },
  { scale: 0.5, budget: 30_000, fog: 0.25 },
  { scale: 0.5, budget: 15_000, fog: 0.2 },
];

/** The best at rest. With all of a million particles, a software renderer would freeze the page for seconds. */
export function restingQuality(isSoftware: boolean): Quality {
  return isSoftware ? { scale: 2, budget: 300_000, fog: 1 } : FULL_QUALITY;
}

const FAST_MILLISECONDS = 25;
const SLOW_MILLISECONDS = 70;
const FAST_RUN = 20;

/** Chooses how many pixels of fog to march at a time at rest, so that an edit never waits long for the GPU. */
export class Pacer {
  pixels: number;
  private readonly least: number;

  constructor(isSoftware: boolean) {
    this.pixels = isSoftware ? 20_000 : 500_000;
    this.least = this.pixels / 4;
  }

  /** A strip that missed the fog takes no time, and says nothing of the next, so growth is slow and bounded. */
  record(milliseconds: number): void {
    const factor = Math.min(1.3, SLOW_MILLISECONDS / milliseconds);
    this.pixels = Math.min(this.least * 8, Math.max(this.least, this.pixels * factor));
  }
}

/** Chooses how well to draw while things move, from how long such pictures have been taking. */
export class Governor {
  private level: number;
  /** How many pictures in a row were fast, or, below zero, slow. */
  private run = 0;

  constructor(isSoftware: boolean) {
    this.level = isSoftware ? 4 : 0;
  }

  get quality(): Quality {
    return QUALITIES[this.level];
  }

  /** One slow picture changes nothing, since it may only have compiled a shader. */
  record(milliseconds: number): void {
    if (milliseconds > SLOW_MILLISECONDS) this.run = Math.min(this.run, 0) - 1;
    else this.run = milliseconds < FAST_MILLISECONDS ? Math.max(this.run, 0) + 1 : 0;
    if (this.run > -2 && this.run < FAST_RUN) return;
    const step = this.run > 0 ? -1 : Math.floor(Math.log2(milliseconds / SLOW_MILLISECONDS)) + 1;
    this.level = Math.min(QUALITIES.length - 1, Math.max(0, this.level + step));
    this.run = 0;
  }
}
