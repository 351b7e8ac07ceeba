import './keys.css';

import type { MouseEvent, PointerEvent, ReactNode } from 'react';

import { numbersOf, samplerOf } from '../../../engine/graph/values.ts';
import { hexFromColor } from '../../../engine/math/color.ts';
import { drag } from '../ui/drag.ts';
import { formatNumber } from '../ui/format.ts';
import { clamp, shareOf, valueAtShare } from '../ui/scale.ts';
import { addKey, changeKey, nudgeKey, unitRangeOf, type KeyEditor } from './editing.ts';

/** The strip is drawn from the engine's own samples, since CSS knows neither steps nor our smoothing. */
const SAMPLES = 128;

/** Drag a stop to move it. A double click adds one. */
export function GradientStrip({ editor }: { editor: KeyEditor }): ReactNode {
  const { label, port, keys, selected, onSelect } = editor;
  const range = unitRangeOf(keys);
  const sample = samplerOf(port, { keys: [...keys] });
  const colors = Array.from({ length: SAMPLES + 1 }, (_, n) =>
    hexFromColor(sample(valueAtShare(n / SAMPLES, range))),
  );

  const onPointerDown = (press: PointerEvent, index: number): void => {
    if (press.button !== 0) return;
    const perPixel = (range[1] - range[0]) / press.currentTarget.parentElement!.clientWidth;
    onSelect(index);
    drag(press, { move: (dx) => changeKey(editor, index, clamp(keys[index][0] + dx * perPixel, ...range)) });
  };
  const onDoubleClick = (event: MouseEvent): void => {
    const { left, right } = event.currentTarget.getBoundingClientRect();
    if (event.target === event.currentTarget)
      addKey(editor, valueAtShare(shareOf(event.clientX, [left, right]), range));
  };
  return (
    <div
      className="gradient-strip"
      role="group"
      aria-label={`${label} gradient`}
      style={{ background: `linear-gradient(to right, ${colors.join()})` }}
      onDoubleClick={onDoubleClick}
    >
      {keys.map(([at, value], index) => (
        <button
          key={index}
          type="button"
          aria-label={`Key at ${formatNumber(at)}`}
          aria-pressed={index === selected}
          style={{ left: `${100 * shareOf(at, range)}%`, background: hexFromColor(numbersOf(port, value)) }}
          onFocus={() => onSelect(index)}
          onPointerDown={(press) => onPointerDown(press, index)}
          onKeyDown={(event) => nudgeKey(editor, index, event.key, range) && event.preventDefault()}
        />
      ))}
    </div>
  );
}
