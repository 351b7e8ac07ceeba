import { get, set } from 'idb-keyval';
import { create } from 'zustand';

import { isSameLocation, type Location } from './location.ts';
import { project } from './project.ts';

const MOST_RECENT = 8;
const KEY = `recent:${project?.id ?? 'site'}`;

export const useRecent = create<{ locations: readonly Location[] }>(() => ({ locations: [] }));

/** Where storage is forbidden, the list lasts for as long as the page does. */
export async function loadRecent(): Promise<void> {
  const locations = await get<Location[]>(KEY).catch(() => undefined);
  if (locations) useRecent.setState({ locations });
}

export async function noteRecent(location: Location): Promise<void> {
  await loadRecent();
  const locations = [location];
  for (const other of useRecent.getState().locations.slice(0, MOST_RECENT)) {
    if (locations.length < MOST_RECENT && !(await isSameLocation(location, other))) locations.push(other);
  }
  useRecent.setState({ locations });
  await set(KEY, locations).catch(() => undefined);
}
