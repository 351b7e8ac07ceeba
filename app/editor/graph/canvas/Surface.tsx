// The element around the canvas: its one focus stop, and the gestures that React Flow does not have.
import { useReactFlowStoreApi, useViewportStore } from '@xyflow/react';
import {
  useRef,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type PointerEvent,
  type ReactNode,
} from 'react';

import { canConvert, WIRE_TYPES, type WireType } from '../../../../engine/graph/declare/ports.ts';
import type { Point } from '../../../../engine/graph/document/types.ts';
import { keysOfEvent } from '../../commands/keys.ts';
import { attempt } from '../../commands/registry.ts';
import { drag } from '../../ui/drag.ts';
import { ContextMenu } from '../../ui/Menu.tsx';
import { pasteText } from '../actions/clipboard.ts';
import { cancelMove } from '../actions/moving.ts';
import { cutWires } from '../actions/wiring.ts';
import { GEOMETRY_STYLE, type Side } from '../model/geometry.ts';
import { canvasView, useCanvas } from '../state.ts';
import { notePress } from './flowEvents.ts';
import { canvasMenu } from './menu.ts';
import { notePointer, useView } from './useView.ts';
import { followWire } from './wireEvents.ts';

const LEGIBLE_ZOOM = 0.3;

const INSTRUCTIONS =
  'Tab adds a node. The square brackets select one, W wires it and Delete removes it. ' +
  'Shift+Tab leaves the canvas, and the Graph menu lists every command.';

/** Dims the ports that a dragged wire does not fit. It is done in CSS, so that no card is drawn again. */
function dimming(side: Side | undefined, held: WireType | undefined): Record<string, number> {
  if (!side || !held) return {};
  const fits = (type: WireType): boolean =>
    side === 'outputs' ? canConvert(held, type) : canConvert(type, held);
  const wanted = side === 'outputs' ? 'inputs' : 'outputs';
  return Object.fromEntries(
    WIRE_TYPES.filter((type) => !fits(type)).map((type) => [`--fits-${wanted}-${type}`, 0.35]),
  );
}

const isField = (target: EventTarget): boolean => (target as Element).closest('.name-field') !== null;

export function Surface({ children }: { children: ReactNode }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  const clickedPort = useRef<string>(undefined);
  useView(element);
  const { optionsStore } = useReactFlowStoreApi();
  const [stroke, setStroke] = useState<Point[]>();
  const isFar = useViewportStore(({ transform }) => transform[2] < LEGIBLE_ZOOM);
  const heldSide = useCanvas((state) => state.wireDrag?.side);
  const heldType = useCanvas((state) => state.wireDrag?.type);

  const startCut = (press: PointerEvent): void => {
    const points: Point[] = [[press.clientX, press.clientY]];
    const { x, y } = element.current!.getBoundingClientRect();
    press.stopPropagation();
    press.preventDefault();
    drag(press, {
      move(_dx, _dy, { clientX, clientY }) {
        points.push([clientX, clientY]);
        setStroke(points.map((point) => [point[0] - x, point[1] - y]));
      },
      drop: () => cutWires(points.map(canvasView()!.toSheet)),
      finish: () => setStroke(undefined),
    });
  };

  const onPointerDownCapture = (press: PointerEvent): void => {
    const target = press.target as HTMLElement;
    if (isField(target) || !element.current!.contains(target)) return;
    element.current!.focus({ preventScroll: true });
    clickedPort.current = target.closest<HTMLElement>('[data-port]')?.dataset.port;
    notePress(press);
    if ((press.ctrlKey || press.metaKey) && target.matches('.react-flow__pane')) startCut(press);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { wireDrag, moving } = useCanvas.getState();
    // Left to the browser, this brings a paste event, which reads the clipboard without asking leave.
    if (keysOfEvent(event) === 'Mod+V') event.stopPropagation();
    if (!wireDrag && !moving) return;
    // No command may change the sheet under a drag.
    event.preventDefault();
    if (event.key !== 'Escape') return;
    useCanvas.setState({ wireDrag: undefined });
    optionsStore.getState().cancelConnection();
    cancelMove();
  };

  return (
    <ContextMenu entries={() => canvasMenu(clickedPort.current)}>
      <div
        ref={element}
        className="graph-canvas"
        style={{ ...GEOMETRY_STYLE, ...dimming(heldSide, heldType) } as CSSProperties}
        role="application"
        aria-label="Node graph"
        aria-description={INSTRUCTIONS}
        tabIndex={0}
        data-panel-focus
        data-far={isFar || undefined}
        onPointerDownCapture={onPointerDownCapture}
        onPointerMove={({ clientX, clientY }) => {
          notePointer([clientX, clientY]);
          if (useCanvas.getState().wireDrag) followWire([clientX, clientY]);
        }}
        onPointerLeave={() => notePointer(undefined)}
        onKeyDown={onKeyDown}
        onPaste={({ target, clipboardData }) => {
          if (!isField(target)) void attempt('Paste', () => pasteText(clipboardData.getData('text/plain')));
        }}
      >
        {children}
        {stroke && (
          <svg className="graph-stroke" aria-hidden>
            <polyline points={stroke.join(' ')} />
          </svg>
        )}
      </div>
    </ContextMenu>
  );
}
