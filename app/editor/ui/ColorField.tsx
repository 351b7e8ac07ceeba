import './fields.css';

import type { ReactElement, ReactNode } from 'react';
import { HexColorPicker } from 'react-colorful';

import { colorFromHex, hexFromColor } from '../../../engine/math/color.ts';
import { drag } from './drag.ts';
import { Popover } from './Popover.tsx';
import { TextField } from './TextField.tsx';

interface ColorFieldProps {
  /** Its name for screen readers. */
  label: string;
  /** `#rrggbb`. */
  value: string;
  onChange: (value: string) => void;
  /** What opens the picker, in place of the usual swatch. */
  children?: ReactElement;
}

function parseColor(text: string): string | undefined {
  const color = colorFromHex(text.trim().replace(/^#?/, '#'));
  return color && hexFromColor(color);
}

export function ColorField({ label, value, onChange, children }: ColorFieldProps): ReactNode {
  const swatch = (
    <button type="button" className="field color-field" aria-label={label} style={{ background: value }} />
  );
  return (
    <Popover label={`${label} picker`} trigger={children ?? swatch}>
      <div className="color-picker">
        <HexColorPicker
          color={value}
          onChange={onChange}
          onPointerDown={(press) => drag(press, { threshold: 0 })}
        />
        <TextField
          label="Hex code"
          value={value}
          fault={(text) => (parseColor(text) ? undefined : 'A colour is written #rrggbb.')}
          onChange={(text) => onChange(parseColor(text)!)}
        />
      </div>
    </Popover>
  );
}
