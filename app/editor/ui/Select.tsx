import './fields.css';
import './Menu.css';

import { Check, ChevronDown } from 'lucide-react';
import { Select as Primitive } from 'radix-ui';
import type { ReactNode } from 'react';

export interface Option<Value extends string = string> {
  /** Not empty. */
  value: Value;
  label: string;
  /** A swatch before the label. */
  color?: string;
}

interface SelectProps<Value extends string> {
  /** Its name for screen readers. */
  label: string;
  value: Value | undefined;
  options: readonly Option<Value>[];
  placeholder?: string;
  disabled?: boolean;
  onChange: (value: Value) => void;
}

function Face({ label, color }: Omit<Option, 'value'>): ReactNode {
  return (
    <>
      {color && <span className="swatch" style={{ background: color }} />}
      <span className="truncate">{label}</span>
    </>
  );
}

export function Select<Value extends string>(props: SelectProps<Value>): ReactNode {
  const { label, value, options, placeholder = 'None', disabled, onChange } = props;
  const chosen = options.find((option) => option.value === value);
  return (
    <Primitive.Root value={value ?? ''} disabled={disabled} onValueChange={onChange}>
      <Primitive.Trigger className="select" aria-label={label}>
        <Face {...(chosen ?? { label: value ?? placeholder })} />
        <ChevronDown />
      </Primitive.Trigger>
      <Primitive.Portal>
        <Primitive.Content className="menu floating select-menu" position="popper" sideOffset={4}>
          <Primitive.Viewport>
            {options.map((option) => (
              <Primitive.Item key={option.value} className="menu-item" value={option.value}>
                <span className="menu-icon">{option === chosen && <Check />}</span>
                <Primitive.ItemText asChild>
                  <span className="select-text">
                    <Face {...option} />
                  </span>
                </Primitive.ItemText>
              </Primitive.Item>
            ))}
          </Primitive.Viewport>
        </Primitive.Content>
      </Primitive.Portal>
    </Primitive.Root>
  );
}
