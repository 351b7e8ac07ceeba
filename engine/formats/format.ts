// What a file format says about itself, and what a file can hold.
import type { ReadFile } from '../assets.ts';
import type { Mesh } from '../geometry/mesh.ts';
import type { Machine } from '../memory/tasks.ts';
import type { Channel } from '../particles/channels.ts';
import type { ParticleSource } from '../particles/group.ts';
import type { ByteSource } from './byte-source.ts';
import type { Convention } from './conventions.ts';
import type { ParticleTable } from './particle-table.ts';
import type { FileGrid, VolumeFile, VolumeWriting } from './volume-file.ts';

/** For each kind of content: what a reader gives, and what a writer takes. */
interface Kinds {
  mesh: { read: { mesh: Mesh }; written: [mesh: Mesh] };
  particles: {
    read: { particles: ParticleTable };
    written: [groups: readonly ParticleSource[], channels: readonly Channel[]];
  };
  volume: {
    read: { volumes: VolumeFile };
    written: [machine: Machine, grids: readonly FileGrid[], options?: VolumeWriting];
  };
}

export type ContentKind = keyof Kinds;
export type Written<Kind extends ContentKind> = Kinds[Kind]['written'];

export const KIND_WORDS: Record<ContentKind, string> = {
  mesh: 'a mesh',
  particles: 'particles',
  volume: 'volumes',
};

/** What a file says of its own space. Readers report it, and never apply it. */
export interface Space {
  upAxis?: 'y' | 'z';
  metersPerUnit?: number;
}

export type Contents<Kind extends ContentKind = ContentKind> = {
  [Each in Kind]: { kind: Each } & Kinds[Each]['read'] & Space;
}[Kind];

export interface Reading {
  /** Reads a file that this one names, by a path that starts from this one's folder. */
  readBeside: ReadFile;
  /** For something in the file that is left out. */
  warn(message: string): void;
}

/** The start of a file. */
export interface Head {
  /** A character for each byte. */
  raw: string;
  /** Decoded, with no byte-order mark. */
  text: string;
  /** Of the whole file. */
  length: number;
}

export type Writers = { [Kind in ContentKind]?: (...written: Written<Kind>) => Iterable<Uint8Array> };

export interface Format {
  name: string;
  /** In lower case. A file whose name ends in `.gz` is written gzipped. */
  extensions: readonly string[];
  holds: readonly ContentKind[];
  /** Its own names for our channels, if it has any. */
  convention?: Convention;
  /** Whether its particles can have text channels. */
  holdsText?: boolean;
  recognizes(head: Head): boolean;
  /** It imports its reader when it is called, so that a run loads only those that it needs. */
  read(bytes: Uint8Array, reading: Reading): Promise<Contents>;
  /** For a format whose files need not be in memory to be read. */
  open?(source: ByteSource): VolumeFile | Promise<VolumeFile>;
  write: Writers;
}
