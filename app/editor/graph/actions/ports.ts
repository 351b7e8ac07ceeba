// Choosing ports and wires from lists, which is also how they are reached by keyboard.
import { wireTypeOf } from '../../../../engine/graph/declare/ports.ts';
import type { Point, Wire } from '../../../../engine/graph/document/types.ts';
import { wireColor } from '../../theme/colors.ts';
import { outputKey, showPorts } from '../edits/nodes.ts';
import { nodeOf } from '../edits/sheet.ts';
import { connect, wireChecker } from '../edits/wires.ts';
import { declaredPorts, describeWire, type CardPort } from '../model/cards.ts';
import { FIRST_PORT, opposite, type Side } from '../model/geometry.ts';
import { useCanvas, type Choice } from '../state.ts';
import { openSearch, searchNodesForWire } from './adding.ts';
import { middleOf } from './items.ts';
import { editSheet, openScene, openSheet, reshapeSheet } from './open.ts';
import { selectKeys } from './selection.ts';

const SIDES = ['inputs', 'outputs'] as const;
const HEADINGS = { inputs: 'Inputs', outputs: 'Outputs' };

function besideCard(id: string, side: Side = 'outputs'): Point {
  const [x, y, width] = openScene().bounds.get(id)!;
  return side === 'outputs' ? [x + width + 64, y + FIRST_PORT] : [x - 64, y + FIRST_PORT];
}

function lookOf({ label, help, type }: CardPort): Omit<Choice, 'run'> {
  return { label, help, detail: type ?? 'fixed', color: wireColor(type) };
}

/** The ports on a card, and then those that it hides. */
export function allPorts(id: string, side: Side): CardPort[] {
  const shown = openScene().cards.get(id)![side];
  const sheet = openSheet();
  const node = sheet.network.nodes.find((other) => other.id === id);
  const hidden = declaredPorts(node && sheet.declarations().of(node), side);
  return [...shown, ...hidden.filter(({ name }) => !shown.some((port) => port.name === name))];
}

export function wireBetween(end: string, side: Side, other: string): Wire {
  return side === 'outputs' ? [end, other] : [other, end];
}

/** Ticks the optional ports that a node shows. */
export function searchPorts(id: string): void {
  const choices = (): Choice[] => {
    const sheet = openSheet();
    const declaration = sheet.declarations().of(sheet.network.nodes.find((node) => node.id === id)!);
    const card = openScene().cards.get(id)!;
    return SIDES.flatMap((side) =>
      declaredPorts(declaration, side).flatMap((port) => {
        const declared = declaration![side][port.name];
        const shown = card[side].find(({ name }) => name === port.name);
        const isAlways = declared.prominent || ('required' in declared && declared.required) || shown?.wired;
        if (isAlways || !wireTypeOf(declared)) return [];
        const key = side === 'inputs' ? port.name : outputKey(port.name);
        const run = (): void =>
          editSheet(shown ? 'Hide port' : 'Show port', (draft) => showPorts(draft, id, [key], !shown));
        return [{ ...lookOf(port), heading: HEADINGS[side], checked: shown !== undefined, run }];
      }),
    );
  };
  openSearch({
    title: 'Show or hide ports',
    empty: 'It has no optional ports.',
    choices,
    at: besideCard(id),
  });
}

function searchTargets(end: string, side: Side): void {
  const at = besideCard(nodeOf(end), side);
  const choices = (): Choice[] => {
    const { cards } = openScene();
    const refusal = wireChecker(openSheet(), end, side);
    const targets = [...cards.values()].flatMap((card) =>
      allPorts(card.id, opposite(side)).flatMap((port) => {
        const other = `${card.id}.${port.name}`;
        if (refusal(other)) return [];
        const run = (): void =>
          reshapeSheet('Wire', (sheet) => connect(sheet, wireBetween(end, side, other)));
        return [{ ...lookOf(port), label: `${card.title} › ${port.label}`, run }];
      }),
    );
    return [...targets, { label: 'A new node…', run: () => searchNodesForWire(end, side, at) }];
  };
  openSearch({ title: 'Wire it to', empty: '', choices, at });
}

/** Asks for one of a node's ports, and then for where its wire should go. */
export function searchWireEnds(id: string): void {
  const isInBox = openSheet().box !== undefined;
  const choices = (): Choice[] =>
    SIDES.toReversed().flatMap((side) =>
      allPorts(id, side)
        .filter(({ type }, index) => type || isInBox || index < openScene().cards.get(id)![side].length)
        .map((port) => ({
          ...lookOf(port),
          heading: HEADINGS[side],
          run: () => searchTargets(`${id}.${port.name}`, side),
        })),
    );
  openSearch({ title: 'Wire which port?', empty: 'It has no ports.', choices, at: besideCard(id) });
}

/** Selects one of a node's wires, and shows its values. */
export function searchWires(id: string): void {
  const choices = (): Choice[] =>
    [...openScene().wires.values()]
      .filter(({ wire }) => wire.some((end) => nodeOf(end) === id))
      .map(({ wire, type }) => ({
        label: describeWire(openScene().cards, wire),
        color: wireColor(type),
        run() {
          selectKeys([], [wire[1]]);
          useCanvas.setState({ probed: { wire: wire[1], at: middleOf(openScene(), wire) } });
        },
      }));
  openSearch({ title: 'Select a wire', empty: 'It has no wires.', choices, at: besideCard(id) });
}
