// Particles as plain data outside the heap, for checkpoints and recordings.
import { numberTexts } from '../memory/texts.ts';
import type { Channel } from './channels.ts';
import type { ParticleGroup } from './group.ts';

export interface GroupCopy {
  id: string;
  count: number;
  channels: (Channel & { columns: (Float32Array | Int32Array)[] })[];
}

export interface ParticleCopies {
  groups: GroupCopy[];
  /** What the words of text channels stand for, if there are any. */
  texts?: string[];
}

export function copyGroups(
  sources: readonly ParticleGroup[],
  isKept: (channel: Channel) => boolean = () => true,
): ParticleCopies {
  const groups = sources.map((group) => ({
    id: group.id,
    count: group.count,
    channels: group.channels.filter(isKept).map(({ name, type, initial }) => ({
      name,
      type,
      initial,
      columns: initial.map((_, part) => group.column(name, part)!.slice()),
    })),
  }));
  const words = groups.flatMap(({ channels }) =>
    channels.flatMap(({ type, columns }) => (type === 'text' ? columns : [])),
  );
  if (words.length === 0) return { groups };
  const { texts, indexOf } = numberTexts(words, (word) => sources[0].textOf(word));
  for (const column of words) column.set(column.map(indexOf));
  return { groups, texts };
}
