// What the curve plot, the gradient strip and the fields of a key share.
import type { InputPort } from '../../../engine/graph/declare/ports.ts';
import type { Key, KeyValue } from '../../../engine/graph/document/types.ts';
import { valueAt } from '../../../engine/graph/values.ts';
import { hexFromColor } from '../../../engine/math/color.ts';
import { withKey } from '../edits/params.ts';
import { clamp, roundTo, type Range } from '../ui/scale.ts';

export interface KeyEditor {
  /** Names the whole list for screen readers. */
  label: string;
  /** Of one key's value. */
  port: InputPort;
  /** In ascending order, and never empty. */
  keys: readonly Key[];
  /** How near two keys may come: 1 for frames. */
  spacing: number;
  /** An index into `keys`. */
  selected: number;
  onSelect: (index: number) => void;
  onChange: (keys: Key[]) => void;
}

/** The nearest value to these numbers that the port takes. */
export function valueOfNumbers(port: InputPort, numbers: readonly number[]): KeyValue {
  const bounded = numbers.map((number) => clamp(number, port.min, port.max));
  switch (port.type) {
    case 'bool':
      return bounded[0] >= 0.5;
    case 'choice':
      return port.options![clamp(Math.round(bounded[0]), 0, port.options!.length - 1)];
    case 'int':
      return Math.round(bounded[0]) + 0;
    case 'color':
      return bounded.some((part) => part > 1) ? bounded : hexFromColor(bounded);
    default:
      return bounded.length === 1 ? bounded[0] : bounded;
  }
}

/** A key stops short of its neighbours, so that the order, and so the selection, stays as it is. */
export function changeKey(editor: KeyEditor, index: number, at: number, value?: KeyValue): void {
  const { keys, spacing } = editor;
  const key = keys[index];
  const low = Math.min(key[0], (keys[index - 1]?.[0] ?? -Infinity) + spacing);
  const high = Math.max(key[0], (keys[index + 1]?.[0] ?? Infinity) - spacing);
  const place = at === key[0] ? at : clamp(roundTo(at, spacing), low, high);
  const changed = [Number(place.toPrecision(12)), value ?? key[1], ...key.slice(2)] as Key;
  editor.onChange(keys.with(index, changed));
}

/** With no value, the key goes on the curve as it is. */
export function addKey(editor: KeyEditor, wanted: number, value?: KeyValue): void {
  const { port, keys, spacing } = editor;
  const at = roundTo(wanted, spacing);
  const onCurve = valueAt(port, { keys: [...keys] }, at) as KeyValue;
  const tidy = Array.isArray(onCurve) ? valueOfNumbers(port, onCurve) : onCurve;
  const added = withKey(keys, at, value ?? tidy);
  editor.onChange(added);
  editor.onSelect(added.findIndex((key) => key[0] === at));
}

export function removeKey({ keys, onChange, onSelect }: KeyEditor, index: number): void {
  if (keys.length === 1) return;
  onChange(keys.toSpliced(index, 1));
  onSelect(Math.max(0, index - 1));
}

/** From 0 to 1, or as much further as the keys go. */
export function unitRangeOf(keys: readonly Key[]): Range {
  return [Math.min(0, keys[0][0]), Math.max(1, keys.at(-1)![0])];
}

/** The arrows and Delete on a key that has the focus. Gives whether the key press was one of those. */
export function nudgeKey(editor: KeyEditor, index: number, pressed: string, range: Range): boolean {
  const [at] = editor.keys[index];
  const stride = Math.max(editor.spacing, 0.01);
  if (pressed === 'ArrowLeft') changeKey(editor, index, Math.max(range[0], at - stride));
  else if (pressed === 'ArrowRight') changeKey(editor, index, Math.min(range[1], at + stride));
  else if (pressed === 'Delete' || pressed === 'Backspace') removeKey(editor, index);
  else return false;
  return true;
}
