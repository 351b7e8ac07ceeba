import type { ReactNode } from 'react';

import { wordsOf, type InputPort } from '../../../../engine/graph/declare/ports.ts';
import type { KeyValue } from '../../../../engine/graph/document/types.ts';
import { numbersOf } from '../../../../engine/graph/values.ts';
import { hexFromColor } from '../../../../engine/math/color.ts';
import { Checkbox } from '../../ui/Checkbox.tsx';
import { ColorField } from '../../ui/ColorField.tsx';
import { NumberField } from '../../ui/NumberField.tsx';
import { Select } from '../../ui/Select.tsx';

export interface ControlProps<Value> {
  label: string;
  port: InputPort;
  /** It fits the port. */
  value: Value;
  onChange: (value: Value) => void;
}

const AXES = ['x', 'y', 'z'] as const;

/** The control for any type that can have keys. */
export function KeyValueControl({ label, port, value, onChange }: ControlProps<KeyValue>): ReactNode {
  const numbers = numbersOf(port, value);
  const { min, max, softMin, softMax } = port;
  const range = { min, max, softMin, softMax };
  switch (port.type) {
    case 'bool':
      return <Checkbox label={label} value={value === true} onChange={onChange} />;
    case 'choice': {
      const options = port.options!.map((option) => ({ value: option, label: wordsOf(option) }));
      return <Select label={label} value={options[numbers[0]].value} options={options} onChange={onChange} />;
    }
    case 'color':
      return <ColorField label={label} value={hexFromColor(numbers)} onChange={onChange} />;
    case 'vector':
    case 'rotation':
      return AXES.map((axis, part) => (
        <NumberField
          key={axis}
          {...range}
          label={`${label} ${axis.toUpperCase()}`}
          axis={axis}
          step={port.type === 'rotation' ? 1 : undefined}
          value={numbers[part]}
          onChange={(number) => onChange(numbers.with(part, number))}
        />
      ));
    default:
      return (
        <NumberField
          {...range}
          label={label}
          unit={port.unit}
          integer={port.type === 'int'}
          value={numbers[0]}
          onChange={onChange}
        />
      );
  }
}
