// AX's syntax tree: plain data, with OpenVDB's names for the kinds of node.
import type { Span } from '../../script.ts';
import type { TypeName } from '../types.ts';

export const ARITHMETIC = ['+', '-', '*', '/', '%'] as const;
export const BITWISE = ['&', '|', '^', '<<', '>>'] as const;
export const ORDERINGS = ['<', '>', '<=', '>='] as const;

export type CompoundOperator = (typeof ARITHMETIC | typeof BITWISE)[number];
export type BinaryToken = CompoundOperator | (typeof ORDERINGS)[number] | '==' | '!=' | '&&' | '||';
export type UnaryToken = '+' | '-' | '!' | '~';

export interface Local extends Span {
  kind: 'Local';
  name: string;
}

export interface Attribute extends Span {
  kind: 'Attribute';
  name: string;
  type: TypeName;
  /** It was written with a bare `@`. */
  inferred: boolean;
}

export interface ExternalVariable extends Span {
  kind: 'ExternalVariable';
  name: string;
  type: TypeName;
}

export type Variable = Local | Attribute | ExternalVariable;

export type Literal = Span & { kind: 'Value' } & (
    | { type: 'bool'; value: boolean }
    /** As it was written, which may be more than its type can hold. */
    | { type: 'int32' | 'int64'; value: bigint }
    | { type: 'float' | 'double'; value: number }
    | { type: 'string'; value: string }
  );

export type Expression =
  | Variable
  | Literal
  | (Span &
      (
        | { kind: 'ArrayPack'; elements: Expression[] }
        | { kind: 'ArrayUnpack'; array: Expression; components: Expression[] }
        | { kind: 'AssignExpression'; operator?: CompoundOperator; lhs: Expression; rhs: Expression }
        | { kind: 'BinaryOperator'; operator: BinaryToken; lhs: Expression; rhs: Expression }
        | { kind: 'Cast'; type: TypeName; expression: Expression }
        | { kind: 'CommaOperator'; expressions: Expression[] }
        | { kind: 'Crement'; operator: '++' | '--'; post: boolean; expression: Expression }
        | { kind: 'FunctionCall'; name: string; args: Expression[] }
        | { kind: 'TernaryOperator'; condition: Expression; whenTrue?: Expression; whenFalse: Expression }
        | { kind: 'UnaryOperator'; operator: UnaryToken; expression: Expression }
      ));

export interface Block extends Span {
  kind: 'Block';
  statements: Statement[];
}

export interface DeclareLocal extends Span {
  kind: 'DeclareLocal';
  type: TypeName;
  local: Local;
  init?: Expression;
}

export interface Loop extends Span {
  kind: 'Loop';
  loop: 'for' | 'while' | 'do';
  initial?: Statement;
  condition: Expression | DeclareLocal;
  iteration?: Expression;
  body: Block;
}

export type Statement =
  | Expression
  | Block
  | DeclareLocal
  | Loop
  | (Span &
      (
        | { kind: 'ConditionalStatement'; condition: Expression; whenTrue: Block; whenFalse?: Block }
        | { kind: 'Keyword'; keyword: 'return' | 'break' | 'continue' }
        | { kind: 'StatementList'; statements: DeclareLocal[] }
      ));

export interface Tree extends Span {
  kind: 'Tree';
  block: Block;
}

export type SyntaxNode = Tree | Statement;
export type NodeOf<Kind extends SyntaxNode['kind']> = Extract<SyntaxNode, { kind: Kind }>;

function slotsOf(node: SyntaxNode): readonly (SyntaxNode | undefined)[] {
  switch (node.kind) {
    case 'Tree':
      return [node.block];
    case 'Block':
    case 'StatementList':
      return node.statements;
    case 'DeclareLocal':
      return [node.local, node.init];
    case 'Loop':
      return node.loop === 'do'
        ? [node.body, node.condition]
        : [node.initial, node.condition, node.body, node.iteration];
    case 'ConditionalStatement':
    case 'TernaryOperator':
      return [node.condition, node.whenTrue, node.whenFalse];
    case 'ArrayPack':
      return node.elements;
    case 'ArrayUnpack':
      return [...node.components, node.array];
    case 'AssignExpression':
    case 'BinaryOperator':
      return [node.lhs, node.rhs];
    case 'Cast':
    case 'Crement':
    case 'UnaryOperator':
      return [node.expression];
    case 'CommaOperator':
      return node.expressions;
    case 'FunctionCall':
      return node.args;
    default:
      return [];
  }
}

/** In the order in which they first run. */
export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  return slotsOf(node).filter((child) => child !== undefined);
}

/** It may give `false` to end the walk. `ancestors` runs from the first node to the parent, and is reused. */
export type Visit<N = SyntaxNode> = (node: N, ancestors: readonly SyntaxNode[]) => unknown;

/** `enter` sees a node before its children, and `leave` after them. Gives whether it reached the end. */
export function visit(root: SyntaxNode, { enter, leave }: { enter?: Visit; leave?: Visit }): boolean {
  const ancestors: SyntaxNode[] = [];
  const walk = (node: SyntaxNode): boolean => {
    if (enter?.(node, ancestors) === false) return false;
    ancestors.push(node);
    for (const child of slotsOf(node)) if (child && !walk(child)) return false;
    ancestors.pop();
    return leave?.(node, ancestors) !== false;
  };
  return walk(root);
}
