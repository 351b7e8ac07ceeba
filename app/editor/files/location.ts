// A place that a graph can be read from and saved back to.
import { ABSENT } from '../../project.ts';
import { baseName } from './paths.ts';
import { projectVersions, readProjectFile, writeProjectFile } from './project.ts';

/** Autosaves and the recent list store these. */
export type Location = { kind: 'project'; path: string } | { kind: 'handle'; handle: FileSystemFileHandle };

/** The parts of the File System Access API that only some browsers have. */
declare global {
  interface Window {
    showOpenFilePicker?: (options: object) => Promise<FileSystemFileHandle[]>;
    showSaveFilePicker?: (options: object) => Promise<FileSystemFileHandle>;
  }
  interface FileSystemHandle {
    requestPermission?: (options: { mode: 'read' | 'readwrite' }) => Promise<PermissionState>;
  }
}

export function nameOfLocation(location: Location): string {
  return location.kind === 'project' ? baseName(location.path) : location.handle.name;
}

export async function isSameLocation(a: Location, b: Location): Promise<boolean> {
  if (a.kind === 'handle') return b.kind === 'handle' && a.handle.isSameEntry(b.handle);
  return b.kind === 'project' && a.path === b.path;
}

/** A browser forgets that it may use a file when the page closes. It asks again only just after a click. */
export async function regainAccess(location: Location, mode: 'read' | 'readwrite'): Promise<void> {
  if (location.kind === 'handle') await location.handle.requestPermission?.({ mode });
}

export async function readLocation(location: Location): Promise<{ blob: Blob; version: string }> {
  if (location.kind === 'project') return readProjectFile(location.path);
  const file = await location.handle.getFile();
  return { blob: file, version: `${file.size}-${file.lastModified}` };
}

export async function versionAt(location: Location): Promise<string> {
  if (location.kind === 'project') return (await projectVersions([location.path]))[0];
  try {
    return (await readLocation(location)).version;
  } catch (error) {
    if ((error as DOMException).name === 'NotFoundError') return ABSENT;
    throw error;
  }
}

/** `replaced` is the version that is there now. Gives the new one. */
export async function writeLocation(location: Location, text: string, replaced: string): Promise<string> {
  if (location.kind === 'project') return writeProjectFile(location.path, text, replaced);
  const stream = await location.handle.createWritable();
  await stream.write(text);
  await stream.close();
  return versionAt(location);
}

/** A browser's file dialog rejects when it is cancelled. */
export function unlessCancelled(error: DOMException): undefined {
  if (error.name !== 'AbortError') throw error;
  return undefined;
}
