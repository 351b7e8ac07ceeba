import './timeline.css';

import type { ReactNode } from 'react';

import { DopeSheet } from './DopeSheet.tsx';
import { Playhead, Ruler } from './Ruler.tsx';
import { Transport } from './Transport.tsx';

export function TimelinePanel(): ReactNode {
  return (
    <>
      <Transport />
      <div className="time-area">
        <Ruler />
        <DopeSheet />
        <Playhead />
      </div>
    </>
  );
}
