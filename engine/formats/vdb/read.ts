// A .vdb file: a header, the file's metadata, and grids. Each has a descriptor, metadata, a transform and a tree.
import type { Machine } from '../../memory/tasks.ts';
import { SpindriftError } from '../../problem.ts';
import type { GridClass, Halving, Metadatum } from '../../volume/grid.ts';
import type { Pager } from '../../volume/tree/pager.ts';
import { treeOfTexts } from '../../volume/tree/texts.ts';
import type { Tree } from '../../volume/tree/tree.ts';
import { cutShort, damaged, INT64, UINT32, UINT8 } from '../binary.ts';
import { SourceCursor, type ByteSource } from '../byte-source.ts';
import { descriptionOf, type FileGrid, type GridEntry, type VolumeFile } from '../volume-file.ts';
import { canBeHalved } from './encoding.ts';
import {
  COMPRESSION,
  HALF_KEY,
  HALF_SUFFIX,
  inGrid,
  MAGIC,
  NAME_SEPARATOR,
  TYPE_NAMES,
  UUID_BYTES,
  VERSIONS,
} from './layout.ts';
import { readMap } from './maps.ts';
import { readMetadata, readText } from './metadata.ts';
import type { PointGrid, Points } from './points/point-grid.ts';
import { readPoints } from './points/read.ts';
import { pageTree, readTree, skipTree } from './read-tree.ts';
import { STRINGS_KEY, textIn, withoutTexts } from './strings.ts';

const CLASSES: readonly GridClass[] = ['level set', 'fog volume', 'staggered'];

/** These describe one file's bytes, and a writer works them out again. */
const FILE_FACTS = ['bbox_min', 'bbox_max', 'compression', 'mem_bytes', 'voxel_count', 'delayed_load'];

/** Where a tree is, and how it is saved. An instance has its parent's. */
interface Body {
  entry: GridEntry;
  compression: number;
  start: number;
  end: number;
}

/** Gives whether the file says where its grids end. A stream does not. */
function readHeader(cursor: SourceCursor): boolean {
  if (!MAGIC.startsWith(String.fromCharCode(...cursor.peek(MAGIC.length))) || cursor.left === 0) {
    throw new SpindriftError('This is not an OpenVDB file.');
  }
  cursor.skip(MAGIC.length);
  const version = cursor.number(UINT32);
  if (version < VERSIONS.oldest || version > VERSIONS.newest) {
    const advice = version < VERSIONS.oldest ? ' Save it again with a newer program.' : '';
    throw new SpindriftError(
      `It is in version ${version} of OpenVDB's format, and Spindrift reads ${VERSIONS.oldest} to ${VERSIONS.newest}.${advice}`,
    );
  }
  cursor.skip(2 * UINT32.bytes);
  const hasOffsets = cursor.number(UINT8) !== 0;
  cursor.skip(UUID_BYTES);
  return hasOffsets;
}

function unknownType({ typeName }: GridEntry): SpindriftError {
  return new SpindriftError(
    `Its type, ${JSON.stringify(typeName.slice(0, 100))}, is not one that Spindrift reads: ${Object.keys(TYPE_NAMES).join(', ')}.`,
  );
}

/** Takes what a description has fields for out of the metadata. */
function describe(
  ownName: string,
  savedType: string,
  metadata: Map<string, Metadatum>,
  cursor: SourceCursor,
): GridEntry {
  const typeName = savedType.endsWith(HALF_SUFFIX) ? savedType.slice(0, -HALF_SUFFIX.length) : savedType;
  const known = (Object.keys(TYPE_NAMES) as (keyof typeof TYPE_NAMES)[]).find(
    (key) => TYPE_NAMES[key] === typeName,
  );
  const holdsStrings = known === 'int32' && metadata.get(STRINGS_KEY)?.value === true;
  const type = known === 'half' ? 'float' : holdsStrings ? 'string' : known;
  const isSavedAsHalf = metadata.get(HALF_KEY)?.value ?? typeName !== savedType;
  let halving: Halving | undefined;
  if (known === 'half') halving = 'type';
  else if (isSavedAsHalf === true && type && type !== 'points' && canBeHalved(type)) halving = 'saved';
  const given = metadata.get('name')?.value;
  const gridClass = CLASSES.find((candidate) => candidate === metadata.get('class')?.value);
  if (gridClass) metadata.delete('class');
  if (halving) metadata.delete(HALF_KEY);
  for (const key of ['name', ...FILE_FACTS.map((fact) => `file_${fact}`)]) metadata.delete(key);
  const { map, mapping } = readMap(cursor);
  const name = typeof given === 'string' ? given : ownName;
  return {
    name,
    type,
    typeName,
    gridClass: gridClass ?? 'unknown',
    mapping,
    metadata,
    stored: { map, halving },
  };
}

