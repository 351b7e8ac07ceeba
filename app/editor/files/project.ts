// The folder that `spindrift edit` serves.
import { SpindriftError } from '../../../engine/problem.ts';
import { PROJECT_TAG, ROUTES, type FolderEntry, type ProjectInfo } from '../../project.ts';

const tag = globalThis.document?.querySelector<HTMLMetaElement>(`meta[name=${PROJECT_TAG}]`);

/** `undefined` on a static site. */
export const project: ProjectInfo | undefined = tag ? JSON.parse(decodeURIComponent(tag.content)) : undefined;

async function call(route: string, path: string, options?: RequestInit): Promise<Response> {
  const response = await fetch(`${route}?${new URLSearchParams({ path })}`, options).catch(() => {
    throw new SpindriftError('The editor\'s server does not answer. Is "spindrift edit" still running?');
  });
  if (!response.ok) throw new SpindriftError(await response.text(), { file: path || undefined });
  return response;
}

function versionIn(response: Response): string {
  return response.headers.get('ETag')!.replaceAll('"', '');
}

export async function readProjectFile(path: string): Promise<{ blob: Blob; version: string }> {
  const response = await call(ROUTES.file, path);
  return { blob: await response.blob(), version: versionIn(response) };
}

export async function writeProjectFile(path: string, text: string, version: string): Promise<string> {
  const headers = { 'If-Match': `"${version}"` };
  return versionIn(await call(ROUTES.file, path, { method: 'PUT', headers, body: text }));
}

export async function listProjectFolder(path: string): Promise<FolderEntry[]> {
  return (await call(ROUTES.folder, path)).json();
}

export async function projectVersions(paths: readonly string[]): Promise<string[]> {
  return (await call(ROUTES.versions, '', { method: 'POST', body: JSON.stringify(paths) })).json();
}
