// Dragging a wire from a port, and cutting wires with a stroke.
import { wireTypeOf } from '../../../../engine/graph/declare/ports.ts';
import type { Point, Wire } from '../../../../engine/graph/document/types.ts';
import { toast } from '../../ui/toasts.ts';
import { nodeOf } from '../edits/sheet.ts';
import {
  carriedType,
  connect,
  disconnect,
  fittingInputs,
  fittingOutputs,
  inputAt,
  reconnect,
  wireChecker,
} from '../edits/wires.ts';
import { linesCross, opposite, type Side } from '../model/geometry.ts';
import { portPoint } from '../model/scene.ts';
import { useCanvas, type WireDrag } from '../state.ts';
import { searchNodesForWire } from './adding.ts';
import { wireLines } from './moving.ts';
import { openScene, openSheet, reshapeSheet } from './open.ts';
import { allPorts, wireBetween } from './ports.ts';

/** What the pointer is over: a node, and maybe one of its ports. */
export interface Hit {
  node: string;
  port?: { name: string; side: Side; at: Point };
}

let refusalOf: (other: string) => string | undefined = () => undefined;

export function startWireDrag(end: string, side: Side, lifted?: Wire): void {
  const sheet = openSheet();
  const port = side === 'inputs' ? inputAt(sheet, end) : undefined;
  const type = side === 'outputs' ? carriedType(sheet, end) : port && wireTypeOf(port);
  refusalOf = wireChecker(sheet, end, side);
  useCanvas.setState({ wireDrag: { end, side, type, lifted }, probed: undefined });
}

/** Where a wire goes when it is dropped on a node, and not on one of its ports. */
function likeliestPort({ side, type }: WireDrag, id: string): Pick<WireDrag, 'target' | 'refusal'> {
  const [sheet, scene, wanted] = [openSheet(), openScene(), opposite(side)];
  const node = sheet.network.nodes.find((other) => other.id === id);
  const declaration = node && sheet.declarations().of(node);
  const card = scene.cards.get(id)!;
  const fitting = wanted === 'inputs' ? fittingInputs : fittingOutputs;
  const names = declaration ? fitting(declaration, type) : card[wanted].map(({ name }) => name).reverse();
  const ends = names.map((name) => `${id}.${name}`);
  const accepted = ends.filter((end) => !refusalOf(end));
  const end = accepted.find((other) => wanted === 'outputs' || !scene.wires.has(other)) ?? accepted[0];
  if (end !== undefined) {
    const isShown = card[wanted].some(({ name }) => `${id}.${name}` === end);
    return { target: { end, at: isShown ? portPoint(scene, end, wanted) : undefined } };
  }
  const what = `${wanted === 'inputs' ? 'input that takes' : 'output that gives'} ${type ? `type ${type}` : 'a wire'}`;
  return { refusal: ends.length > 0 ? refusalOf(ends[0]) : `"${card.title}" has no ${what}.` };
}

function outcomeAt(drag: WireDrag, { node, port }: Hit): Pick<WireDrag, 'target' | 'refusal'> {
  if (node === nodeOf(drag.end) && (!port || port.side === drag.side)) return {};
  if (!port || port.side === drag.side) return likeliestPort(drag, node);
  const end = `${node}.${port.name}`;
  const refusal = refusalOf(end);
  return refusal ? { refusal } : { target: { end, at: port.at } };
}

export function moveWireDrag(hit: Hit | undefined): void {
  const drag = useCanvas.getState().wireDrag;
  if (!drag) return;
  let over = hit && drag.over?.node === hit.node ? drag.over : undefined;
  if (hit && !over) {
    const wanted = opposite(drag.side);
    const hidden = allPorts(hit.node, wanted).slice(openScene().cards.get(hit.node)![wanted].length);
    over = { node: hit.node, more: hidden.filter(({ name }) => !refusalOf(`${hit.node}.${name}`)) };
  }
  const outcome = hit && outcomeAt(drag, hit);
  useCanvas.setState({ wireDrag: { ...drag, over, target: outcome?.target, refusal: outcome?.refusal } });
}

/** `at` is left out if the wire was let go outside the canvas. */
export function endWireDrag(at: Point | undefined): void {
  const drag = useCanvas.getState().wireDrag;
  useCanvas.setState({ wireDrag: undefined });
  if (!drag) return;
  const { end, side, lifted, over, target, refusal } = drag;
  if (refusal) toast({ title: 'That wire cannot be made', detail: refusal, tone: 'warning' });
  else if (target) {
    const wire = wireBetween(end, side, target.end);
    if (lifted && lifted[1] !== wire[1])
      reshapeSheet('Move wire', (sheet) => reconnect(sheet, lifted, wire[1]));
    else if (openScene().wires.get(wire[1])?.wire[0] !== wire[0])
      reshapeSheet('Wire', (sheet) => connect(sheet, wire));
  } else if (lifted) reshapeSheet('Remove wire', (sheet) => disconnect(sheet, [lifted[1]]));
  else if (at && !over) searchNodesForWire(end, side, at);
}

export function cutWires(stroke: readonly Point[]): void {
  const crossed = [...wireLines(openScene())]
    .filter(([, line]) => linesCross(stroke, line))
    .map(([to]) => to);
  if (crossed.length > 0) reshapeSheet('Cut wires', (sheet) => disconnect(sheet, crossed));
}
