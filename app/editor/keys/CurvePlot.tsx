import './keys.css';

import { useState, type KeyboardEvent, type MouseEvent, type PointerEvent, type ReactNode } from 'react';

import { numbersOf, segmentsOfKeys } from '../../../engine/graph/values.ts';
import { sampleSegments } from '../../../engine/math/curve.ts';
import { drag } from '../ui/drag.ts';
import { formatNumber } from '../ui/format.ts';
import { clamp, roundTo, shareOf, ticksIn, valueAtShare, type Range } from '../ui/scale.ts';
import { useSize } from '../ui/useSize.ts';
import { addKey, changeKey, nudgeKey, valueOfNumbers, type KeyEditor } from './editing.ts';

interface CurvePlotProps {
  editor: KeyEditor;
  /** The places that the plot's width covers. */
  range: Range;
  /** Values that its height covers at least. */
  covered?: readonly number[];
  /** Pixels at each side that are outside `range`. */
  inset?: number;
}

const AXES = ['x', 'y', 'z'];
const MARGIN = 0.14;

function fittedHeights(numbers: readonly number[]): Range {
  const low = numbers.reduce((a, b) => Math.min(a, b));
  const high = numbers.reduce((a, b) => Math.max(a, b));
  const margin = high > low ? MARGIN * (high - low) : Math.max(1, Math.abs(low) / 2);
  return [low - margin, high + margin];
}

/** Drag a point to move it, with Shift along one axis only. A double click adds one. */
export function CurvePlot({ editor, range, covered = [], inset = 0 }: CurvePlotProps): ReactNode {
  const { label, port, keys, selected, onSelect } = editor;
  const [ref, { width, height }] = useSize();
  // A plot that fitted itself to a point while it was dragged would slide away under the pointer.
  const [held, setHeld] = useState<Range>();
  const numbers = keys.map(([, value]) => numbersOf(port, value));
  const heights = held ?? fittedHeights([...covered, ...numbers.flat()]);
  const across: Range = [inset, width - inset];
  const xOf = (at: number): number => valueAtShare(shareOf(at, range), across);
  const atOf = (x: number): number => valueAtShare(shareOf(x, across), range);
  const yOf = (value: number): number => height * (1 - shareOf(value, heights));
  const perPixel = (heights[1] - heights[0]) / height;
  const isSingle = numbers[0].length === 1;

  const shift = (index: number, part: number, at: number, rise: number): void => {
    const moved = numbers[index].with(part, roundTo(numbers[index][part] + rise, perPixel));
    changeKey(editor, index, at, rise === 0 ? undefined : valueOfNumbers(port, moved));
  };
  const onPointerDown = (press: PointerEvent, index: number, part: number): void => {
    if (press.button !== 0) return;
    onSelect(index);
    setHeld(heights);
    const [at] = keys[index];
    drag(press, {
      move(dx, dy, { shiftKey }) {
        const isLevel = Math.abs(dx) > Math.abs(dy);
        const place = shiftKey && !isLevel ? at : clamp(atOf(xOf(at) + dx), ...range);
        shift(index, part, place, shiftKey && isLevel ? 0 : -dy * perPixel);
      },
      finish: () => setHeld(undefined),
    });
  };
  const onKeyDown = (event: KeyboardEvent, index: number, part: number): void => {
    const direction = Number(event.key === 'ArrowUp') - Number(event.key === 'ArrowDown');
    const stride = ['int', 'bool', 'choice'].includes(port.type) ? 1 : 4 * perPixel;
    if (direction !== 0) shift(index, part, keys[index][0], direction * stride);
    if (direction !== 0 || nudgeKey(editor, index, event.key, range)) event.preventDefault();
  };
  const onDoubleClick = (event: MouseEvent): void => {
    if (event.target instanceof SVGCircleElement) return;
    const { left, bottom } = event.currentTarget.getBoundingClientRect();
    const value = roundTo(heights[0] + (bottom - event.clientY) * perPixel, perPixel);
    addKey(
      editor,
      clamp(atOf(event.clientX - left), ...range),
      isSingle ? valueOfNumbers(port, [value]) : undefined,
    );
  };

  const columns = Array.from({ length: Math.ceil(width) + 1 }, (_, x) => x);
  const colorOf = (part: number): string => (isSingle ? 'var(--wire-curve)' : `var(--axis-${AXES[part]})`);
  const drawing = (): ReactNode => (
    <svg width={width} height={height}>
      {ticksIn(range, width / 70, editor.spacing).map((at) => (
        <line key={at} x1={xOf(at)} x2={xOf(at)} y2={height} />
      ))}
      {ticksIn(heights, height / 24).map((value) => (
        <g key={value} transform={`translate(0 ${yOf(value)})`} aria-hidden>
          <line x2={width} />
          <text x={inset + 8} y={-3}>
            {formatNumber(value)}
          </text>
        </g>
      ))}
      {segmentsOfKeys(port, keys).map((segments, part) => (
        <g key={part} color={colorOf(part)}>
          <polyline
            points={columns.map((x) => `${x},${yOf(sampleSegments(segments, atOf(x))).toFixed(1)}`).join(' ')}
          />
          {keys.map(([at], index) => (
            <circle
              key={index}
              role="button"
              aria-label={`Key at ${formatNumber(at)}${isSingle ? '' : `, ${AXES[part]}`}`}
              aria-pressed={index === selected}
              tabIndex={0}
              cx={xOf(at)}
              cy={yOf(numbers[index][part])}
              r={4}
              onFocus={() => onSelect(index)}
              onPointerDown={(press) => onPointerDown(press, index, part)}
              onKeyDown={(event) => onKeyDown(event, index, part)}
            />
          ))}
        </g>
      ))}
    </svg>
  );
  return (
    <div
      ref={ref}
      className="curve-plot"
      role="group"
      aria-label={`${label} curve`}
      onDoubleClick={onDoubleClick}
    >
      {width > 2 * inset && height > 0 && drawing()}
    </div>
  );
}
