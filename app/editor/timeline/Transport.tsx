import { ChartSpline, Maximize2, Pause, Play } from 'lucide-react';
import type { ReactNode } from 'react';

import { showPanel } from '../shell/docking.ts';
import { useDocument } from '../store/document.ts';
import { seek, usePlayback } from '../store/playback.ts';
import { CommandButton, IconButton } from '../ui/Button.tsx';
import { formatNumber } from '../ui/format.ts';
import { NumberField } from '../ui/NumberField.tsx';
import { RangeFields } from './RangeFields.tsx';
import { useTracks } from './tracks.ts';
import { fitView, useZoom } from './view.ts';

function CurrentFrame(): ReactNode {
  const frame = usePlayback((state) => state.frame);
  return <NumberField label="Current frame" value={frame} integer step={0.5} onChange={seek} />;
}

export function Transport(): ReactNode {
  const playing = usePlayback((state) => state.playing);
  const loop = usePlayback((state) => state.loop);
  const fps = useDocument(({ graph }) => graph.settings.fps);
  const isZoomed = useZoom((state) => state.zoomed !== undefined);
  const hasNoKeys = useTracks().length === 0;
  return (
    <div className="toolbar transport">
      <div className="transport-side">
        <span className="muted">Frame</span>
        <CurrentFrame />
        <span className="transport-rate">{formatNumber(fps)} fps</span>
      </div>
      <CommandButton command="playback.first" />
      <CommandButton command="playback.previousKey" disabled={hasNoKeys} />
      <CommandButton command="playback.previous" />
      <CommandButton
        command="playback.toggle"
        className="transport-play"
        icon={playing ? Pause : Play}
        label={playing ? 'Pause' : 'Play'}
      />
      <CommandButton command="playback.next" />
      <CommandButton command="playback.nextKey" disabled={hasNoKeys} />
      <CommandButton command="playback.last" />
      <div className="transport-side transport-end">
        <CommandButton command="playback.loop" pressed={loop} />
        <span className="spacer" />
        <span className="muted">Range</span>
        <RangeFields />
        <IconButton icon={Maximize2} label="Show the whole range" disabled={!isZoomed} onClick={fitView} />
        <IconButton icon={ChartSpline} label="Open the curve editor" onClick={() => showPanel('curves')} />
      </div>
    </div>
  );
}
