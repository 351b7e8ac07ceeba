// The half of the parser that reads expressions, by precedence climbing.
import { LIMITS } from '../../../limits.ts';
import type { Script, Span } from '../../script.ts';
import { isScalar, TYPES, type TypeName } from '../types.ts';
import { tokensOf, type Token } from './tokens.ts';
import {
  ARITHMETIC,
  BITWISE,
  childrenOf,
  ORDERINGS,
  type BinaryToken,
  type Expression,
  type Local,
  type SyntaxNode,
  type UnaryToken,
} from './tree.ts';

/** The loosest first. */
const PRECEDENCE: readonly (readonly string[])[] = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ORDERINGS,
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const LEVELS = new Map(
  PRECEDENCE.flatMap((symbols, level) => symbols.map((symbol) => [symbol, level] as const)),
);

const COMPOUNDS = new Map([...ARITHMETIC, ...BITWISE].map((operator) => [`${operator}=`, operator]));

/** A long sum makes a tall tree with no nesting, so a tree may be this many times taller than the limit. */
const HEIGHT_FOR_NESTING = 5;

const TWO_INDICES = 'A component has no components. For a matrix, write m[row, column].';
const NOT_A_VARIABLE = 'Only a variable or an attribute has components. Put this value in a variable first.';

type Unplaced<N> = N extends Span ? Omit<N, keyof Span> : never;

