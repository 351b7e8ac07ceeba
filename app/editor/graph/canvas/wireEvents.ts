// From the pointer to a dragged wire. React Flow starts and draws the drag; where it lands is found here,
// since a wire may be dropped on a port's whole row, on a hidden port or on a node's body.
import type { OnConnectEnd, OnConnectStart } from '@xyflow/react';
import type { MouseEvent as ReactMouseEvent } from 'react';

import type { Point, Wire } from '../../../../engine/graph/document/types.ts';
import { attempt } from '../../commands/registry.ts';
import { openScene } from '../actions/open.ts';
import { endWireDrag, moveWireDrag, startWireDrag, type Hit } from '../actions/wiring.ts';
import { nodeOf, portOf } from '../edits/sheet.ts';
import type { Side } from '../model/geometry.ts';
import { canvasView } from '../state.ts';
import { fromFlowId, toFlowId } from './flow.ts';

let lifted: Wire | undefined;

/** A press on a wired input pulls the wire out, by starting a drag from the wire's other end. */
export function liftWire(press: ReactMouseEvent, to: string): void {
  const wire = openScene().wires.get(to)?.wire;
  if (!wire || press.button !== 0) return;
  const [node, port] = [nodeOf(wire[0]), portOf(wire[0])].map(toFlowId);
  const source = document.querySelector(`.source[data-nodeid="${node}"][data-handleid="${port}"]`);
  const { clientX, clientY } = press;
  lifted = wire;
  window.addEventListener('mouseup', () => (lifted = undefined), { once: true });
  source?.dispatchEvent(new MouseEvent('mousedown', { bubbles: true, clientX, clientY }));
}

export const onConnectStart: OnConnectStart = (_, { nodeId, handleId, handleType }) => {
  const end = `${fromFlowId(nodeId!)}.${fromFlowId(handleId!)}`;
  startWireDrag(end, handleType === 'source' ? 'outputs' : 'inputs', lifted);
};

function hitAt(element: Element | null): Hit | undefined {
  const node = element?.closest<HTMLElement>('[data-card]')?.dataset.card;
  const row = element?.closest<HTMLElement>('[data-port]');
  if (node === undefined || !row) return node === undefined ? undefined : { node };
  const dot = row.querySelector('.port-dot')!.getBoundingClientRect();
  const at = canvasView()!.toSheet([dot.x + dot.width / 2, dot.y + dot.height / 2]);
  return { node, port: { name: row.dataset.port!, side: row.dataset.side as Side, at } };
}

export function followWire(screen: Point): void {
  moveWireDrag(hitAt(document.elementFromPoint(...screen)));
}

export const onConnectEnd: OnConnectEnd = (event) => {
  const { clientX, clientY } = 'changedTouches' in event ? event.changedTouches[0] : event;
  const isOnCanvas = document.elementFromPoint(clientX, clientY)?.closest('.graph-canvas');
  followWire([clientX, clientY]);
  void attempt('Wire', () => endWireDrag(isOnCanvas ? canvasView()?.toSheet([clientX, clientY]) : undefined));
};
