import './fields.css';

import { useRef, useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';

import { evaluateSum } from './arithmetic.ts';
import { drag } from './drag.ts';
import { formatNumber } from './format.ts';
import { clamp, roundTo } from './scale.ts';
import { leaveField } from './TextField.tsx';
import { reportFailure } from './toasts.ts';

export interface NumberRange {
  /** Nothing outside these is ever given to `onChange`. */
  min?: number;
  max?: number;
  /** A drag stays inside these, but a typed number need not. */
  softMin?: number;
  softMax?: number;
  integer?: boolean;
}

interface NumberFieldProps extends NumberRange {
  /** Its name for screen readers. */
  label: string;
  value: number;
  unit?: string;
  axis?: 'x' | 'y' | 'z';
  /** How far one pixel of a drag moves the value. */
  step?: number;
  /** Called all through a drag, whose edits are one undo step. */
  onChange: (value: number) => void;
}

const PIXELS_ACROSS_RANGE = 200;
/** A range wider than this is a limit, and no guide to the values that an artist wants. */
const WIDEST_SLIDER = 100_000;

/** With no range to go by, the step follows the value's size. */
function pixelStep(value: number, span: number, integer?: boolean): number {
  if (Number.isFinite(span)) return span / PIXELS_ACROSS_RANGE;
  return Math.max(integer ? 0.2 : 0.01, 10 ** Math.floor(Math.log10(Math.abs(value)) - 2));
}

function speedOf(event: { shiftKey: boolean; ctrlKey: boolean; metaKey: boolean }): number {
  if (event.shiftKey) return 0.1;
  return event.ctrlKey || event.metaKey ? 10 : 1;
}

/** Drag to scrub, or click to type a number or a sum. Shift is fine, Ctrl is coarse. */
export function NumberField(props: NumberFieldProps): ReactNode {
  const { label, value, unit, axis, integer, min, max, onChange } = props;
  const { softMin = min ?? -Infinity, softMax = max ?? Infinity } = props;
  const [typed, setTyped] = useState<string>();
  const isCancelled = useRef(false);
  const input = useRef<HTMLInputElement>(null);
  const span = softMax > softMin && softMax - softMin <= WIDEST_SLIDER ? softMax - softMin : Infinity;
  const step = props.step ?? pixelStep(value, span, integer);

  const change = (wanted: number): void => onChange(clamp(integer ? Math.round(wanted) : wanted, min, max));

  const onPointerDown = (press: PointerEvent): void => {
    if (press.button !== 0 || document.activeElement === input.current) return;
    press.preventDefault();
    leaveField(input.current!);
    let [exact, travelled] = [value, 0];
    drag(press, {
      move(dx, _dy, event) {
        const stride = step * speedOf(event);
        exact = clamp(exact + (dx - travelled) * stride, Math.min(softMin, value), Math.max(softMax, value));
        travelled = dx;
        change(roundTo(exact, stride));
      },
      click: () => input.current?.focus(),
    });
  };

  const onBlur = (): void => {
    try {
      if (typed !== undefined && !isCancelled.current) change(evaluateSum(typed, unit));
    } catch (error) {
      reportFailure(`${label} was not changed`, error);
    }
    isCancelled.current = false;
    setTyped(undefined);
  };

  const onKeyDown = (event: KeyboardEvent<HTMLInputElement>): void => {
    if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
      const stride = integer
        ? Math.ceil(speedOf(event))
        : 10 ** Math.ceil(Math.log10(step * 2)) * speedOf(event);
      setTyped(undefined);
      change(Number((value + (event.key === 'ArrowUp' ? stride : -stride)).toPrecision(12)));
    } else if (event.key === 'Enter' || event.key === 'Escape') {
      isCancelled.current = event.key === 'Escape';
      leaveField(event.currentTarget);
    } else return;
    event.preventDefault();
  };

  return (
    <div className="field number-field" data-axis={axis} onPointerDown={onPointerDown}>
      {Number.isFinite(span) && !axis && (
        <span className="number-fill" style={{ scale: `${clamp((value - softMin) / span, 0, 1)} 1` }} />
      )}
      <input
        ref={input}
        role="spinbutton"
        aria-label={label}
        aria-valuenow={value}
        aria-valuemin={min}
        aria-valuemax={max}
        autoComplete="off"
        spellCheck={false}
        value={typed ?? formatNumber(value)}
        onChange={(event) => setTyped(event.target.value)}
        onFocus={(event) => event.target.select()}
        onBlur={onBlur}
        onKeyDown={onKeyDown}
      />
      {unit && <span className="number-unit">{unit}</span>}
    </div>
  );
}
