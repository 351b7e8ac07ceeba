import type { ReactNode } from 'react';

import { LIMITS } from '../../../engine/limits.ts';
import { setRangeEnd } from '../edits/settings.ts';
import { edit, useDocument } from '../store/document.ts';
import { NumberField } from '../ui/NumberField.tsx';

export function RangeFields(): ReactNode {
  const frames = useDocument(({ graph }) => graph.settings.frames);
  return ([0, 1] as const).map((end) => (
    <NumberField
      key={end}
      label={end === 0 ? 'First frame' : 'Last frame'}
      value={frames[end]}
      integer
      step={0.5}
      min={-LIMITS.frame}
      max={LIMITS.frame}
      onChange={(frame) => edit('Change frame range', (graph) => setRangeEnd(graph, end, frame))}
    />
  ));
}
