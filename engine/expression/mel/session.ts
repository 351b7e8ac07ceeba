import type { Cell, Exit, KernelBuilder } from '../../kernel/builder.ts';
import type { LaneFunction } from '../../kernel/lane-functions.ts';
import type { Value } from '../../kernel/value.ts';
import { LIMITS } from '../../limits.ts';
import type { Script, Span } from '../script.ts';
import type { Conclude, Host, Results } from './host.ts';
import type { Elements } from './ports/elements.ts';
import type { Port, PortKind, Ports } from './ports/list.ts';
import type { Syntax } from './syntax/tree.ts';

/** A script that has been read, with its node's ports. */
export interface Source {
  script: Script;
  ports: Ports;
  /** Without those that declare ports. */
  statements: readonly Syntax[];
  /** The declarations of the variables that it assigns again. */
  changed: ReadonlySet<Syntax>;
  /** Every name and keyword in it. */
  words: ReadonlySet<string>;
  /** Whether it calls a group's `create` anywhere. */
  givesBirth: boolean;
}

export const ENDLESS_LOOP = 'This loop ran too long for one element. Does it ever end?';

const WRITE_EFFORT = 4;

const effortOf = ({ kernel }: Session): Cell => kernel.cell(kernel.int(0));

/** One lowering of a script: what the built-ins share while it goes on. */
export class Session {
  readonly kernel: KernelBuilder;
  readonly script: Script;
  readonly ports: Ports;
  /** What the script runs for. */
  elements!: Elements;
  /** The call or the name that is being lowered. */
  span: Span = { start: 0, end: 0 };
  /** The head of the innermost loop that is being lowered. */
  loop: Span | undefined;
  readonly channelsRead = new Set<string>();
  readonly channelsWritten = new Set<string>();
  /** These are lowered after the script's own statements, for each element. */
  readonly endings: (() => void)[] = [];
  readonly conclusions: Conclude[] = [];
  private readonly helpers = new Map<unknown, Map<Port | undefined, unknown>>();

  constructor(
    readonly host: Host,
    readonly source: Source,
  ) {
    this.kernel = host.kernel;
    this.script = source.script;
    this.ports = source.ports;
  }

  /** The one that `make` gives for a port. It is made at the kernel's start, so any branch may use it. */
  shared<T, P extends Port | undefined = undefined>(make: (session: Session, port: P) => T, port?: P): T {
    const made = this.helpers.get(make) ?? new Map();
    this.helpers.set(make, made);
    if (!made.has(port))
      made.set(
        port,
        this.kernel.atStart(() => make(this, port as P)),
      );
    return made.get(port);
  }

  firstInput(kind: PortKind): Port | undefined {
    return this.ports.in.find((port) => port.kind === kind);
  }

  /** A block makes every write in it a masked one, so there is one only if the script has the word that leaves it. */
  blockFor(word: 'return' | 'continue', build: (exit?: Exit) => void): void {
    if (this.source.words.has(word)) this.kernel.block(build);
    else build();
  }

  /** A mistake that is found while compiling. */
  fail(message: string, span = this.span): never {
    return this.script.fail(span, message);
  }

  /** Gives `build` a message with its caret, for a failure while running that is blamed on a place in the script. */
  blaming(message: string, span: Span, build: (withCaret: string) => void): void {
    const { kernel } = this;
    const outer = kernel.place;
    const {
      line,
      column,
      message: withCaret,
    } = this.script.problemOf({ ...span, severity: 'error', message });
    kernel.place = { ...outer, port: 'script', line, column };
    build(withCaret);
    kernel.place = outer;
  }

  stopIf(condition: Value, message: string, span = this.span): void {
    this.blaming(message, span, (withCaret) =>
      this.kernel.when(condition, () => this.kernel.fail(withCaret)),
    );
  }

  /** Calls a lane function whose last result is how many steps it took, and gives the others. */
  search(callee: LaneFunction, args: readonly Value[]): Value[] {
    const results = this.kernel.call(callee, args);
    this.spend(results.pop()!);
    return results;
  }

  /** Adds a record to a new queue or to the one given, and gives the queue. */
  append(fields: readonly Value[], queue: number | undefined): number {
    this.spend(WRITE_EFFORT);
    return this.kernel.append(fields, queue);
  }

  /** A kernel limits its own work, but cannot know what a search costs, or when its queues hold too much. */
  private spend(steps: Value | number): void {
    if (!this.loop) return;
    const effort = this.shared(effortOf);
    effort.set(effort.get().add(steps));
    this.stopIf(effort.get().greater(LIMITS.scriptEffort), ENDLESS_LOOP, this.loop);
  }

  readonly conclude: Conclude = (run, recordsOf): Results =>
    Object.assign({}, ...this.conclusions.map((conclude) => conclude(run, recordsOf)));
}
