/** State that a library keeps for a node, outside the ledger. */
export interface Live {
  /** Roughly what `save` takes. */
  readonly bytes: number;
  /** Plain data that nothing changes afterwards. */
  save(): unknown;
  free(): void;
}

/** As a checkpoint has it, until its node next runs. */
export class Dormant implements Live {
  constructor(
    readonly bytes: number,
    private readonly saved: unknown,
  ) {}

  save(): unknown {
    return this.saved;
  }

  free(): void {}
}

export function freeAll(lives: ReadonlyMap<string, Live>): void {
  for (const live of lives.values()) live.free();
}
