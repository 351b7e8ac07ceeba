// OpenVDB keeps each text of a point attribute once, as metadata, and a point has its number plus 1, or 0 for none.
// It can no longer read a grid of strings, so we save one as whole numbers in that same way, with a mark.
import type { Metadatum } from '../../volume/grid.ts';

export const STRINGS_KEY = 'holds_strings';

export function textIn(metadata: ReadonlyMap<string, Metadatum> | undefined, number: number): string {
  return String(metadata?.get(`string:${number - 1}`)?.value ?? '');
}

/** The first of the texts must be the empty one. */
export function metadataOfTexts(texts: readonly string[]): [string, Metadatum][] {
  return texts.slice(1).map((value, index) => [`string:${index}`, { type: 'string', value }]);
}

export function withoutTexts(metadata: ReadonlyMap<string, Metadatum> = new Map()): Map<string, Metadatum> {
  return new Map([...metadata].filter(([key]) => key !== STRINGS_KEY && !/^string:\d+$/.test(key)));
}
