import '@xyflow/react/base.css';
import './Canvas.css';

import { Background, MiniMap, ReactFlow, SelectionMode } from '@xyflow/react';
import { useMemo, type ReactNode } from 'react';

import { selectedNodeIds, useSession } from '../../store/session.ts';
import { categoryColor } from '../../theme/colors.ts';
import { useScene } from '../actions/open.ts';
import { useCanvas } from '../state.ts';
import { FrameView, NoteView } from './Annotations.tsx';
import { CardView } from './CardView.tsx';
import { flowEdges, flowNodes, type FlowNode, type WireEdge } from './flow.ts';
import { FLOW_EVENTS } from './flowEvents.ts';
import { MAX_ZOOM, MIN_ZOOM } from './useView.ts';
import { LooseWire, WireView } from './WireView.tsx';

const NODE_TYPES = { card: CardView, note: NoteView, frame: FrameView };
const EDGE_TYPES = { wire: WireView };
const MIDDLE_AND_RIGHT = [1, 2];
const MULTI_SELECTION_KEYS = ['Shift', 'Control', 'Meta'];
const MINIMAP_SIZE = { width: 168, height: 96 };

function minimapColor(node: FlowNode): string {
  return node.type === 'card' ? categoryColor(node.data.card.category ?? '') : 'var(--surface-hover)';
}

/** React Flow's own keys are off: they are commands, as they are everywhere in the editor. */
export function Canvas(): ReactNode {
  const scene = useScene();
  const nodeIds = useSession(selectedNodeIds);
  const extras = useCanvas((state) => state.extras);
  const wires = useCanvas((state) => state.wires);
  const moving = useCanvas((state) => state.moving);
  const hasMinimap = useCanvas((state) => state.minimap);
  const nodes = useMemo(
    () => flowNodes(scene, new Set([...nodeIds, ...extras]), moving),
    [scene, nodeIds, extras, moving],
  );
  const edges = useMemo(() => flowEdges(scene, wires, moving), [scene, wires, moving]);

  return (
    <ReactFlow<FlowNode, WireEdge>
      {...FLOW_EVENTS}
      nodes={nodes}
      edges={edges}
      nodeTypes={NODE_TYPES}
      edgeTypes={EDGE_TYPES}
      connectionLineComponent={LooseWire}
      connectionRadius={0}
      connectOnClick={false}
      forceColorMode="dark"
      minZoom={MIN_ZOOM}
      maxZoom={MAX_ZOOM}
      panOnDrag={MIDDLE_AND_RIGHT}
      panActivationKeyCode="Alt"
      zoomOnDoubleClick={false}
      selectionOnDrag
      selectionMode={SelectionMode.Partial}
      selectionKeyCode={null}
      multiSelectionKeyCode={MULTI_SELECTION_KEYS}
      deleteKeyCode={null}
      disableKeyboardA11y
      nodesFocusable={false}
      edgesFocusable={false}
      elevateNodesOnSelect={false}
      elevateEdgesOnSelect={false}
      nodeDragThreshold={2}
      attributionPosition="bottom-left"
    >
      <Background gap={24} size={1.5} />
      {hasMinimap && (
        <MiniMap pannable zoomable ariaLabel="Minimap" style={MINIMAP_SIZE} nodeColor={minimapColor} />
      )}
    </ReactFlow>
  );
}
