import './Viewport.css';

import { MonitorX } from 'lucide-react';
import { useEffect, useRef, useState, type PointerEvent, type ReactNode } from 'react';

import { describeProblem, problemsOf } from '../../../engine/problem.ts';
import type { Viewer } from '../../viewer/index.ts';
import { offerObject, usePicking } from '../store/picking.ts';
import { NOTHING, reveal, select } from '../store/session.ts';
import { connectViewer } from './connect.ts';
import { Gizmos } from './gizmo/Gizmos.tsx';
import { Orientation } from './Orientation.tsx';
import { Readouts } from './Readouts.tsx';
import { useViewport } from './state.ts';
import { ViewportToolbar } from './ViewportToolbar.tsx';

/** A press that travels farther than this turns the view, and selects nothing. */
const CLICK_PIXELS = 4;

function selectAt(viewer: Viewer, { clientX, clientY }: PointerEvent): void {
  const { left, top } = viewer.canvas.getBoundingClientRect();
  const subject = viewer.pick(clientX - left, clientY - top);
  if (offerObject(subject?.kind === 'object' ? subject.id : undefined)) return;
  if (subject?.kind === 'node') reveal({ set: subject.set, node: subject.id });
  else select(subject ?? NOTHING);
}

export function ViewportPanel(): ReactNode {
  const container = useRef<HTMLDivElement>(null);
  const press = useRef<{ x: number; y: number }>(undefined);
  const viewer = useViewport((state) => state.viewer);
  const picking = usePicking((state) => state.request?.label);
  const [failure, setFailure] = useState<string>();

  useEffect(() => {
    try {
      return connectViewer(container.current!);
    } catch (error) {
      setFailure(problemsOf(error).map(describeProblem).join(' '));
    }
  }, []);

  if (failure) {
    return (
      <div className="empty-state" role="alert">
        <MonitorX />
        {failure}
      </div>
    );
  }
  return (
    <div className="viewport" data-picking={picking}>
      <div
        ref={container}
        className="viewport-picture"
        role="img"
        aria-label="3D view"
        tabIndex={0}
        data-panel-focus
        onPointerDown={(event) => {
          press.current = event.button === 0 ? { x: event.clientX, y: event.clientY } : undefined;
        }}
        onPointerMove={({ clientX, clientY }) => {
          const from = press.current;
          if (from && Math.hypot(clientX - from.x, clientY - from.y) > CLICK_PIXELS)
            press.current = undefined;
        }}
        onPointerUp={(event) => {
          if (press.current && viewer) selectAt(viewer, event);
          press.current = undefined;
        }}
      />
      {viewer && (
        <div className="viewport-furniture">
          {picking === undefined ? (
            <Gizmos viewer={viewer} />
          ) : (
            <p
              className="viewport-prompt"
              role="status"
            >{`Click an object for ${picking}, here or in the Scene panel. Esc cancels.`}</p>
          )}
          <ViewportToolbar viewer={viewer} />
          <Orientation viewer={viewer} />
          <Readouts viewer={viewer} />
        </div>
      )}
    </div>
  );
}
