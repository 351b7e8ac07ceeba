// Matches a call's arguments against the forms in a built-in's entry.
import { Vector } from '../../kernel/library/vector.ts';
import type { Value } from '../../kernel/value.ts';
import { LIMITS } from '../../limits.ts';
import { suggest } from '../../suggest.ts';
import type { Span } from '../script.ts';
import type { Form } from './builtins/entry.ts';
import {
  datumOf,
  floatOf,
  isRounded,
  MOST_EXACT,
  numberOf,
  truthOf,
  wholeOf,
  type Datum,
  type Given,
} from './datum.ts';
import { builtinNamed, constantNamed, refuseName } from './names.ts';
import type { Session } from './session.ts';
import { isString } from './strings.ts';
import type { Of } from './syntax/tree.ts';
import { assign, read, readOnly, type Variable } from './variables.ts';

const MOST_FORMS_SHOWN = 6;
const NO_ID = 2 ** 31 - 1;
const ROUNDED_ID = `This id is above ${MOST_EXACT}, where it may have been rounded. Work out such an id only with + - * and %.`;

/** The manual shows constants in quotes. Call it where a string will not do. */
export function refuseQuoted(session: Session, { text }: Pick<Datum, 'text'>, span: Span): void {
  if (text && constantNamed(text)) session.fail(`${text} is a constant. Write it with no quotes.`, span);
}

/** Something given to a built-in or assigned to, in whichever shape is wanted. */
export class Argument {
  constructor(
    private readonly session: Session,
    readonly variable: Variable,
    readonly span: Span,
  ) {}

  /** The variable, for work on all its entries at once. */
  get whole(): Variable {
    if (this.variable.size <= LIMITS.scriptVector) return this.variable;
    return this.fail(`A vector of more than ${LIMITS.scriptVector} can be used only an entry at a time.`);
  }

  get datum(): Datum {
    return read(this.whole);
  }

  get parts(): Value[] {
    return this.datum.parts.map(floatOf);
  }

  get number(): Value {
    return floatOf(this.datum.parts[0]);
  }

  get integer(): Value {
    return wholeOf(this.datum.parts[0]);
  }

  /** A particle, a face or the like. One that may have been rounded would be another's, and NaN is none. */
  get id(): Value {
    const [part] = this.datum.parts;
    this.session.stopIf(isRounded(part), ROUNDED_ID, this.span);
    const whole = wholeOf(part);
    return part.type === 'f32' && !Number.isFinite(part.known)
      ? part.equal(part).select(whole, NO_ID)
      : whole;
  }

  get text(): string {
    return (
      this.variable.text ??
      this.fail('This string must be known before the script runs. Use if, with a call for each string.')
    );
  }

  get truth(): Value {
    const [part] = this.datum.parts;
    return part.known === undefined ? truthOf(part) : part.kernel.bool(part.known !== 0);
  }

  /** A number is given three times. */
  get vector(): Vector {
    const { parts } = this;
    return parts.length === 1 ? Vector.splat(parts[0]) : Vector.from(parts);
  }

  fail(message: string): never {
    return this.session.fail(message, this.span);
  }

  set(given: Given, from = this.span): void {
    const { variable, session, span } = this;
    const datum = datumOf(given);
    const { parts, loose } = datum;
    if (!variable.set && !variable.setText)
      this.fail(`"${session.script.text.slice(span.start, span.end)}" cannot be assigned.`);
    if (isString(variable) !== isString(datum))
      session.fail(
        `This is ${isString(datum) ? 'a string, but a number' : 'a number, but a string'} is needed.`,
        from,
      );
    if (variable.setText) return variable.setText(datum, from);
    if (variable.size === 1 && parts.length > 1 && !loose)
      session.fail(`This is a vector of ${parts.length}, but it is assigned to one number.`, from);
    if (variable.loose && parts.length === 2) session.fail('A voxel takes one number or three.', from);
    const outer = session.span;
    session.span = from;
    assign(variable, given);
    session.span = outer;
  }
}

interface Parameter {
  name: string;
  /** The constant that it must be. */
  constant?: string;
  shape: 'number' | 'string' | 'anything' | 'any' | 'voxel' | 'vector' | number;
  isOut: boolean;
  repeats: boolean;
  fallback?: string;
}

const SHAPES: Record<string, Parameter['shape']> = {
  '': 'number',
  '*': 'anything',
  '[]': 'any',
  '[1|3]': 'voxel',
  '[n]': 'vector',
};
const parsed = new Map<string, Parameter[]>();