export class ExpressionParser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;
  private readonly heights = new Map<SyntaxNode, number>();

  constructor(protected readonly script: Script) {
    this.tokens = tokensOf(script);
  }

  protected peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  protected next(): Token {
    return this.tokens[this.position++];
  }

  protected isAt(...symbols: string[]): boolean {
    return this.peek().kind === 'symbol' && symbols.includes(this.peek().text);
  }

  protected accept(symbol: string): boolean {
    return this.isAt(symbol) && this.next() !== undefined;
  }

  protected expect(symbol: string): void {
    if (!this.accept(symbol)) this.failFor(`"${symbol}"`);
  }

  /** What is missing at the end of a line is pointed to there, and not on the next. */
  protected failFor(wanted: string): never {
    const [found, last] = [this.peek(), this.tokens[this.position - 1]];
    if (last && (found.kind === 'end' || this.script.text.slice(last.end, found.start).includes('\n')))
      this.script.fail(last, `Expected ${wanted} after "${last.text.slice(0, 40)}".`);
    return this.script.fail(found, `Expected ${wanted}, but found "${found.text.slice(0, 40)}".`);
  }

  /** A node that reaches from `first` to the last token read. */
  protected node<const N extends Unplaced<SyntaxNode>>(first: Span, fields: N): N & Span {
    const node = { ...fields, start: first.start, end: this.tokens[this.position - 1]?.end ?? 0 };
    const height =
      childrenOf(node as SyntaxNode).reduce(
        (most, child) => Math.max(most, this.heights.get(child) ?? 0),
        0,
      ) + 1;
    if (height > HEIGHT_FOR_NESTING * LIMITS.scriptNesting)
      this.script.fail(
        first,
        'This is too long a chain of operations. Split it, with a variable for each part.',
      );
    this.heights.set(node as SyntaxNode, height);
    return node;
  }

  protected nested<T>(read: () => T): T {
    if (++this.depth > LIMITS.scriptNesting)
      this.script.fail(this.peek(), `The script is nested more than ${LIMITS.scriptNesting} deep here.`);
    const result = read();
    this.depth--;
    return result;
  }

  protected local(): Local {
    if (this.peek().kind !== 'name') this.failFor('a name');
    const token = this.next();
    return this.node(token, { kind: 'Local', name: token.text });
  }

  /** One expression, or several with commas between. */
  protected expressions(): Expression {
    const first = this.peek();
    const expressions = this.list();
    return expressions.length === 1
      ? expressions[0]
      : this.node(first, { kind: 'CommaOperator', expressions });
  }

  protected expression(): Expression {
    return this.nested(() => {
      const first = this.peek();
      const condition = this.binary(0);
      if (!this.accept('?')) return condition;
      const whenTrue = this.isAt(':') ? undefined : this.expression();
      this.expect(':');
      return this.node(first, { kind: 'TernaryOperator', condition, whenTrue, whenFalse: this.expression() });
    });
  }

  private list(): Expression[] {
    const expressions = [this.expression()];
    while (this.accept(',')) expressions.push(this.expression());
    return expressions;
  }

  private binary(lowest: number): Expression {
    const first = this.peek();
    let lhs = this.unary();
    for (;;) {
      const level = this.peek().kind === 'symbol' ? LEVELS.get(this.peek().text) : undefined;
      if (level === undefined || level < lowest) return lhs;
      const operator = this.next().text as BinaryToken;
      lhs = this.node(first, { kind: 'BinaryOperator', operator, lhs, rhs: this.binary(level + 1) });
    }
  }

  private unary(): Expression {
    if (!this.isAt('+', '-', '!', '~')) {
      const operand = this.primary();
      if (this.isAt('[') || this.isAtDot())
        this.script.fail(this.peek(), operand.kind === 'ArrayUnpack' ? TWO_INDICES : NOT_A_VARIABLE);
      return operand;
    }
    const first = this.next();
    const expression = this.nested(() => this.unary());
    return this.node(first, { kind: 'UnaryOperator', operator: first.text as UnaryToken, expression });
  }

  private primary(): Expression {
    const first = this.peek();
    if (first.kind === 'literal') return this.next() && first.literal;
    if (this.accept('(')) return this.closedBy(')', this.expressions());
    if (this.accept('{')) {
      const elements = this.closedBy('}', this.list());
      if (elements.length < 2)
        this.script.fail(first, 'Braces make a vector or a matrix, of two numbers or more.');
      return this.node(first, { kind: 'ArrayPack', elements });
    }
    if (this.peek(1).text === '(' && (first.kind === 'name' || first.kind === 'type')) return this.call();
    if (this.peek(first.kind === 'type' ? 1 : 0).text === '$') {
      const type = this.prefixed('$') ?? 'float';
      const external = this.node(first, { kind: 'ExternalVariable', type, name: this.local().name });
      if (this.isAt('=', '++', '--', ...COMPOUNDS.keys()))
        this.script.fail(external, 'A $ value cannot be changed. Copy it to a variable first.');
      return this.component(external);
    }
    return this.assignment();
  }

  /** As in OpenVDB, an assignment may begin at any operand: `a + b = 1` assigns to `b`. */
  private assignment(): Expression {
    const first = this.peek();
    const lhs = this.reference();
    if (this.isAt('++', '--')) {
      const operator = this.next().text as '++' | '--';
      return this.node(first, { kind: 'Crement', operator, post: true, expression: lhs });
    }
    if (!this.isAt('=', ...COMPOUNDS.keys())) return lhs;
    const operator = COMPOUNDS.get(this.next().text);
    return this.node(first, { kind: 'AssignExpression', operator, lhs, rhs: this.expression() });
  }

  private reference(): Expression {
    const first = this.peek();
    if (this.isAt('++', '--')) {
      const operator = this.next().text as '++' | '--';
      const expression = this.nested(() => this.reference());
      return this.node(first, { kind: 'Crement', operator, post: false, expression });
    }
    if (first.kind === 'name') return this.component(this.local());
    if (first.kind !== 'type' && !this.isAt('@')) this.failFor('a value');
    if (first.kind === 'type' && this.peek(1).text === ')')
      this.script.fail(first, `A cast is written as a call: ${first.text}(x).`);
    const type = this.prefixed('@');
    const { name } = this.local();
    return this.component(
      this.node(first, { kind: 'Attribute', name, type: type ?? 'float', inferred: !type }),
    );
  }

  private isAtDot(): boolean {
    return this.peek().kind === 'symbol' && this.peek().text.startsWith('.');
  }

  private component(array: Expression): Expression {
    let components: Expression[];
    if (this.accept('[')) components = this.closedBy(']', this.list());
    else if (this.isAtDot()) {
      const { start, end, text } = this.next();
      components = [
        { kind: 'Value', start, end, type: 'int32', value: BigInt('xyzrgb'.indexOf(text[1]) % 3) },
      ];
    } else return array;
    if (components.length > 2)
      this.script.fail(components[2], 'An index is one number, or a row and a column.');
    return this.node(array, { kind: 'ArrayUnpack', array, components });
  }

  private call(): Expression {
    const first = this.next();
    this.expect('(');
    if (first.kind !== 'type')
      return this.node(first, {
        kind: 'FunctionCall',
        name: first.text,
        args: this.closedBy(')', this.isAt(')') ? [] : this.list()),
      });
    if (!isScalar(TYPES[first.type]))
      this.script.fail(
        first,
        `There is no cast to ${first.type}. Assign to a variable of that type, with braces for a vector: {1, 2, 3}.`,
      );
    return this.node(first, {
      kind: 'Cast',
      type: first.type,
      expression: this.closedBy(')', this.expression()),
    });
  }

  private prefixed(symbol: '@' | '$'): TypeName | undefined {
    const first = this.peek();
    if (first.kind === 'type') this.next();
    this.expect(symbol);
    return first.kind === 'type' ? first.type : undefined;
  }

  private closedBy<T>(symbol: string, inside: T): T {
    this.expect(symbol);
    return inside;
  }
}
