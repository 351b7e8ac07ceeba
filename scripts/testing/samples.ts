import { readFileSync } from 'node:fs';

/** A page's blocks of code in one language. Its path starts from the repository's root. */
export function samplesIn(page, language) {
  const text = readFileSync(new URL(`../../${page}`, import.meta.url), 'utf8');
  return [...text.matchAll(/```(\w+)\n(.*?)```/gs)].flatMap(([, given, code]) =>
    given === language ? code : [],
  );
}
