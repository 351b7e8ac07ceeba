// Small settings of this browser. Storage may be full or forbidden, and the editor then does without.

export function readPreference<Value>(name: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(`spindrift:${name}`) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export function writePreference(name: string, value: unknown): void {
  try {
    localStorage.setItem(`spindrift:${name}`, JSON.stringify(value));
  } catch {
    // The setting then lasts for as long as the page does.
  }
}
