// What React Flow reports, turned into actions. These never change, so no node is drawn again for them.
import type { ReactFlowProps } from '@xyflow/react';
import type { MouseEvent as ReactMouseEvent } from 'react';

import type { Point } from '../../../../engine/graph/document/types.ts';
import { attempt } from '../../commands/registry.ts';
import { focusPanel } from '../../shell/docking.ts';
import { searchNodes } from '../actions/adding.ts';
import { enterBox } from '../actions/boxes.ts';
import { newReroute, startRenaming } from '../actions/items.ts';
import { drop, moveTo, startMove } from '../actions/moving.ts';
import { selectedKeys, selectedWires, selectKeys } from '../actions/selection.ts';
import { isFrameKey, type ItemKey } from '../model/scene.ts';
import { canvasView, useCanvas } from '../state.ts';
import { fromFlowId, type FlowNode, type WireEdge } from './flow.ts';
import { onConnectEnd, onConnectStart } from './wireEvents.ts';

const PROBE_DELAY_MILLISECONDS = 250;

/** What stays selected whatever a selection box holds. */
let kept: readonly ItemKey[] = [];
let isBoxSelecting = false;
let probeTimer: number | undefined;

/** Called on each press, before React Flow empties the selection to start a box. */
export function notePress(event: ReactMouseEvent): void {
  kept = event.shiftKey ? selectedKeys() : [];
  // React Flow reports no end for a box whose pointer was cancelled.
  isBoxSelecting = false;
  hideProbe();
}

function pointOf({ clientX, clientY }: Pick<MouseEvent, 'clientX' | 'clientY'>): Point {
  return canvasView()!.toSheet([clientX, clientY]);
}

function changed(before: readonly string[], changes: readonly { id: string; selected: boolean }[]): string[] {
  const selection = new Set(before);
  for (const { id, selected } of changes) {
    if (selected) selection.add(fromFlowId(id));
    else selection.delete(fromFlowId(id));
  }
  return [...selection];
}

function hideProbe(): void {
  clearTimeout(probeTimer);
  if (useCanvas.getState().probed) useCanvas.setState({ probed: undefined });
}

export const FLOW_EVENTS: ReactFlowProps<FlowNode, WireEdge> = {
  onNodesChange(changes) {
    const move = changes.getByType('position').at(0);
    if (move?.dragging && move.position) moveTo(fromFlowId(move.id), [move.position.x, move.position.y]);
    // `onNodeDragStop` would miss a drag that ends by a second finger, or by the node being removed.
    else if (move) void attempt('Move', () => drop('Move'));
    const picks = changes.getByType('select');
    if (picks.length === 0) return;
    const keys = changed(selectedKeys(), picks);
    // A box drawn inside a frame touches the frame, and is not meant for it.
    if (isBoxSelecting) selectKeys([...new Set([...kept, ...keys.filter((key) => !isFrameKey(key))])]);
    else selectKeys(keys, selectedWires());
  },
  onEdgesChange(changes) {
    if (!isBoxSelecting) useCanvas.setState({ wires: changed(selectedWires(), changes.getByType('select')) });
  },
  onSelectionStart() {
    isBoxSelecting = true;
    selectKeys(kept);
  },
  onSelectionEnd: () => void (isBoxSelecting = false),

  onNodeDragStart: (_event, _node, nodes) => startMove(nodes.map(({ id }) => fromFlowId(id))),
  onNodeDoubleClick(event, node) {
    const key = fromFlowId(node.id);
    const kind = node.type === 'card' ? node.data.card.kind : undefined;
    const isOnHeader = (event.target as Element).closest('.card-header') !== null;
    if (kind === 'box') enterBox(key);
    else if (!kind || (isOnHeader && kind !== 'terminal')) startRenaming(key);
    else if (node.type === 'card' && node.data.card.hasScript) focusPanel('script');
  },
  onNodeContextMenu(_, { id, selected }) {
    if (!selected) selectKeys([fromFlowId(id)]);
  },
  onPaneContextMenu: (event) => searchNodes(pointOf(event)),

  onConnectStart,
  onConnectEnd,
  onEdgeContextMenu: (_, { data }) => selectKeys([], [data!.to]),
  onEdgeDoubleClick: (event, { data }) =>
    void attempt('Add reroute dot', () => newReroute(data!.to, pointOf(event))),
  onEdgeMouseMove(event, { data }) {
    clearTimeout(probeTimer);
    if (event.buttons !== 0 || useCanvas.getState().probed?.wire === data!.to) return;
    const probed = { wire: data!.to, at: pointOf(event) };
    probeTimer = window.setTimeout(() => useCanvas.setState({ probed }), PROBE_DELAY_MILLISECONDS);
  },
  onEdgeMouseLeave: hideProbe,
};
