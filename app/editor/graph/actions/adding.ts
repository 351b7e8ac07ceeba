// The search that adds nodes: anywhere, at the loose end of a wire, or into a wire.
import { labelOf, wireTypeOf, wordsOf } from '../../../../engine/graph/declare/ports.ts';
import type { NodeDeclaration } from '../../../../engine/graph/declare/registry.ts';
import { BLACK_BOX, REROUTE, type Point, type Wire } from '../../../../engine/graph/document/types.ts';
import { attempt } from '../../commands/registry.ts';
import { showPanel } from '../../shell/docking.ts';
import { categoryColor } from '../../theme/colors.ts';
import { addNode, boxesWithin, type NodeKind } from '../edits/nodes.ts';
import { isTerminal, nodeOf } from '../edits/sheet.ts';
import {
  carriedType,
  connect,
  fittingInputs,
  fittingOutputs,
  inputAt,
  isCommonInput,
} from '../edits/wires.ts';
import { CARD_WIDTH, FIRST_PORT, type Side } from '../model/geometry.ts';
import { useCanvas, type Choice, type Search } from '../state.ts';
import { importBox } from './boxes.ts';
import { insertAndMakeRoom, middleOf, newFrame, newNote, placeForNew } from './items.ts';
import { openScene, openSheet, reshapeSheet } from './open.ts';
import { selectAndShow, selectedWires } from './selection.ts';

interface Offer {
  kind: NodeKind;
  declaration: NodeDeclaration;
  look: Omit<Choice, 'run'>;
}

export function openSearch(search: Search): void {
  showPanel('graph');
  useCanvas.setState({ search, probed: undefined });
}

/** Every node type, and each of the graph's black boxes that can go on the open sheet. */
function offers(): Offer[] {
  const sheet = openSheet();
  const declarations = sheet.declarations();
  const kinds = [
    ...[...sheet.registry.nodes.keys()].map((type) => ({ kind: { type }, label: wordsOf(type) })),
    ...(sheet.graph.blackBoxes ?? [])
      .map(({ id, label }) => ({ kind: { type: BLACK_BOX, box: id }, label: label ?? wordsOf(id) }))
      .filter(({ kind }) => !sheet.box || !boxesWithin(sheet.graph, [kind]).includes(sheet.box.id)),
    { kind: { type: REROUTE }, label: 'Reroute dot' },
  ];
  return kinds.flatMap(({ kind, label }) => {
    const declaration = declarations.of(kind);
    if (!declaration) return [];
    const { help, category, keywords = [] } = declaration;
    const look = { label, help, heading: category, color: categoryColor(category) };
    return [{ kind, declaration, look: { ...look, keywords: [kind.type, ...keywords] } }];
  });
}

export function addNodeAt(kind: NodeKind, at: Point): void {
  selectAndShow([reshapeSheet('Add node', (sheet) => addNode(sheet, kind, at))]);
}

export function searchNodes(at?: Point): void {
  const wires = at ? [] : selectedWires();
  if (wires.length === 1) return searchNodesForInsertion(openScene().wires.get(wires[0])!.wire);
  const place = at ?? placeForNew();
  const layout = { heading: 'Layout', color: categoryColor('Layout') };
  const choices = (): Choice[] => [
    ...offers().map(({ kind, look }) => ({ ...look, run: () => addNodeAt(kind, place) })),
    {
      ...layout,
      label: 'Note',
      help: 'Text that explains the graph.',
      keywords: ['comment'],
      run: () => newNote(place),
    },
    {
      ...layout,
      label: 'Frame',
      help: 'A labelled area that moves its nodes with it.',
      keywords: ['backdrop'],
      run: () => newFrame(place),
    },
    {
      label: 'Black box from a file…',
      help: 'Adds a black box that was saved from another graph.',
      heading: 'Black boxes',
      color: categoryColor('Black boxes'),
      run: () => void attempt('Add black box', () => importBox(place)),
    },
  ];
  openSearch({ title: 'Add a node', empty: 'There are no nodes.', choices, at: place });
}

/** A new node's ports that could take the other end of a wire from `end`, the likeliest first. */
function portsFor(end: string, side: Side): (declaration: NodeDeclaration) => string[] {
  const sheet = openSheet();
  const port = side === 'inputs' ? inputAt(sheet, end) : undefined;
  const carried = side === 'outputs' ? carriedType(sheet, end) : undefined;
  return (declaration) => {
    if (declaration.type === REROUTE && isTerminal(nodeOf(end))) return [];
    if (side === 'inputs')
      return port && !wireTypeOf(port) ? [] : fittingOutputs(declaration, port && wireTypeOf(port));
    return fittingInputs(declaration, carried);
  };
}

/** Offers only the nodes that fit a wire's loose end, and wires the chosen one to it. */
export function searchNodesForWire(end: string, side: Side, at: Point): void {
  const fitting = portsFor(end, side);
  const isCondition = side === 'outputs' && carriedType(openSheet(), end) === 'bool';
  const add = (kind: NodeKind, port: string): void => {
    const corner: Point = [side === 'inputs' ? at[0] - CARD_WIDTH : at[0], at[1] - FIRST_PORT];
    const id = reshapeSheet('Add node', (sheet) => {
      const id = addNode(sheet, kind, kind.type === REROUTE ? at : corner);
      connect(sheet, side === 'inputs' ? [`${id}.${port}`, end] : [end, `${id}.${port}`]);
      const source = sheet.network.nodes.find((node) => node.id === nodeOf(end));
      // By default warmth glows too, and plain smoke would look like fire.
      if (kind.type === 'FieldDisplay' && source?.type === 'SmokeSolver')
        sheet.network.nodes.at(-1)!.params = { emissionGrid: 'flame' };
      return id;
    });
    selectAndShow([id]);
  };
  const choices = (): Choice[] =>
    offers().flatMap(({ kind, declaration, look }) =>
      fitting(declaration).map((name, index) => {
        const detail = labelOf(name, declaration[side === 'inputs' ? 'outputs' : 'inputs'][name]);
        const obscure = index > 0 || (side === 'outputs' && isCommonInput(name) && !isCondition);
        return { ...look, detail, obscure, run: () => add(kind, name) };
      }),
    );
  openSearch({ title: 'Add a node that fits', empty: 'No node fits this port.', choices, at });
}

export function searchNodesForInsertion(wire: Wire): void {
  const at = middleOf(openScene(), wire);
  const [takes, gives] = [portsFor(wire[0], 'outputs'), portsFor(wire[1], 'inputs')];
  const insert = (kind: NodeKind): void => {
    const corner: Point = [at[0] - CARD_WIDTH / 2, at[1] - FIRST_PORT];
    const id = reshapeSheet('Insert node', (sheet, scene) => {
      const id = addNode(sheet, kind, corner);
      insertAndMakeRoom(sheet, scene, id, wire, [...corner, CARD_WIDTH, 96]);
      return id;
    });
    selectAndShow([id]);
  };
  const choices = (): Choice[] =>
    offers()
      .filter(({ declaration }) => takes(declaration).some((name) => !isCommonInput(name)))
      .filter(({ declaration, kind }) => kind.type !== REROUTE && gives(declaration).length > 0)
      .map(({ kind, look }) => ({ ...look, run: () => insert(kind) }));
  openSearch({ title: 'Insert a node into the wire', empty: 'No node fits this wire.', choices, at });
}
