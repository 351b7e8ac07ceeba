import './timeline.css';

import type { PointerEvent, ReactNode } from 'react';

import { useDocument } from '../store/document.ts';
import { useEngine } from '../store/engine.ts';
import { seek, setPlaying, usePlayback } from '../store/playback.ts';
import { drag } from '../ui/drag.ts';
import { ticksIn, type Range } from '../ui/scale.ts';
import { useSize } from '../ui/useSize.ts';
import { frameAtX, percentOf, stretchOf, turnWheel, useView } from './view.ts';

const PIXELS_PER_LABEL = 56;

function CacheBar({ view }: { view: Range }): ReactNode {
  const cached = useEngine((state) => state.status?.cached) ?? [];
  const label = `Cached frames: ${cached.map(([first, last]) => `${first} to ${last}`).join(', ') || 'none'}`;
  return (
    <div className="cache-bar" role="img" aria-label={label}>
      {cached.map(([first, last], index) => (
        <span key={index} style={stretchOf([first - 0.5, last + 0.5], view)} />
      ))}
    </div>
  );
}

/** The line across the whole panel, with its handle in the ruler. */
export function Playhead(): ReactNode {
  const view = useView();
  const [first, last] = useDocument(({ graph }) => graph.settings.frames);
  const frame = usePlayback((state) => state.frame);
  return (
    <div className="playhead-area">
      <div className="playhead" style={{ translate: percentOf(frame, view) }}>
        <span
          role="slider"
          aria-label="Playhead"
          aria-valuenow={frame}
          aria-valuemin={first}
          aria-valuemax={last}
          tabIndex={0}
        >
          {frame}
        </span>
      </div>
    </div>
  );
}

export function Ruler(): ReactNode {
  const view = useView();
  const frames = useDocument(({ graph }) => graph.settings.frames);
  const [ref, { width }] = useSize();
  const scrub = (press: PointerEvent): void => {
    if (press.button !== 0) return;
    const { currentTarget } = press;
    setPlaying(false);
    seek(frameAtX(press.clientX, currentTarget, view));
    drag(press, {
      threshold: 1,
      move: (_dx, _dy, { clientX }) => seek(frameAtX(clientX, currentTarget, view)),
    });
  };
  return (
    <div ref={ref} className="ruler" onPointerDown={scrub} onWheel={(event) => turnWheel(event, view)}>
      <span className="ruler-range" style={stretchOf(frames, view)} />
      {ticksIn(view, width / PIXELS_PER_LABEL, 1).map((frame) => (
        <span key={frame} className="ruler-tick" aria-hidden style={{ left: percentOf(frame, view) }}>
          {frame}
        </span>
      ))}
      <CacheBar view={view} />
    </div>
  );
}
