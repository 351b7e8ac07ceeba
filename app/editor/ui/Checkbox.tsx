import './fields.css';

import { Check } from 'lucide-react';
import { Checkbox as Primitive } from 'radix-ui';
import type { ReactNode } from 'react';

interface CheckboxProps {
  /** Its name for screen readers. */
  label: string;
  value: boolean;
  onChange: (value: boolean) => void;
}

export function Checkbox({ label, value, onChange }: CheckboxProps): ReactNode {
  return (
    <Primitive.Root
      className="checkbox"
      aria-label={label}
      checked={value}
      onCheckedChange={(checked) => onChange(checked === true)}
    >
      {value && <Check />}
    </Primitive.Root>
  );
}
