// The one folder that the editor's server may read and write.
import { createHash, randomUUID } from 'node:crypto';
import { constants } from 'node:fs';
import { access, lstat, open, readdir, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';

import { isAbsolutePath, normalizePath } from '../../../engine/graph/paths.ts';
import { LIMITS } from '../../../engine/limits.ts';
import { ABSENT, GRAPH_EXTENSION, type FolderEntry, type ProjectInfo } from '../../project.ts';
import { Refusal, refusalOf } from './refusal.ts';

export function hashOf(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex').slice(0, 32);
}

export class ProjectFolder {
  /** Saves take turns, so that of two made from the same version only the first succeeds. */
  private lastSave: Promise<unknown> = Promise.resolve();

  /** `root` has no links in it. `file` is the graph named on the command line, whatever its name. */
  constructor(
    readonly root: string,
    private readonly file?: string,
  ) {}

  get info(): ProjectInfo {
    return { id: hashOf(this.root), name: basename(this.root), file: this.file };
  }

  isGraph(path: string): boolean {
    return path.endsWith(GRAPH_EXTENSION) || path === this.file;
  }

  /** Hidden files are refused too: the folder may be a home folder or a repository. */
  private checkInside(path: string): void {
    const parts = path.split('/');
    if (parts[0] === '..') throw new Refusal(403, "That path leaves the project's folder.");
    if (path !== this.file && parts.some((part) => part.startsWith('.'))) {
      throw new Refusal(403, 'Hidden files and folders are not served.');
    }
  }

  private cleaned(path: string): string {
    if (/\p{Cc}/u.test(path)) throw new Refusal(400, 'A path cannot hold control characters.');
    if (isAbsolutePath(path))
      throw new Refusal(403, "The editor takes only paths inside the project's folder.");
    const clean = normalizePath(path);
    this.checkInside(clean);
    return clean;
  }

  /** Where something that exists really is, once every link is followed. */
  private async locate(path: string): Promise<string> {
    const real = await realpath(join(this.root, this.cleaned(path)));
    const inside = relative(this.root, real);
    this.checkInside(isAbsolute(inside) ? '..' : inside.replaceAll(sep, '/'));
    return real;
  }

  async locateFile(path: string): Promise<string> {
    const real = await this.locate(path);
    if (!(await stat(real)).isFile()) throw new Refusal(404, 'That is not an ordinary file.');
    return real;
  }

  async readGraph(path: string): Promise<Uint8Array> {
    const real = await this.locateFile(path);
    if ((await stat(real)).size > LIMITS.graphBytes) throw new Refusal(413, 'That is too large for a graph.');
    return readFile(real);
  }

  /** A graph's version is its content. An asset may be huge, so its size and time stand in for that. */
  async versionOf(path: string): Promise<string> {
    try {
      if (this.isGraph(path)) return hashOf(await this.readGraph(path));
      const { size, mtimeMs } = await stat(await this.locateFile(path));
      return `${size}-${mtimeMs}`;
    } catch (error) {
      if (refusalOf(error).status === 404) return ABSENT;
      throw error;
    }
  }

  async list(path: string): Promise<FolderEntry[]> {
    const entries: FolderEntry[] = [];
    for (const entry of await readdir(await this.locate(path), { withFileTypes: true })) {
      const { name } = entry;
      if (name.startsWith('.')) continue;
      const followed = (): Promise<Pick<typeof entry, 'isFile' | 'isDirectory'>> =>
        this.locate(`./${path}/${name}`).then((real) => stat(real));
      const target = entry.isSymbolicLink() ? await followed().catch(() => undefined) : entry;
      if (target?.isFile() || target?.isDirectory()) entries.push({ name, isFolder: target.isDirectory() });
    }
    return entries;
  }

  /** Writes a graph whole or not at all, and only over the version that the editor has seen. */
  save(path: string, bytes: Uint8Array, expected: string): Promise<string> {
    const saving = this.lastSave.then(() => this.replace(this.cleaned(path), bytes, expected));
    this.lastSave = saving.catch(() => undefined);
    return saving;
  }

  private async replace(path: string, bytes: Uint8Array, expected: string): Promise<string> {
    const named = join(await this.locate(dirname(path)), basename(path));
    const exists = await lstat(named).catch(() => undefined);
    const target = exists ? await this.locateFile(path) : named;
    if (!this.isGraph(path) || !this.isGraph(relative(this.root, target))) {
      throw new Refusal(403, `The editor saves only graphs, whose names end in ${GRAPH_EXTENSION}.`);
    }
    if (exists) await access(target, constants.W_OK);
    const temporary = join(dirname(target), `.spindrift-${randomUUID()}`);
    const handle = await open(temporary, 'wx');
    try {
      if (exists) await handle.chmod((await stat(target)).mode);
      await handle.writeFile(bytes);
      await handle.sync();
      await handle.close();
      if ((await this.versionOf(path)) !== expected) {
        throw new Refusal(412, 'The file has been changed by something else.');
      }
      await rename(temporary, target);
    } finally {
      await handle.close();
      await rm(temporary, { force: true });
    }
    return hashOf(bytes);
  }
}
