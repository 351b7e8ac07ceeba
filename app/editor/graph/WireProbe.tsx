import './WireProbe.css';

import { useEffect, useState, type ReactNode } from 'react';

import { counted } from '../../../engine/count.ts';
import type { Probe } from '../../../engine/simulation/frame.ts';
import { registry } from '../store/declarations.ts';
import { useDocument } from '../store/document.ts';
import { currentEngine } from '../store/engine.ts';
import { currentFrame, usePlayback } from '../store/playback.ts';
import { useSession } from '../store/session.ts';
import { wireColor } from '../theme/colors.ts';
import { formatNumber } from '../ui/format.ts';
import { useScene } from './actions/open.ts';
import { Floating } from './Floating.tsx';
import { describeWire } from './model/cards.ts';
import { outputFeeding } from './model/origin.ts';
import { useCanvas } from './state.ts';

const MOST_GRIDS = 12;

interface Reading {
  frame: number;
  probe: Probe | undefined;
}

/** Probing simulates a frame again, so during playback a wire is read once and not for every frame. */
function useReading(to: string): Reading | undefined {
  const graph = useDocument((state) => state.graph);
  const address = useSession((state) => state.network);
  const stillFrame = usePlayback(({ frame, playing }) => (playing ? undefined : frame));
  const [reading, setReading] = useState<Reading>();
  useEffect(() => {
    let isWanted = true;
    const frame = currentFrame();
    const output = address && outputFeeding(graph, registry, address, to);
    void Promise.resolve(output && currentEngine()?.probe(output, frame))
      .catch(() => undefined)
      .then((probe) => isWanted && setReading({ frame, probe }));
    return () => void (isWanted = false);
  }, [graph, address, to, stillFrame]);
  return reading;
}

function Component({ name, min, max, mean, histogram }: Probe['components'][number]): ReactNode {
  const tallest = Math.max(1, ...histogram);
  return (
    <div className="probe-component" data-name={name}>
      <span className="probe-name">{name}</span>
      {min === max ? (
        <span className="probe-constant">{formatNumber(min)}</span>
      ) : (
        <div>
          <svg
            role="img"
            aria-label="Histogram"
            viewBox={`0 0 ${histogram.length} 1`}
            preserveAspectRatio="none"
          >
            {histogram.map((count, bin) => {
              const height = count > 0 ? Math.max(0.05, count / tallest) : 0;
              return <rect key={bin} x={bin + 0.06} y={1 - height} width={0.88} height={height} />;
            })}
          </svg>
          <p className="probe-range">
            <span>{formatNumber(min)}</span> <span className="muted">mean {formatNumber(mean)}</span>{' '}
            <span>{formatNumber(max)}</span>
          </p>
        </div>
      )}
    </div>
  );
}

function Values({ to, type }: { to: string; type: string | undefined }): ReactNode {
  const reading = useReading(to);
  if (!reading) return <p className="muted">Reading…</p>;
  const { frame, probe } = reading;
  if (!probe?.count) return <p className="muted">Nothing flows here at frame {frame}.</p>;
  if (probe.contents) {
    return probe.contents.slice(0, MOST_GRIDS).map(({ name, count, noun }, index) => (
      <p key={index} className="truncate">
        <span className="muted">{name}:</span> {counted(count, noun)}
      </p>
    ));
  }
  return (
    <>
      <p>
        {counted(probe.count, type === 'particle' || type === 'voxel' ? type : 'value')} at frame {frame}
      </p>
      {probe.components.map((component) => (
        <Component key={component.name} {...component} />
      ))}
    </>
  );
}

/** What flows through the wire that the pointer rests on. */
export function WireProbe(): ReactNode {
  const probed = useCanvas((state) => state.probed);
  const { cards, wires } = useScene();
  const shown = probed && wires.get(probed.wire);
  if (!shown) return undefined;
  return (
    <Floating
      className="probe floating"
      role="status"
      aria-label="Wire values"
      at={probed.at}
      side="top"
      sideOffset={14}
      onEscapeKeyDown={() => useCanvas.setState({ probed: undefined })}
    >
      <header>
        <span className="truncate">{describeWire(cards, shown.wire)}</span>
        <span style={{ color: wireColor(shown.type) }}>{shown.type}</span>
      </header>
      <Values key={probed.wire} to={probed.wire} type={shown.type} />
    </Floating>
  );
}
