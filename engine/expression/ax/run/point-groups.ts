// A point's groups while a script runs. Those that exist, or that the script names, are variables. Any other
// name goes on a list for the point, which is a string with a line for each change.
import { membersOf } from '../../../formats/vdb/points/particles.ts';
import { withGroup } from '../../../formats/vdb/points/edit.ts';
import type { Points } from '../../../formats/vdb/points/point-grid.ts';
import type { Cell, KernelBuilder } from '../../../kernel/builder.ts';
import { defineLaneFunction } from '../../../kernel/lane-functions.ts';
import type { Value } from '../../../kernel/value.ts';
import { LIMITS } from '../../../limits.ts';
import { SpindriftError } from '../../../problem.ts';
import type { Call } from '../compile/host.ts';
import { textAt } from '../../../memory/texts.ts';
import { sendBlock } from '../compile/strings.ts';
import { typed, type Typed } from '../compile/values.ts';
import { TYPES } from '../types.ts';
import type { PointColumns } from './point-columns.ts';
import type { Stored } from './stored.ts';

/** Bits of a point's state in a group. A new group is made only if some point was ever added. */
const [MEMBER, ADDED] = [1, 2];

const IS_LISTED = defineLaneFunction({
  name: 'ax listed',
  parameters: ['i32', 'i32'],
  results: ['bool'],
  run(args, results, heap) {
    const name = textAt(heap, args[1]);
    results[0] = Number(
      textAt(heap, args[0])
        .split('\n')
        .findLast((line) => line.slice(1) === name)?.[0] === '+',
    );
  },
});

export class PointGroups {
  private readonly kernel: KernelBuilder;
  private readonly known = new Map<string, { states: Int32Array; stored: Stored }>();
  private readonly list: Cell;
  private listBlock?: Value;
  private readonly listed = new Map<string, Map<number, boolean>>();

  constructor(
    private readonly columns: PointColumns,
    points: Points,
    named: readonly string[],
  ) {
    this.kernel = columns.kernel;
    this.list = this.kernel.cell(this.kernel.int(0));
    for (const name of new Set([...points.groups.keys(), ...named.filter(Boolean)])) {
      const { arrays, stored } = columns.add(TYPES.int32);
      if (points.groups.has(name)) (arrays[0] as Int32Array).set(membersOf(points, points.groups.get(name)!));
      this.known.set(name, { states: arrays[0] as Int32Array, stored });
    }
  }

  has(name: Typed, call: Call): Value {
    const result = this.kernel.cell(this.kernel.bool(false));
    this.dispatch(
      name,
      call,
      (cell) => result.set(cell.get().and(MEMBER).notEqual(0)),
      () => result.set(this.kernel.call(IS_LISTED, [this.list.get(), name.parts[0]])[0]),
    );
    return result.get();
  }

  set(name: Typed, isMember: boolean, call: Call): void {
    const { strings, span } = call;
    const append = (text: Typed): void =>
      this.list.set(strings.joinInto(this.listBlock!, typed('string', [this.list.get()]), text, span));
    this.dispatch(
      name,
      call,
      (cell) => cell.set(isMember ? MEMBER | ADDED : cell.get().and(ADDED)),
      () => {
        this.listBlock ??= this.kernel.atStart(() => strings.reserve());
        append(strings.constant(isMember ? '\n+' : '\n-'));
        append(name);
      },
    );
  }

  /** Call it after the script. */
  finish(): void {
    if (!this.listBlock) return;
    const send = this.columns.launcher.sender((_, bytes, point) => {
      for (const line of new TextDecoder().decode(bytes).split('\n').slice(1)) {
        const [name, isMember] = [line.slice(1), line[0] === '+'];
        if (isMember && !this.listed.has(name)) this.listed.set(name, new Map());
        if (this.listed.size > LIMITS.groups)
          throw new SpindriftError(`The script makes more than ${LIMITS.groups} groups.`);
        this.listed.get(name)?.set(point, isMember);
      }
    });
    this.kernel.when(this.list.get().notEqual(0), () => sendBlock(this.list.get(), send));
  }

  /** New groups come in the order of their names. */
  applyTo(points: Points): Points {
    const changes = new Map(
      [...this.listed].map(([name, members]) => [name, (point: number) => members.get(point) === true]),
    );
    for (const [name, { states, stored }] of this.known) {
      if (stored.isAssigned && (points.groups.has(name) || states.some(Boolean)))
        changes.set(name, (point) => (states[point] & MEMBER) !== 0);
    }
    return [...changes.keys()].sort().reduce((result, name) => {
      if (!points.groups.has(name) && !/^[\w|:]+$/.test(name))
        throw new SpindriftError(`"${name}" cannot name a group. Use only A to Z, digits, _, | and :.`);
      return withGroup(result, name, changes.get(name)!);
    }, points);
  }

  /** The empty name is no group. */
  private dispatch(name: Typed, { strings }: Call, onKnown: (cell: Cell) => void, onOther: () => void): void {
    const { kernel } = this;
    const known = name.text === undefined ? undefined : this.known.get(name.text);
    if (known) return onKnown(known.stored.cells[0]);
    kernel.block((done) => {
      kernel.when(strings.isSame(name, ''), done);
      for (const [other, { stored }] of this.known) {
        kernel.when(strings.isSame(name, other), () => {
          onKnown(stored.cells[0]);
          done();
        });
      }
      onOther();
    });
  }
}
