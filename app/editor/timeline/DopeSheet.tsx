import { useState, type MouseEvent, type PointerEvent, type ReactNode } from 'react';

import { toggleKey } from '../edits/keys.ts';
import { edit } from '../store/document.ts';
import { seek } from '../store/playback.ts';
import { drag } from '../ui/drag.ts';
import { commandEntry, ContextMenu } from '../ui/Menu.tsx';
import type { Range } from '../ui/scale.ts';
import { keyCommands } from './commands.ts';
import { moveKeys, pickedKeys, useKeySelection } from './selection.ts';
import { TrackName } from './TrackName.tsx';
import { useTracks, type Track } from './tracks.ts';
import { frameAtX, percentOf, stretchOf, useView } from './view.ts';

/** A box that is being dragged over keys: its frames, and the indices of its tracks. */
interface Box {
  frames: Range;
  rows: Range;
}

const ordered = (a: number, b: number): Range => [Math.min(a, b), Math.max(a, b)];

function pickKey(track: Track, at: number, isAdding: boolean): void {
  const { frames } = useKeySelection.getState();
  const others = frames[track.id]?.filter((frame) => frame !== at) ?? [];
  const isPicked = frames[track.id]?.includes(at);
  if (isAdding)
    useKeySelection.setState({ frames: { ...frames, [track.id]: isPicked ? others : [...others, at] } });
  else if (!isPicked) useKeySelection.setState({ frames: { [track.id]: [at] }, curve: track.id });
}

export function DopeSheet(): ReactNode {
  const tracks = useTracks();
  const view = useView();
  const picked = useKeySelection((state) => state.frames);
  const [box, setBox] = useState<Box>();

  const dragKeys = (press: PointerEvent, track: Track, at: number): void => {
    pickKey(track, at, press.shiftKey);
    if (press.button !== 0) return;
    const framesPerPixel = (view[1] - view[0]) / press.currentTarget.parentElement!.clientWidth;
    const moved = pickedKeys();
    drag(press, { move: (dx) => moveKeys(moved, Math.round(dx * framesPerPixel)) });
  };

  const dragBox = (press: PointerEvent, row: number): void => {
    const lane = press.currentTarget;
    if (press.button !== 0 || press.target !== lane) return;
    const { top, height } = lane.getBoundingClientRect();
    const start = frameAtX(press.clientX, lane, view);
    useKeySelection.setState({ frames: {} });
    drag(press, {
      move(_dx, _dy, { clientX, clientY }) {
        const frames = ordered(start, frameAtX(clientX, lane, view));
        const rows = ordered(row, Math.max(0, row + Math.floor((clientY - top) / height)));
        const inside = tracks
          .slice(rows[0], rows[1] + 1)
          .map(({ id, keys }) => [
            id,
            keys.map(([at]) => at).filter((at) => at >= frames[0] && at <= frames[1]),
          ]);
        setBox({ frames, rows });
        useKeySelection.setState({ frames: Object.fromEntries(inside) });
      },
      finish: () => setBox(undefined),
    });
  };

  const addKey = (event: MouseEvent, { slot, port, keys }: Track): void => {
    const frame = Math.round(frameAtX(event.clientX, event.currentTarget, view));
    if (event.target !== event.currentTarget || keys.some(([at]) => at === frame)) return;
    edit('Add key', (graph) => toggleKey(graph, slot, port, frame));
  };

  if (tracks.length === 0) {
    return (
      <p className="tracks-empty">
        Nothing is animated yet. The ◇ beside a value in the inspector sets a key.
      </p>
    );
  }
  return (
    <ContextMenu entries={() => keyCommands.map(({ id }) => commandEntry(id))}>
      <div className="tracks">
        {tracks.map((track, row) => (
          <div key={track.id} className="track" role="group" aria-label={`${track.owner} ${track.label}`}>
            <TrackName track={track} />
            <div
              className="track-lane"
              onPointerDown={(press) => dragBox(press, row)}
              onDoubleClick={(event) => addKey(event, track)}
            >
              {box && row >= box.rows[0] && row <= box.rows[1] && (
                <span className="track-box" style={stretchOf(box.frames, view)} />
              )}
              {track.keys.map(([at, , interpolation], index) => (
                <button
                  key={index}
                  type="button"
                  className="track-key"
                  aria-label={`Key at ${at}`}
                  aria-pressed={picked[track.id]?.includes(at) ?? false}
                  data-interpolation={interpolation}
                  style={{ left: percentOf(at, view) }}
                  onPointerDown={(press) => dragKeys(press, track, at)}
                  // A click with no count of presses came from the keyboard.
                  onClick={(event) => event.detail === 0 && pickKey(track, at, event.shiftKey)}
                  onDoubleClick={() => seek(at)}
                />
              ))}
            </div>
          </div>
        ))}
      </div>
    </ContextMenu>
  );
}
