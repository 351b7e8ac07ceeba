// A tree as an outline, in the layout of `vdb_ax analyze --ast-print`.
import { asGeneral } from '../../numbers.ts';
import { childrenOf, type Literal, type SyntaxNode } from './tree.ts';

function describeLiteral({ type, value }: Literal): string {
  if (type === 'string') return `string value: ${value}`;
  if (type === 'bool') return `boolean literal: ${Number(value)}`;
  if (type === 'float') return `float (32bit) literal: ${asGeneral(value)}`;
  if (type === 'double') return `double (64bit) literal: ${asGeneral(value)}`;
  return `${type} literal: ${BigInt.asIntN(type === 'int32' ? 32 : 64, BigInt(value))}`;
}

function headingOf(node: Exclude<SyntaxNode, { kind: 'Tree' }>): string {
  const count = childrenOf(node).length;
  switch (node.kind) {
    case 'Block':
      return `scoped block: ${count} statement(s)`;
    case 'StatementList':
      return `statement list: ${count} statement(s)`;
    case 'DeclareLocal':
      return `declaration: ${node.type}`;
    case 'Loop':
      return `${node.loop} loop:`;
    case 'ConditionalStatement':
      return `conditional statement: ${node.whenFalse ? 'two branches ' : 'one branch'}`;
    case 'Keyword':
      return `keyword: ${node.keyword}`;
    case 'ArrayPack':
      return `array pack: ${count} element(s)`;
    case 'ArrayUnpack':
      return 'array unpack';
    case 'AssignExpression':
      return `assignment expression: ${node.operator ?? ''}=`;
    case 'BinaryOperator':
      return `binary: ${node.operator}`;
    case 'UnaryOperator':
      return `unary: ${node.operator}`;
    case 'TernaryOperator':
      return 'ternary:';
    case 'Cast':
      return `cast: ${node.type}`;
    case 'CommaOperator':
      return `comma: ${count} element(s)`;
    case 'Crement':
      return `crement: ${node.post ? 'post' : 'pre'}-${node.operator === '++' ? 'increment' : 'decrement'}`;
    case 'FunctionCall':
      return `function call: ${node.name}`;
    case 'Local':
      return `local ${node.name}`;
    case 'Attribute':
      return `attribute: @(${node.type}${node.inferred ? ' - inferred' : ''}) ${node.name}`;
    case 'ExternalVariable':
      return `external: $(${node.type}) ${node.name}`;
    case 'Value':
      return describeLiteral(node);
  }
}

export function print(root: SyntaxNode, { numberStatements = true, indent = '    ' } = {}): string {
  let statements = 0;

  /** `lead` stands in for the indent of the first line. */
  const outline = (node: SyntaxNode, depth: number, lead = indent.repeat(depth)): string => {
    if (node.kind === 'Tree') return outline(node.block, depth);
    const inner = indent.repeat(depth + 1);
    const labelled = (label: string, child: SyntaxNode | undefined): string =>
      `${inner}${label}:\n${child ? outline(child, depth + (child.kind === 'Block' ? 1 : 2)) : ''}`;
    const optional = (label: string, child: SyntaxNode | undefined): string =>
      child ? labelled(label, child) : '';
    const numbered = (child: SyntaxNode): string => {
      const number = numberStatements ? `[${statements++}] ` : '';
      return `${outline(child, depth + 1, inner + number + (child.kind === 'Block' ? inner : ''))}\n`;
    };
    const contents = (): string[] => {
      switch (node.kind) {
        case 'Block':
        case 'StatementList':
          return node.statements.length > 0 ? node.statements.map(numbered) : [`${inner}<empty>\n`];
        case 'DeclareLocal':
          return [outline(node.local, depth + 1), optional('init', node.init)];
        case 'Loop':
          return [
            optional('init', node.initial),
            labelled('conditional', node.condition),
            optional('iterator', node.iteration),
            labelled('body', node.body),
          ];
        case 'ConditionalStatement':
          return [
            labelled('condition', node.condition),
            labelled('branch [true]', node.whenTrue),
            optional('branch [false]', node.whenFalse),
          ];
        case 'TernaryOperator':
          return [
            labelled('condition', node.condition),
            labelled('true', node.whenTrue),
            labelled('false', node.whenFalse),
          ];
        case 'ArrayUnpack':
          return [
            outline(node.array, depth + 1, `${inner}expression: `),
            ...node.components.map((component, index) =>
              outline(component, depth + 1, index === 0 ? `${inner}component(s) : ` : ''),
            ),
          ];
        default:
          if (node.kind === 'FunctionCall' && node.args.length === 0) return [`${inner}<empty>\n`];
          return childrenOf(node).map((child) => outline(child, depth + 1));
      }
    };
    return `${lead}${headingOf(node)}\n${contents().join('')}`;
  };
  return outline(root, 0);
}
