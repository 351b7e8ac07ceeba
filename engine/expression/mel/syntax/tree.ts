// A parsed script. As in ExprTk, a statement is an expression, and a block's value is that of its last one.
import type { Span } from '../../script.ts';

export interface Name extends Span {
  kind: 'name';
  name: string;
}

export interface Case {
  condition: Syntax;
  body: Syntax;
}

export type Syntax =
  | Name
  | (Span &
      (
        | { kind: 'number'; value: number }
        | { kind: 'string'; text: string }
        | { kind: 'list'; items: Syntax[] }
        /** With no index, the target's size. */
        | { kind: 'index'; target: Syntax; index?: Syntax }
        /** Part of a string. */
        | { kind: 'range'; target: Syntax; from?: Syntax; to?: Syntax }
        | { kind: 'call'; callee: Name; args: Syntax[] }
        | { kind: 'unary'; operator: string; operand: Syntax }
        /** Operators that apply from left to right. They are a list, so that a long sum is not a deep tree. */
        | { kind: 'chain'; first: Syntax; links: { operator: string; operand: Syntax }[] }
        | { kind: 'assign'; operator?: string; target: Syntax; value: Syntax }
        /** A value that `fills` goes into every entry, and grows by any `step` from one to the next. */
        | {
            kind: 'declare';
            name: Name;
            isConstant: boolean;
            size?: Syntax;
            value?: Syntax;
            fills?: boolean;
            step?: Syntax;
          }
        | { kind: 'block'; statements: Syntax[] }
        /** It takes the first case that holds, unless it `takesAll` of them. */
        | { kind: 'choice'; cases: Case[]; otherwise?: Syntax; takesAll?: boolean }
        | { kind: 'loop'; setup?: Syntax; condition?: Syntax; body: Syntax[]; step?: Syntax; until?: Syntax }
        | { kind: 'break' | 'continue' | 'return'; value?: Syntax }
      ));

export type Of<Kind extends Syntax['kind']> = Syntax & { kind: Kind };

/** Whether an expression only computes, with no call, assignment or statement in it. */
export function isPlain(syntax: Syntax): boolean {
  switch (syntax.kind) {
    case 'name':
    case 'number':
    case 'string':
      return true;
    case 'index':
      return isPlain(syntax.target) && (!syntax.index || isPlain(syntax.index));
    case 'unary':
      return isPlain(syntax.operand);
    case 'chain':
      return isPlain(syntax.first) && syntax.links.every(({ operand }) => isPlain(operand));
    default:
      return false;
  }
}
