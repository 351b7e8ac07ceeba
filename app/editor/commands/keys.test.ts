import { expect, test } from 'vitest';

import { ALL_COMMANDS } from './all.ts';
import { keysOfEvent } from './keys.ts';

test.each([
  [{ key: 'Z', code: 'KeyZ', metaKey: true, shiftKey: true }, 'Mod+Shift+Z'],
  [{ key: 'z', code: 'KeyY', ctrlKey: true }, 'Mod+Z'],
  [{ key: 'я', code: 'KeyZ', ctrlKey: true }, 'Mod+Z'],
  [{ key: '&', code: 'Digit1', altKey: true }, 'Alt+1'],
  [{ key: 'Dead', code: 'KeyN', altKey: true }, 'Alt+N'],
  [{ key: '?', code: 'Slash', shiftKey: true }, '?'],
  [{ key: ' ', code: 'Space', shiftKey: true }, 'Shift+Space'],
])('%o is %s', (press, keys) => expect(keysOfEvent(press)).toBe(keys));

test('no two commands share keys in the same panel', () => {
  const bindings = ALL_COMMANDS.flatMap(({ keys = [], panel }) => keys.map((one) => `${one} in ${panel}`));
  expect(bindings.filter((binding, index) => bindings.indexOf(binding) !== index)).toEqual([]);
});