class VdbFile implements VolumeFile {
  readonly metadata: Map<string, Metadatum>;
  readonly grids: GridEntry[];
  private readonly bodies = new Map<GridEntry, Body>();

  constructor(private readonly source: ByteSource) {
    const cursor = new SourceCursor(source);
    const hasOffsets = readHeader(cursor);
    this.metadata = readMetadata(cursor);
    const parents = new Map<string, Body>();
    for (let left = cursor.number(UINT32); left > 0; left--) {
      cursor.within = 'its list of grids';
      const uniqueName = readText(cursor);
      const [name] = uniqueName.split(NAME_SEPARATOR, 1);
      parents.set(
        uniqueName,
        inGrid(name, () => this.readEntry(cursor, name, hasOffsets, parents)),
      );
    }
    this.grids = [...this.bodies.keys()];
  }

  read(machine: Machine, wanted: readonly GridEntry[] = this.grids, pager?: Pager): FileGrid[] {
    const decoded = new Map<Body, { tree: Tree } | { points: Points }>();
    try {
      return wanted.map((entry) => {
        const body = this.bodies.get(entry)!;
        if (!decoded.has(body))
          decoded.set(
            body,
            inGrid(entry.name, () => this.decode(machine, body, pager)),
          );
        const metadata = body.entry.type === 'string' ? withoutTexts(entry.metadata) : entry.metadata;
        return { ...descriptionOf(entry), metadata, ...decoded.get(body)! };
      });
    } catch (error) {
      for (const made of decoded.values()) if ('tree' in made) made.tree.free();
      throw error;
    }
  }

  readPoints(): PointGrid[] {
    return this.grids
      .filter(({ type }) => type === 'points')
      .map((entry) => ({
        ...descriptionOf(entry),
        points: inGrid(entry.name, () => this.pointsIn(this.bodies.get(entry)!)),
      }));
  }

  private pointsIn({ compression, start, end }: Body): Points {
    return readPoints(new SourceCursor(this.source, start, end), compression);
  }

  private decode(machine: Machine, body: Body, pager?: Pager): { tree: Tree } | { points: Points } {
    const { entry, compression, start, end } = body;
    if (!entry.type) throw unknownType(entry);
    if (entry.type === 'points') return { points: this.pointsIn(body) };
    const encoding = { type: entry.type, halving: entry.stored?.halving, compression };
    const cursor = (): SourceCursor => new SourceCursor(this.source, start, end);
    if (entry.type === 'string') {
      const numbered = readTree(machine, cursor(), { ...encoding, type: 'int32' });
      return { tree: treeOfTexts(numbered, (number) => textIn(entry.metadata, number)) };
    }
    return {
      tree: pager ? pageTree(machine, cursor, encoding, pager) : readTree(machine, cursor(), encoding),
    };
  }

  private readEntry(
    cursor: SourceCursor,
    name: string,
    hasOffsets: boolean,
    parents: Map<string, Body>,
  ): Body {
    cursor.within = "the grid's header";
    const [savedType, parentName] = [readText(cursor), readText(cursor)];
    const [first, , end] = [cursor.number(INT64), cursor.number(INT64), cursor.number(INT64)];
    if (hasOffsets && (first < cursor.at || end < first))
      throw damaged('the grid is unfinished, or out of place');
    if (hasOffsets && end > this.source.length) throw cutShort('this grid');
    if (hasOffsets) cursor.at = first;
    const compression = cursor.number(UINT32);
    if (compression >= 2 * COMPRESSION.blosc) throw damaged('the grid is compressed in no known way');
    const entry = describe(name, savedType, readMetadata(cursor), cursor);
    const { type, stored } = entry;
    const start = cursor.at;
    if (hasOffsets) cursor.skip(end - start);
    else if (parentName === '') {
      if (!type) throw unknownType(entry);
      if (type === 'points') readPoints(cursor, compression);
      else skipTree(cursor, { type, halving: stored?.halving, compression });
    }
    const body = parentName === '' ? { entry, compression, start, end: cursor.at } : parents.get(parentName);
    if (body?.entry.typeName !== entry.typeName)
      throw damaged('the grid is an instance of one that is not there');
    this.bodies.set(entry, body);
    return body;
  }
}

/** Reads what a file says of itself and its grids, and leaves their voxels until they are asked for. */
export function openVdb(source: ByteSource): VolumeFile {
  return new VdbFile(source);
}
