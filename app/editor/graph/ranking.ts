import { defaultFilter } from 'cmdk';

import type { Choice } from './state.ts';

type Listed = Omit<Choice, 'run'>;

/** A name may be typed loosely. A sentence holds almost any run of letters, so it must hold the words. */
function scoreOf(
  { label, detail = '', keywords = [], help = '', heading = '', obscure }: Listed,
  query: string,
): number {
  const wanted = query.toLowerCase();
  const byName = Math.max(defaultFilter(label, query), 0.6 * defaultFilter(`${label} ${detail}`, query));
  const byKeyword = keywords.some((keyword) => keyword.toLowerCase().startsWith(wanted)) ? 0.7 : 0;
  const prose = [label, detail, heading, help, ...keywords].join(' ').toLowerCase();
  const byProse = wanted.split(/\s+/).every((word) => prose.includes(word)) ? 0.05 : 0;
  const byHelp = help.toLowerCase().includes(wanted) ? 0.001 : 0;
  return (Math.max(byName, byKeyword, byProse) + byHelp) * (obscure ? 0.9 : 1);
}

/** The choices that match, the best first. With nothing typed, they stay under their headings. */
export function rank<Entry extends Listed>(choices: readonly Entry[], typed: string): Entry[] {
  const query = typed.trim();
  if (query === '') {
    const headings = [...new Set(choices.map(({ heading }) => heading))];
    return headings.flatMap((heading) =>
      choices.filter((choice) => choice.heading === heading && !choice.obscure),
    );
  }
  return choices
    .map((choice) => ({ choice, score: scoreOf(choice, query) }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ choice }) => choice);
}
