export interface Quality {
  /** The scene's resolution, over the canvas's. */
  scale: number;
  /** Particles are thinned if they would cost more than this many points. */
  budget: number;
}

export const FULL_QUALITY: Quality = { scale: 2, budget: Infinity };

/** From the best down.  */
const QUALITIES: readonly Quality[] = [
  FULL_QUALITY,
  { scale: 1, budget: Infinity },
  { scale: 1, budget: 4_000_000 },
  { scale: 1, budget: 1_000_000 },
  { scale: 1, budget: 250_000 },
  { scale: 1, budget: 120_000 },
  { scale: 0.75, budget: 60_000 },
  { scale: 0.5, budget: 30_000 },
  { scale: 0.5, budget: 15_000 },
];

/** The best at rest. With all of a million particles, a software renderer would freeze the page for seconds. */
export function restingQuality(isSoftware: boolean): Quality {
  return isSoftware ? { scale: 2, budget: 300_000 } : FULL_QUALITY;
}

const FAST_MILLISECONDS = 25;
const SLOW_MILLISECONDS = 70;
const FAST_RUN = 20;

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
