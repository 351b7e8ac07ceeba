// ExprTk's numbered formulas, $f00 to $f99. The first 48 take x, y and z, and the others w too.
import { Script } from '../script.ts';
import { Cursor } from './syntax/cursor.ts';
import { parseExpression } from './syntax/expressions.ts';
import type { Syntax } from './syntax/tree.ts';

/** Fills the marks in a shape with each word's characters in turn. */
function family(shape: string, words: string): string[] {
  return words.split(' ').map((word) => shape.replace(/\d/g, (mark) => word[Number(mark)]));
}

const POWERS = '2 3 4 5 6 7 8 9';

const FORMULAS = [
  ...family('(x 0 y) 1 z', '+/ +* +- ++ -+ -/ -* *+ *- */ ** /+ /- // /*'),
  ...family('x 0 (y 1 z)', '/+ /- /* // *+ *- ** */ -+ -- -/ -* +* +/ ++ +-'),
  ...family('x * y ^ 0 + z', POWERS),
  ...['log', 'log10', 'sin', 'cos'].flatMap((name) => [`x * ${name}(y) + z`, `x * ${name}(y) - z`]),
  'x ? y : z',
  ...family('x + ((y 0 z) 1 w)', '+/ +* -/ -* */ ** /+ // /*'),
  ...family('x - ((y 0 z) 1 w)', '+/ +* -/ -* */ ** // /*'),
  ...family('((x 0 y) 1 z) - w', '+* -* ** /* +/ -/ */ //'),
  ...family('(x 0 y) 1 (z 2 w)', '*+* *-* *+/ *-/ /+/ /-/ /-*'),
  ...family('x 0 (y 1 z * w)', '/+ /- *+ *-'),
  ...family('x * y ^ 0 + z * w ^ 0', POWERS),
  ...['and', 'or', '<', '<=', '>', '>=', '=='].map((operator) => `x ${operator} y ? z : w`),
  'x * sin(y) + z * cos(w)',
];

export function specialNamed(name: string): { parameters: string[]; body: Syntax } | undefined {
  if (!/^\$f\d\d$/.test(name)) return undefined;
  const formula = FORMULAS[Number(name.slice(2))];
  const parameters = [...'xyzw'].filter((parameter) => formula.includes(parameter));
  return { parameters, body: parseExpression(new Cursor(new Script(formula))) };
}
