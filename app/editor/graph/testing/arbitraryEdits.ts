// Random edits of a graph's sets and black boxes, for property tests.
import { arbitraryEdit } from '../../edits/testing/picking.ts';
import { collapse, expand, removeExposed, renameBox, renameExposed } from '../edits/boxes.ts';
import { duplicate } from '../edits/contents.ts';
import { extractFragment, pasteFragment } from '../edits/fragment.ts';
import { addFrame, addNote, placeNode } from '../edits/layout.ts';
import * as nodes from '../edits/nodes.ts';
import { shiftInOrder } from '../edits/order.ts';
import { allSheets, BOX_INPUTS, BOX_OUTPUTS, NEW_PORT } from '../edits/sheet.ts';
import { connect, disconnect, insertOnWire, wireRefusal } from '../edits/wires.ts';

const NAMES = ['spark', 'constructor', '<b>"é"</b>', 'box', ''];
const ids = (members = []) => members.map(({ id }) => id);
const aNode = (sheet, pick) => pick(ids(sheet.network.nodes));

function someItems(sheet, pick) {
  const some = (members) => ids(members).filter(() => pick([true, false]));
  return {
    nodes: some(sheet.network.nodes),
    notes: some(sheet.network.notes),
    frames: some(sheet.layout()?.frames),
  };
}

function ends(sheet, side) {
  const declarations = sheet.declarations();
  const real = sheet.network.nodes.flatMap((node) =>
    Object.keys(declarations.of(node)?.[side] ?? {}).map((port) => `${node.id}.${port}`),
  );
  return sheet.box ? [...real, `${side === 'inputs' ? BOX_OUTPUTS : BOX_INPUTS}.${NEW_PORT}`] : real;
}

function wire(sheet, pick) {
  const from = pick(ends(sheet, 'outputs'));
  connect(sheet, [from, pick(ends(sheet, 'inputs').filter((to) => !wireRefusal(sheet, [from, to])))]);
}

const EDITS = {
  add: (sheet, pick) => nodes.addNode(sheet, { type: pick([...sheet.registry.nodes.keys()]) }, [0, 0]),
  instance: (sheet, pick) =>
    nodes.addNode(sheet, { type: 'BlackBox', box: pick(ids(sheet.graph.blackBoxes)) }, [0, 0]),
  wire,
  rewire: wire,
  cut: (sheet, pick) => disconnect(sheet, [pick(sheet.wires())[1]]),
  insert: (sheet, pick) => insertOnWire(sheet, aNode(sheet, pick), pick(sheet.wires())),
  reroute: (sheet, pick) => nodes.addReroute(sheet, pick(sheet.wires()), [5, 5]),
  remove: (sheet, pick) => nodes.removeItems(sheet, { nodes: [aNode(sheet, pick)] }),
  move: (sheet, pick) => placeNode(sheet, aNode(sheet, pick), [pick([-40, 300]), 7.5]),
  rename: (sheet, pick) => nodes.renameNode(sheet, aNode(sheet, pick), pick(NAMES)),
  bypass: (sheet, pick) => nodes.toggleBypass(sheet, someItems(sheet, pick).nodes),
  reorder: (sheet, pick) => shiftInOrder(sheet, aNode(sheet, pick), pick([-1, 1])),
  showPort: (sheet, pick) => nodes.showPorts(sheet, aNode(sheet, pick), ['on'], pick([true, false])),
  note: (sheet, pick) => addNote(sheet, pick(NAMES), [0, 0]),
  frame: (sheet, pick) => addFrame(sheet, { label: pick(NAMES), bounds: [0, 0, 200, 100] }),
  duplicate: (sheet, pick) => duplicate(sheet, someItems(sheet, pick), [0, 50]),
  paste(sheet, pick) {
    const source = pick(allSheets(sheet.graph, sheet.registry));
    pasteFragment(sheet, extractFragment(source, someItems(source, pick)), [0, 0]);
  },
  collapse: (sheet, pick) => collapse(sheet, someItems(sheet, pick)),
  expand: (sheet, pick) => expand(sheet, pick(ids(sheet.network.nodes.filter((node) => node.box)))),
  renameBox: (sheet, pick) => renameBox(sheet, pick(ids(sheet.graph.blackBoxes)), pick(NAMES)),
  renamePort(sheet, pick) {
    const side = pick(['inputs', 'outputs']);
    renameExposed(sheet, side, pick(ids(sheet.box?.[side])), pick(NAMES));
  },
  removePort(sheet, pick) {
    const side = pick(['inputs', 'outputs']);
    removeExposed(sheet, side, pick(ids(sheet.box?.[side])));
  },
};

export function arbitraryCanvasEdit(registry) {
  return arbitraryEdit(Object.keys(EDITS), (label, graph, pick) => {
    nodes.ensureSet(graph);
    EDITS[label](pick(allSheets(graph, registry)), pick);
  });
}
