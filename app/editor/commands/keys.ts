const IS_MAC = /Mac|iPhone|iPad/.test(globalThis.navigator?.platform ?? '');

const SIGNS: Record<string, string> = {
  Mod: IS_MAC ? '⌘' : 'Ctrl',
  Alt: IS_MAC ? '⌥' : 'Alt',
  Shift: IS_MAC ? '⇧' : 'Shift',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
};

export function describeKeys(keys: string): string {
  const parts = keys.split('+').map((part) => SIGNS[part] ?? part);
  return parts.join(IS_MAC ? '' : '+');
}

type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>;

/** A key press as a command writes it, with the modifiers in the order Mod, Alt, Shift. */
export function keysOfEvent(event: KeyPress): string {
  // Some layouts type no Latin letters, some need Shift for digits, and Option makes a symbol of any letter.
  const engraved = /^(?:Key|Digit)(.)$/.exec(event.code)?.[1];
  const isForeign = /[^\x20-\x7e]/.test(event.key) || event.key === 'Dead' || event.code.startsWith('Digit');
  const typed = event.key.length === 1 ? event.key.toUpperCase() : event.key;
  const key = engraved && isForeign ? engraved : typed.replace(' ', 'Space');
  // Whether a symbol such as ? needs Shift depends on the layout.
  const isSymbol = /^[^A-Z0-9]$/.test(key);
  const modifiers = [
    (event.ctrlKey || event.metaKey) && 'Mod',
    event.altKey && 'Alt',
    event.shiftKey && !isSymbol && 'Shift',
  ];
  return [...modifiers.filter(Boolean), key].join('+');
}
