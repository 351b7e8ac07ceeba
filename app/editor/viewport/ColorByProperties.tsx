import type { ReactNode } from 'react';
import { useShallow } from 'zustand/shallow';

import { own, wordsOf, type InputPort } from '../../../engine/graph/declare/ports.ts';
import { RAMP_NAMES, type FullDisplay, type GroupDisplay } from '../../../engine/graph/document/look.ts';
import { measureNames } from '../../viewer/particles/measures.ts';
import { gradientOf } from '../../viewer/particles/ramps.ts';
import { RampControl } from '../inspector/controls/RampControl.tsx';
import { useEngine } from '../store/engine.ts';
import { Checkbox } from '../ui/Checkbox.tsx';
import { NumberField } from '../ui/NumberField.tsx';
import { Property } from '../ui/Property.tsx';
import { Select } from '../ui/Select.tsx';
import { gradientCss } from './ramp-css.ts';
import { useViewport } from './state.ts';

interface ColorByProps {
  groupId: string;
  display: FullDisplay;
  change: (changes: GroupDisplay) => void;
}

const OWN_COLOR = 'color';
const GRADIENT_PORT: InputPort = { type: 'gradient', help: '' };

const RAMP_OPTIONS = RAMP_NAMES.map((ramp) => ({
  value: ramp,
  label: wordsOf(ramp),
  color: gradientCss(gradientOf({ ramp })),
}));

/** Fixing the range starts from the one on show, so that the picture does not jump. */
function rangeOnShow(groupId: string): [number, number] {
  const legend = useViewport.getState().viewer?.legends.find(({ group }) => group === groupId);
  const [from, to] = (legend?.range ?? [0, 1]).map((value) => Number(value.toPrecision(3)));
  return [from, to];
}

function RampProperties({ groupId, display, change }: ColorByProps): ReactNode {
  const { range, gradient } = display;
  return (
    <>
      <Property label="Ramp" help="The colours from the start of the range to its end.">
        <Select
          label="Ramp"
          value={gradient ? undefined : display.ramp}
          placeholder="Custom"
          options={RAMP_OPTIONS}
          onChange={(ramp) => change({ ramp, gradient: undefined })}
        />
      </Property>
      <Property label="Colours" help="Drag a stop to move it, or double-click to add one." wide>
        <RampControl
          label="Colours"
          port={GRADIENT_PORT}
          value={gradientOf(display)}
          onChange={(keys) => change({ gradient: keys as GroupDisplay['gradient'] })}
        />
      </Property>
      <Property
        label="Fixed Range"
        help="Off, the ramp spans the least and the greatest value in each frame."
      >
        <Checkbox
          label="Fixed Range"
          value={range !== undefined}
          onChange={(isFixed) => change({ range: isFixed ? rangeOnShow(groupId) : undefined })}
        />
      </Property>
      {range && (
        <Property label="Range" help="The values at the ramp's two ends. Swap them to reverse it.">
          <NumberField
            label="Range from"
            value={range[0]}
            onChange={(from) => change({ range: [from, range[1]] })}
          />
          <NumberField
            label="Range to"
            value={range[1]}
            onChange={(to) => change({ range: [range[0], to] })}
          />
        </Property>
      )}
    </>
  );
}

export function ColorByProperties(props: ColorByProps): ReactNode {
  const { groupId, display, change } = props;
  const { colorBy = OWN_COLOR } = display;
  const available = useEngine(
    useShallow(({ summary }) => summary?.groups.find(({ id }) => id === groupId)?.available ?? {}),
  );
  const options = [
    { value: OWN_COLOR, label: 'Own colour' },
    ...measureNames(available)
      .filter((name) => name !== OWN_COLOR)
      .map((name) => ({ value: name, label: name })),
  ];
  return (
    <>
      <Property
        label="Colour By"
        help="Any channel, or one part of it. A vector counts as its length, and life runs from 0 at birth to 1 at death."
      >
        <Select
          label="Colour By"
          value={colorBy}
          options={options}
          onChange={(name) => change({ colorBy: name === OWN_COLOR ? undefined : name, range: undefined })}
        />
      </Property>
      {colorBy !== OWN_COLOR && own(available, colorBy) !== 'color' && <RampProperties {...props} />}
    </>
  );
}
