import { useState, type ReactNode } from 'react';

import type { Key } from '../../../../engine/graph/document/types.ts';
import { sortedKeys } from '../../edits/keys.ts';
import { CurvePlot } from '../../keys/CurvePlot.tsx';
import { unitRangeOf, type KeyEditor } from '../../keys/editing.ts';
import { GradientStrip } from '../../keys/GradientStrip.tsx';
import { KeyFields } from '../../keys/KeyFields.tsx';
import type { ControlProps } from './KeyValueControl.tsx';

/** A curve or a gradient. */
export function RampControl({ label, port, value, onChange }: ControlProps<Key[]>): ReactNode {
  const [selected, onSelect] = useState(0);
  const isCurve = port.type === 'curve';
  const keys = sortedKeys(value);
  const editor: KeyEditor = {
    label,
    port: { ...port, type: isCurve ? 'scalar' : 'color' },
    keys,
    spacing: 0.001,
    selected: Math.min(selected, keys.length - 1),
    onSelect,
    onChange,
  };
  const covered = [port.softMin ?? port.min ?? 0, port.softMax ?? 1];
  return (
    <div className="ramp">
      {isCurve ? (
        <CurvePlot editor={editor} range={unitRangeOf(keys)} covered={covered} inset={8} />
      ) : (
        <GradientStrip editor={editor} />
      )}
      <KeyFields editor={editor} />
    </div>
  );
}
