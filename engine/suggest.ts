import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 64;
const MOST_LISTED = 12;

/** The known name closest to a misspelt one, if any is close enough to be what was meant. */
export function nearestName(name: string, known: Iterable<string>): string | undefined {
  const wanted = name.slice(0, LONGEST_COMPARED).toLowerCase();
  let nearest: string | undefined;
  let nearestCost = Math.max(2, wanted.length / 2) + 0.5;
  for (const candidate of known) {
    const other = candidate.slice(0, LONGEST_COMPARED).toLowerCase();
    const overlaps =
      Math.min(wanted.length, other.length) >= 3 && (other.includes(wanted) || wanted.includes(other));
    const edits = distance(wanted, other);
    // A name cut short, or with more added, is likelier than two slips of the finger.
    const cost = overlaps ? Math.min(edits, 1.5 + edits / (2 * LONGEST_COMPARED)) : edits;
    if (cost < nearestCost) {
      nearest = candidate;
      nearestCost = cost;
    }
  }
  return nearest;
}

/** The sentence that follows "there is no such name": the nearest one, or else the choices. */
export function suggest(name: string, known: Iterable<string>): string {
  const names = [...known];
  const nearest = nearestName(name, names);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  if (names.length === 0) return 'There are none.';
  const more = names.length > MOST_LISTED ? `, and ${names.length - MOST_LISTED} more` : '';
  return `The choices are ${names.slice(0, MOST_LISTED).join(', ')}${more}.`;
}
