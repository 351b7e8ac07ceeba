import './timeline.css';

import { useState, type ReactNode } from 'react';

import { writeSlot } from '../edits/params.ts';
import { CurvePlot } from '../keys/CurvePlot.tsx';
import type { KeyEditor } from '../keys/editing.ts';
import { KeyFields } from '../keys/KeyFields.tsx';
import { edit } from '../store/document.ts';
import { Playhead, Ruler } from './Ruler.tsx';
import { useKeySelection } from './selection.ts';
import { TrackName } from './TrackName.tsx';
import { useTracks } from './tracks.ts';
import { turnWheel, useView } from './view.ts';

export function CurvesPanel(): ReactNode {
  const tracks = useTracks();
  const view = useView();
  const chosen = useKeySelection((state) => state.curve);
  const [selected, onSelect] = useState(0);
  const track = tracks.find(({ id }) => id === chosen) ?? tracks.at(0);
  if (!track) {
    return (
      <p className="empty-state">
        Set a key with the ◇ beside a value in the inspector, and its curve appears here.
      </p>
    );
  }
  const { label, port, keys, slot } = track;
  const editor: KeyEditor = {
    label,
    port,
    keys,
    spacing: 1,
    selected: Math.min(selected, keys.length - 1),
    onSelect,
    onChange: (changed) =>
      edit(`Edit the curve of ${label}`, (graph) => writeSlot(graph, slot, { keys: changed })),
  };
  return (
    <>
      <div className="toolbar curves-toolbar">
        <span className="muted">Key</span>
        <KeyFields editor={editor} />
        <span className="truncate curves-hint">Double-click to add a key. Shift keeps a drag straight.</span>
      </div>
      <div className="time-area curves">
        <Ruler />
        <div className="curves-body">
          <div className="curves-list">
            {tracks.map((other) => (
              <TrackName key={other.id} track={other} isCurrent={other === track} />
            ))}
          </div>
          <div className="curves-plot" onWheel={(event) => turnWheel(event, view)}>
            <CurvePlot editor={editor} range={view} />
          </div>
        </div>
        <Playhead />
      </div>
    </>
  );
}
