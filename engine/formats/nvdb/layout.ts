// Where things lie in a NanoVDB file of version 32. A grid is one buffer of C++ structs, each aligned to 32 bytes.
import type { GridClass } from '../../volume/grid.ts';
import { LEAF, type Level } from '../../volume/tree/layout.ts';
import { STORAGE_BYTES, VALUE_TYPES, type ValueType } from '../../volume/tree/values.ts';

/** A digit follows: 0 for anything, and in later releases 1 for a bare grid and 2 for a file. */
export const MAGIC = 'NanoVDB';
export const MAJOR_VERSION = 32;
export const MAJOR_SHIFT = 21;

/** 32.3.3, which every release from OpenVDB 9 on reads. */
export const WRITTEN_VERSION = (MAJOR_VERSION << MAJOR_SHIFT) | (3 << 10) | 3;

/** By their numbers in a file. */
export const CODEC_NAMES = ['none', 'zip', 'blosc'] as const;
export const CLASSES: readonly GridClass[] = ['unknown', 'level set', 'fog volume', 'staggered'];

/** A file is segments. Each is a header, an entry and a name for each grid, and then those grids. */
export const SEGMENT = { version: 8, grids: 12, codec: 14, bytes: 16 };
export const ENTRY = { gridBytes: 0, fileBytes: 8, nameBytes: 136, bytes: 176 };

export const GRID = {
  version: 16,
  count: 28,
  gridBytes: 32,
  name: 40,
  singleMap: 296,
  matrix: 384,
  translation: 528,
  gridClass: 632,
  type: 636,
  bytes: 672,
};

/** It follows the grid's header. Its offsets and counts are for leaves, lower and upper nodes, and the root. */
export const TREE = { offsets: GRID.bytes, counts: GRID.bytes + 32, end: GRID.bytes + 64 };

export const ROOT = { tiles: 24, background: 28 };
export const ROOT_TILE = { key: 0, child: 8, active: 16, value: 20 };
export const ROOT_KEY_BITS = 21n;

export const LEAF_FIELDS = { flags: 15, mask: 16, statistics: 80, least: 80, quantum: 84, codes: 96 };
export const BRANCH_MASK = 32;

export interface NanoType {
  name: string;
  /** Left out for one that we do not read. */
  type?: ValueType;
  /** For floats that a leaf holds as steps above its least value. With 0, each leaf says how many. */
  bits?: number;
}

/** By their numbers in a file. */
export const NANO_TYPES: readonly NanoType[] = [
  { name: 'unknown' },
  { name: 'float', type: 'float' },
  { name: 'double', type: 'double' },
  { name: 'int16' },
  { name: 'int32', type: 'int32' },
  { name: 'int64', type: 'int64' },
  { name: 'Vec3f', type: 'vec3f' },
  { name: 'Vec3d', type: 'vec3d' },
  { name: 'Mask', type: 'mask' },
  { name: 'Half' },
  { name: 'uint32' },
  { name: 'bool', type: 'bool' },
  { name: 'RGBA8' },
  { name: 'Fp4', type: 'float', bits: 4 },
  { name: 'Fp8', type: 'float', bits: 8 },
  { name: 'Fp16', type: 'float', bits: 16 },
  { name: 'FpN', type: 'float', bits: 0 },
  { name: 'Vec4f', type: 'vec4f' },
  { name: 'Vec4d', type: 'vec4d' },
  { name: 'Index' },
  { name: 'OnIndex' },
  { name: 'IndexMask' },
  { name: 'OnIndexMask' },
  { name: 'PointIndex' },
  { name: 'Vec3u8' },
  { name: 'Vec3u16' },
  { name: 'uint8' },
];

export const aligned = (offset: number, step = 32): number => Math.ceil(offset / step) * step;

/** The sizes and offsets that depend on a grid's type. */
export class NodeLayout {
  readonly isSwitch: boolean;
  readonly components: number;
  readonly scalarBytes: number;
  readonly valueBytes: number;
  /** The least and the greatest value, and then the mean and the deviation, which are scalars. */
  readonly statisticsBytes: number;
  /** An entry of a branch is a value, or the offset of a child. */
  readonly entryBytes: number;
  readonly background: number;
  readonly rootBytes: number;
  readonly tileValue: number;
  readonly tileBytes: number;

  constructor(
    readonly type: ValueType,
    readonly bits?: number,
  ) {
    this.isSwitch = type === 'bool' || type === 'mask';
    this.components = VALUE_TYPES[type].components;
    this.scalarBytes = this.isSwitch ? 1 : STORAGE_BYTES[VALUE_TYPES[type].storage];
    this.valueBytes = this.components * this.scalarBytes;
    this.statisticsBytes = 2 * (this.valueBytes + this.scalarBytes);
    this.entryBytes = aligned(this.valueBytes, 8);
    this.background = aligned(ROOT.background, this.scalarBytes);
    this.rootBytes = aligned(this.background + this.valueBytes + this.statisticsBytes);
    this.tileValue = aligned(ROOT_TILE.value, this.scalarBytes);
    this.tileBytes = aligned(this.tileValue + this.valueBytes);
  }

  /** A branch has two masks: of its active tiles, and of its children. */
  statisticsOf(level: Level): number {
    return level === LEAF ? LEAF_FIELDS.statistics : BRANCH_MASK + level.entries / 4;
  }

  valuesOf(level: Level): number {
    if (level === LEAF && this.isSwitch) return LEAF_FIELDS.statistics;
    if (level === LEAF && this.bits !== undefined) return LEAF_FIELDS.codes;
    return aligned(this.statisticsOf(level) + this.statisticsBytes);
  }

  bytesOf(level: Level, bits = this.bits): number {
    if (level !== LEAF) return this.valuesOf(level) + level.entries * this.entryBytes;
    const bitsOfValue = bits ?? (this.isSwitch ? Number(this.type === 'bool') : 8 * this.valueBytes);
    return aligned(this.valuesOf(LEAF) + (LEAF.entries * bitsOfValue) / 8);
  }
}