/** `entry.ts` describes the notation. */
function parametersOf(signature: string): Parameter[] {
  if (!parsed.has(signature)) {
    const parameters = signature
      .split(', ')
      .filter(Boolean)
      .map((text): Parameter => {
        const [, out, quote, name, size = '', dots, fallback] =
          /^(out )?('?)(\w+)'?(\[.*\]|\*)?(\.\.\.)?(?: = (.*))?$/.exec(text)!;
        const shape = quote ? 'string' : (SHAPES[size] ?? Number(size.slice(1, -1)));
        const constant = constantNamed(name) ? name : undefined;
        return { name, constant, shape, isOut: Boolean(out), repeats: Boolean(dots), fallback };
      });
    parsed.set(signature, parameters);
  }
  return parsed.get(signature)!;
}

/** What the parameter needs, if the argument is not that. */
function misfit({ constant, shape, isOut }: Parameter, { variable }: Argument): string | undefined {
  const { size, loose, symbol, set, setText } = variable;
  if (constant) return symbol === constant ? undefined : constant;
  if (isOut && !set && !setText) return 'a variable, to take a result';
  if (shape === 'anything') return undefined;
  if (shape === 'string') return isString(variable) ? undefined : 'a string in single quotes';
  if (shape === 'number') return size === 1 || loose ? undefined : 'one number';
  if (shape === 'voxel') return size === 1 || size === 3 ? undefined : 'a number or a vector of 3';
  if (shape === 'vector') return size > 1 ? undefined : 'a vector';
  if (shape === 'any') return size > 0 ? undefined : 'a number or a vector';
  return size >= shape ? undefined : `a vector of ${shape}`;
}

/** How many of the arguments fit, from the first on, and what the next would have to be. */
function tryForm(
  { signature }: Form,
  args: readonly Argument[],
): { fitting: number; needed?: string; fits: boolean } {
  const parameters = parametersOf(signature);
  const last = parameters.at(-1);
  for (const [index, arg] of args.entries()) {
    const parameter = parameters[index] ?? (last?.repeats ? last : undefined);
    const needed = parameter && misfit(parameter, arg);
    if (!parameter || needed) return { fitting: index, needed, fits: false };
  }
  return { fitting: args.length, fits: parameters.slice(args.length).every(({ fallback }) => fallback) };
}

function refuseCall(
  session: Session,
  syntax: Of<'call'>,
  forms: readonly Form[],
  args: readonly Argument[],
): never {
  const tries = forms.map((form) => ({ form, ...tryForm(form, args) }));
  const fitting = Math.max(...tries.map((attempt) => attempt.fitting));
  const best = tries.filter((attempt) => attempt.fitting === fitting);
  const needs = [...new Set(best.flatMap(({ needed }) => needed ?? []))];
  if (needs.length > 0) refuseQuoted(session, args[fitting].variable, args[fitting].span);
  if (needs.length > 1 && needs.every((needed) => constantNamed(needed))) {
    const { start, end } = args[fitting].span;
    const written = session.script.text.slice(start, end);
    const [, first] = /^(\w+)\s+\w/.exec(written) ?? [];
    if (needs.includes(first)) args[fitting].fail(`A comma is missing after ${first}.`);
    args[fitting].fail(`This must be a constant that says what to get. ${suggest(written, needs)}`);
  }
  const { name } = syntax.callee;
  const usage = best
    .slice(0, MOST_FORMS_SHOWN)
    .map(({ form }) => `${name}(${form.signature})`)
    .join(' or ');
  if (fitting === args.length) return session.fail(`This call needs more arguments. Write ${usage}.`, syntax);
  const cause = needs.length > 0 ? `This must be ${needs.join(', or ')}.` : 'This is an argument too many.';
  return args[fitting].fail(`${cause} Write ${usage}.`);
}

export function call(
  session: Session,
  syntax: Of<'call'>,
  args: Argument[],
  variables: () => string[],
): Datum {
  const { callee } = syntax;
  const { entry, port } =
    builtinNamed(session.ports, callee.name) ?? refuseName(session, callee, variables(), true);
  const forms =
    entry.forms ?? session.fail(`"${callee.name}" is not a function. For a product, write *.`, callee);
  const form =
    forms.find((candidate) => tryForm(candidate, args).fits) ?? refuseCall(session, syntax, forms, args);
  const fallbackOf = (text: string): Argument => {
    const variable =
      constantNamed(text)?.variable!(session, port!) ?? readOnly(numberOf(session.kernel, Number(text)));
    return new Argument(session, variable, syntax);
  };
  const named = parametersOf(form.signature).map(({ name, fallback }, index) => [
    name,
    args[index] ?? fallbackOf(fallback!),
  ]);
  session.span = syntax;
  return datumOf(
    form.lower(Object.fromEntries(named), { session, port: port!, args }) ?? numberOf(session.kernel, 1),
  );
}
