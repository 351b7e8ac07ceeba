// The engine words any exception as a problem, so an accident has to be told from a refusal by its words.
import { SpindriftError } from '../../engine/problem.ts';

const ACCIDENT =
  /Cannot read propert|[^"] is not (a function|iterable)|Invalid \w* ?array|call stack|\[object /;

/** Ours are whole sentences, and a script's is followed by its line and a caret. JavaScript's are neither. */
export function checkProblems(problems) {
  for (const { message } of problems)
    if (ACCIDENT.test(message) || !/([.?]["')]?|\^~*)\s*$/.test(message)) throw new Error(message);
}

/** Gives the message of a clear refusal, and throws anything else. */
export function refusalIn(error) {
  const { cause = error } = error;
  if (!(cause instanceof SpindriftError)) throw cause;
  checkProblems(error.problems);
  return error.problems[0].message;
}
