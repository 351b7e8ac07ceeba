import type { MenuEntry } from '../../ui/Menu.tsx';

/** A menu for a text that holds one name, or with `isList` any number. Choosing a ticked name takes it out. */
export function nameEntries(
  names: readonly string[],
  value: string,
  isList: boolean,
  onChange: (value: string) => void,
): MenuEntry[] {
  const chosen = value.split(/[\s,]+/).filter(Boolean);
  return names.map((name) => {
    const checked = chosen.includes(name);
    const others = isList ? chosen.filter((other) => other !== name) : [];
    return { label: name, checked, run: () => onChange((checked ? others : [...others, name]).join(' ')) };
  });
}
