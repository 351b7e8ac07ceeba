// Turns a script's statements into a kernel's.
import type { Exit, KernelBuilder } from '../../kernel/builder.ts';
import type { Value } from '../../kernel/value.ts';
import { LIMITS } from '../../limits.ts';
import type { Span } from '../script.ts';
import { Argument, call, refuseQuoted } from './calls.ts';
import { numberOf, truthOf, wholeOf, type Datum } from './datum.ts';
import { variableFor } from './declarations.ts';
import { lowerChain, lowerChoice, lowerLoop } from './flow.ts';
import { builtinNamed, refuseName } from './names.ts';
import { applyBinary, applyUnary } from './operators.ts';
import type { Session } from './session.ts';
import { specialNamed } from './special.ts';
import { constantString, isString, stringsOf } from './strings.ts';
import type { Name, Of, Syntax } from './syntax/tree.ts';
import { entryOf, read, readOnly, type Variable } from './variables.ts';

export interface Jumps {
  break?(value?: Datum): void;
  continue?: Exit;
  return?: Exit;
}

export class Lowerer {
  readonly kernel: KernelBuilder;
  private readonly scopes: Map<string, Variable>[] = [];

  constructor(
    readonly session: Session,
    public jumps: Jumps,
  ) {
    this.kernel = session.kernel;
  }

  get zero(): Datum {
    return { parts: [numberOf(this.kernel, 0)] };
  }

  scoped<T>(build: (scope: Map<string, Variable>) => T): T {
    const scope = new Map<string, Variable>();
    this.scopes.push(scope);
    const result = build(scope);
    this.scopes.pop();
    return result;
  }

  /** Gives the value of the last. */
  sequence(statements: readonly Syntax[], isUsed: boolean): Datum {
    const last = statements.length - 1;
    return statements.reduce(
      (_, statement, index) => this.evaluate(statement, isUsed && index === last),
      this.zero,
    );
  }

  /** A value that is not `isUsed` may be left out. */
  evaluate(syntax: Syntax, isUsed = true): Datum {
    const datum = this.lower(syntax, isUsed);
    if (this.kernel.size > LIMITS.scriptOperations)
      this.session.fail('The script is too large to compile. Use a loop for what it repeats.', syntax);
    return datum;
  }

  numeric(syntax: Syntax): Datum {
    const datum = this.evaluate(syntax);
    refuseQuoted(this.session, datum, syntax);
    return isString(datum) ? this.session.fail('This is a string, but a number is needed.', syntax) : datum;
  }

  /** For an expression that `isPlain`, without lowering it. */
  mayBeString(syntax: Syntax): boolean {
    if (syntax.kind === 'chain') return this.mayBeString(syntax.first);
    const own = syntax.kind === 'name' ? this.own(syntax.name) : undefined;
    return own ? isString(own) : syntax.kind === 'string';
  }

  scalar(syntax: Syntax): Value {
    return this.single(this.numeric(syntax), syntax);
  }

  single({ parts, loose }: Datum, span: Span): Value {
    if (parts.length === 1 || loose) return parts[0];
    return this.session.fail(
      `This is a vector of ${parts.length}, but one number is needed. Take an entry, as in v[0], or length(v).`,
      span,
    );
  }

  condition(syntax: Syntax): Value {
    return truthOf(this.scalar(syntax));
  }

  private lower(syntax: Syntax, isUsed: boolean): Datum {
    switch (syntax.kind) {
      case 'number':
        return { parts: [numberOf(this.kernel, syntax.value)] };
      case 'string':
        return constantString(syntax.text);
      case 'list':
        return { parts: syntax.items.map((item) => this.scalar(item)) };
      case 'name':
      case 'index':
      case 'range':
        return this.whole(this.reference(syntax), syntax);
      case 'call':
        return this.call(syntax);
      case 'unary':
        return applyUnary(syntax.operator, this.numeric(syntax.operand));
      case 'chain':
        return lowerChain(this, syntax);
      case 'assign':
        return this.assign(syntax, isUsed);
      case 'declare':
        return this.declare(syntax);
      case 'block':
        return this.scoped(() => this.sequence(syntax.statements, isUsed));
      case 'choice':
        return lowerChoice(this, syntax, isUsed);
      case 'loop':
        return this.scoped(() => lowerLoop(this, syntax, isUsed));
      default: {
        const jump =
          this.jumps[syntax.kind] ?? this.session.fail(`"${syntax.kind}" belongs inside a loop.`, syntax);
        jump(syntax.value && this.evaluate(syntax.value));
        return this.zero;
      }
    }
  }

