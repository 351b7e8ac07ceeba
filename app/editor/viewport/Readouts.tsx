import { useEffect, useState, type ReactNode } from 'react';

import type { Legend, Viewer } from '../../viewer/index.ts';
import { gradientCss } from './ramp-css.ts';
import { useViewerValue } from './useViewerValue.ts';

const MOST_LEGENDS = 4;

function LegendRow({ group, measure, gradient, range }: Legend): ReactNode {
  if (!range)
    return <p className="viewport-notice">{`"${group}" has no channel "${measure}" to colour by.`}</p>;
  const [from, to] = range.map((value) => Number(value.toPrecision(3)));
  return (
    <div className="viewport-legend" role="group" aria-label={`Colours of ${group}`}>
      <span>{from}</span>
      <span className="truncate">{`${group} · ${measure}`}</span>
      <span>{to}</span>
      <span className="viewport-ramp" style={{ background: gradientCss(gradient) }} />
    </div>
  );
}

function useContextLost(viewer: Viewer): boolean {
  const [isLost, setLost] = useState(false);
  useEffect(() => {
    const lose = (): void => setLost(true);
    const regain = (): void => setLost(false);
    viewer.addEventListener('contextlost', lose);
    viewer.addEventListener('contextrestored', regain);
    return () => {
      viewer.removeEventListener('contextlost', lose);
      viewer.removeEventListener('contextrestored', regain);
    };
  }, [viewer]);
  return isLost;
}

/** What the colours mean, what could not be drawn, and how large the picture is. */
export function Readouts({ viewer }: { viewer: Viewer }): ReactNode {
  const legends = useViewerValue(viewer, ({ legends }) => legends.slice(0, MOST_LEGENDS));
  const notices = useViewerValue(viewer, ({ notices }) => notices);
  const { width, height } = useViewerValue(viewer, ({ size }) => size);
  const isLost = useContextLost(viewer);
  return (
    <>
      <div className="viewport-readouts">
        {notices.map((notice) => (
          <p key={notice} className="viewport-notice">
            {notice}
          </p>
        ))}
        {legends.map((legend, index) => (
          <LegendRow key={index} {...legend} />
        ))}
      </div>
      <span
        className="viewport-size"
        role="note"
        aria-label="Viewport size in pixels"
      >{`${width} × ${height}`}</span>
      {isLost && (
        <p className="viewport-lost empty-state" role="status">
          The browser took the graphics device away. The picture will return with it; your work is unharmed.
        </p>
      )}
    </>
  );
}
