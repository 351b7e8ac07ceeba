import type { ReactNode } from 'react';

import { chooseTrack, showCurve, useKeySelection } from './selection.ts';
import type { Track } from './tracks.ts';

export function TrackName({ track, isCurrent }: { track: Track; isCurrent?: boolean }): ReactNode {
  const isChosen = useKeySelection((state) => state.curve === track.id);
  return (
    <button
      type="button"
      className="track-name truncate"
      aria-current={isCurrent ?? isChosen}
      onClick={() => chooseTrack(track)}
      onDoubleClick={() => showCurve(track.slot)}
    >
      <span className="muted">{track.owner}</span> {track.label}
    </button>
  );
}
