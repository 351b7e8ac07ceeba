// Paths with forward slashes, as a graph and the project's folder have them.
import { FRAME_MARKS, isAbsolutePath, normalizePath } from '../../../engine/graph/paths.ts';

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function joinPath(folder: string, path: string): string {
  return isAbsolutePath(path) ? path : normalizePath(`${folder}/${path}`);
}

/** The way to `path` from a folder that is inside the same root. */
export function pathFrom(folder: string, path: string): string {
  if (isAbsolutePath(path)) return path;
  const from = folder.split('/').filter(Boolean);
  const to = path.split('/');
  while (from.length > 0 && from[0] === to[0]) {
    from.shift();
    to.shift();
  }
  return [...from.map(() => '..'), ...to].join('/');
}

/** Matches a path itself, and each of its frames if it has runs of `#`. */
export function sequenceMatcher(pattern: string): RegExp {
  const escaped = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const runs = (pattern.match(FRAME_MARKS) ?? []).map(
    (run) => `(?:${run}|-?\\d{${run.length},${run.length + 7}})`,
  );
  const pieces = pattern.split(FRAME_MARKS).map((text, index) => escaped(text) + (runs[index] ?? ''));
  return new RegExp(`^${pieces.join('')}$`);
}