  private call(syntax: Of<'call'>): Datum {
    const { session } = this;
    const special = specialNamed(syntax.callee.name);
    if (!special) {
      const args = syntax.args.map((arg) => new Argument(session, this.reference(arg), arg));
      return call(session, syntax, args, () => this.names());
    }
    const { parameters, body } = special;
    if (parameters.length !== syntax.args.length)
      session.fail(`Write ${syntax.callee.name}(${parameters.join(', ')}).`, syntax);
    const values = syntax.args.map((arg) => readOnly(this.scalar(arg)));
    return this.scoped((scope) => {
      parameters.forEach((name, index) => scope.set(name, values[index]));
      return this.evaluate(body);
    });
  }

  private whole(variable: Variable, span: Span): Datum {
    return read(new Argument(this.session, variable, span).whole);
  }

  private names(): string[] {
    return this.scopes.flatMap((scope) => [...scope.keys()]);
  }

  private reference(syntax: Syntax): Variable {
    if (syntax.kind === 'name') return this.lookUp(syntax);
    if (syntax.kind === 'range') return this.range(syntax);
    if (syntax.kind !== 'index') return readOnly(this.evaluate(syntax));
    const { session, kernel } = this;
    const vector = this.reference(syntax.target);
    const { size } = vector;
    if (!syntax.index)
      return readOnly(isString(vector) ? session.shared(stringsOf).length(vector) : numberOf(kernel, size));
    if (isString(vector))
      session.fail('A string has no entries. For one character, write s[i : i + 1].', syntax);
    const place = this.scalar(syntax.index);
    // No vector is so long that its index needs the integer that is kept for ids.
    const index = place.known === undefined ? place.to('i32') : wholeOf(place);
    const range =
      size === 1 ? 'This is one number, and not a vector' : `This vector's entries are 0 to ${size - 1}`;
    if (index.known === undefined) {
      session.stopIf(
        index.less(0).or(index.greaterOrEqual(size)),
        `The index is out of range. ${range}.`,
        syntax,
      );
    } else if (index.known < 0 || index.known >= size)
      session.fail(`${range}, so it has no [${index.known}].`, syntax);
    return entryOf(vector, index);
  }

  private range(range: Of<'range'>): Variable {
    const whole = this.reference(range.target);
    if (!isString(whole)) this.session.fail('Only a string has ranges.', range);
    const [from, to] = [range.from, range.to].map((bound) => bound && wholeOf(this.scalar(bound)));
    return this.session.shared(stringsOf).range(whole, from, to, range);
  }

  private own(name: string): Variable | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  /** A script's own variables hide the built-in ones, so that a name which we add later breaks no script. */
  private lookUp(name: Name): Variable {
    const own = this.own(name.name);
    if (own) return own;
    const { session } = this;
    const { entry, port } = builtinNamed(session.ports, name.name) ?? refuseName(session, name, this.names());
    session.span = name;
    return (
      entry.variable?.(session, port!) ?? session.fail(`"${name.name}" is a function. Call it with brackets.`)
    );
  }

  private assign({ operator, target, value }: Of<'assign'>, isUsed: boolean): Datum {
    const destination = new Argument(this.session, this.reference(target), target);
    const { set, setText } = destination.variable;
    const given = isString(destination.variable) ? this.evaluate(value) : this.numeric(value);
    if (operator && setText)
      destination.set(
        this.session.shared(stringsOf).apply(operator, destination.datum, given, value, false),
        value,
      );
    else destination.set(operator && set ? applyBinary(operator, destination.datum, given) : given, value);
    return isUsed ? destination.datum : given;
  }

  private declare(declaration: Of<'declare'>): Datum {
    const { name, value, size } = declaration;
    const scope = this.scopes[this.scopes.length - 1];
    if (scope.has(name.name))
      this.session.fail(`"${name.name}" is already declared. To change it, leave out "var".`, name);
    const datum = value && (size ? this.numeric(value) : this.evaluate(value));
    scope.set(name.name, variableFor(this, declaration, datum));
    return datum && (datum.parts.length > 0 || isString(datum)) ? datum : this.zero;
  }
}
