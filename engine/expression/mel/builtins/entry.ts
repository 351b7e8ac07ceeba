// One entry holds all that is known of a built-in: its name, its help, its signatures and its lowering.
import type { Argument } from '../calls.ts';
import { numberOf, type Given } from '../datum.ts';
import type { Port } from '../ports/list.ts';
import type { Session } from '../session.ts';
import { readOnly, type Variable } from '../variables.ts';

export interface Site {
  session: Session;
  /** For a built-in of a port. */
  port: Port;
  /** In the order in which they were given. */
  args: readonly Argument[];
}

/**
 * A signature is both what users read and what a call is matched against. The first form that fits is taken.
 *
 * | Parameter    | Takes                                    |
 * | ------------ | ---------------------------------------- |
 * | `x`          | One number                               |
 * | `x[3]`       | A vector of at least that size           |
 * | `x[n]`       | A vector of any size                     |
 * | `x[]`        | A number or a vector                     |
 * | `x[1|3]`     | A number or a vector of three            |
 * | `'x'`        | A string                                 |
 * | `x*`         | A number, a vector or a string           |
 * | `out x`      | A variable, which gets a result          |
 * | `x = 1`      | The same as `x`, or nothing              |
 * | `x...`       | One or more                              |
 * | `face_norm`  | That very constant                       |
 */
export interface Form {
  signature: string;
  /** With no result, the call gives 1. */
  lower(args: Record<string, Argument>, site: Site): Given | void;
}

export interface Entry {
  /** For a built-in of a port, what follows the port's prefix. */
  name: string;
  aliases?: readonly string[];
  section: string;
  help: string;
  /** Neither thinkingParticles' manual nor ExprTk's gives this name. */
  isOurs?: boolean;
  isConstant?: boolean;
  forms?: readonly Form[];
  variable?(session: Session, port: Port): Variable;
  /** For a variable, its size if it is a vector. For a constant, the calls that take it. */
  usage?: readonly string[];
}

export type Draft = Omit<Entry, 'section'>;

export function section(title: string, drafts: readonly Draft[]): Entry[] {
  return drafts.map((draft) => ({ ...draft, section: title }));
}

export function ours(draft: Draft): Draft {
  return { ...draft, isOurs: true };
}

/** Takes the lowerings by their signatures. */
export function callable(name: string, help: string, forms: Record<string, Form['lower']>): Draft {
  return { name, help, forms: Object.entries(forms).map(([signature, lower]) => ({ signature, lower })) };
}

/** A name that ends in `[3]` is a vector's. */
export function variable(
  name: string,
  help: string,
  get: (session: Session, port: Port) => Given | Variable,
): Draft {
  const [, plain, size = ''] = /^(\w*)(\[.*\])?$/.exec(name)!;
  return {
    name: plain,
    help,
    usage: size ? [size] : [],
    variable(session, port) {
      const given = get(session, port);
      return 'get' in given ? given : readOnly(given);
    },
  };
}

export function constant(name: string, value: number, help: string): Draft {
  const get = ({ kernel }: Session): Variable => readOnly({ parts: [numberOf(kernel, value)], symbol: name });
  return { name, help, isConstant: true, variable: get };
}

/** Constants that count from 0, by their names. A name may be followed by its other spellings. */
export function constants(helps: Record<string, string>): Draft[] {
  return Object.entries(helps).map(([spellings, help], index) => {
    const [name, ...aliases] = spellings.split(' ');
    return { ...constant(name, index, help), aliases };
  });
}

/** Which of some constants an argument is. It must be one while compiling. */
export function chosen<Name extends string>(argument: Argument, names: readonly Name[]): Name {
  const name = names.find((candidate) => candidate === argument.variable.symbol);
  return (
    name ??
    argument.fail(
      `This must be one of these constants: ${names.join(', ')}. To choose while the script runs, use if, with a call for each.`,
    )
  );
}
