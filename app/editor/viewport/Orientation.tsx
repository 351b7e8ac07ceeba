import type { CSSProperties, ReactNode } from 'react';

import { wordsOf } from '../../../engine/graph/declare/ports.ts';
import { inverse, rotate, type Quaternion } from '../../../engine/math/quaternion.ts';
import type { Viewer } from '../../viewer/index.ts';
import { AXIS_VIEWS, type AxisView } from '../../viewer/navigator.ts';
import { useViewerValue } from './useViewerValue.ts';

const REACH = 26;
const VIEWS = Object.keys(AXIS_VIEWS) as AxisView[];

/** The world's axes as the camera sees them. Clicking one looks along it, and clicking it again looks back. */
export function Orientation({ viewer }: { viewer: Viewer }): ReactNode {
  const turn = useViewerValue(viewer, ({ camera }) => camera.quaternion.toArray() as Quaternion);
  const ends = VIEWS.map((view, index) => {
    const [x, y, z] = rotate(inverse(turn), AXIS_VIEWS[view]);
    const axis = 'xyz'[index >> 1];
    const opposite = VIEWS[index ^ 1];
    return { view, opposite, axis, isPositive: index % 2 === 0, x: x * REACH, y: -y * REACH, z };
  });
  return (
    <div className="viewport-orientation" role="group" aria-label="Orientation">
      <svg aria-hidden>
        {ends
          .filter(({ isPositive }) => isPositive)
          .map(({ axis, x, y }) => (
            <line key={axis} x2={x} y2={y} stroke={`var(--axis-${axis})`} />
          ))}
      </svg>
      {ends.map(({ view, opposite, axis, isPositive, x, y, z }) => {
        const style: CSSProperties = {
          color: `var(--axis-${axis})`,
          translate: `${x}px ${y}px`,
          zIndex: Math.round(10 + z * 9),
        };
        return (
          <button
            key={view}
            type="button"
            className={isPositive ? 'positive' : undefined}
            style={style}
            aria-label={`${wordsOf(view)} view`}
            onClick={() => viewer.viewAlong(viewer.axisView === view ? opposite : view)}
          >
            {isPositive && <span>{axis.toUpperCase()}</span>}
          </button>
        );
      })}
    </div>
  );
}
