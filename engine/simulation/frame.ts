// A simulated frame as plain data: what the viewer draws, and what crosses from the engine's worker.
import type { Mesh } from '../geometry/mesh.ts';
import type { Vector3 } from '../math/vector.ts';
import type { HeapUse } from '../memory/allocator.ts';
import type { ChannelType } from '../particles/channels.ts';
import type { Strips } from '../particles/ribbons.ts';
import type { Shape } from '../particles/shapes.ts';
import type { Problem } from '../problem.ts';
import type { PagingStatistics } from '../volume/tree/pager.ts';
import type { Bulk } from './bulk.ts';
import type { Exhibit } from './exhibits.ts';

export interface ChannelData {
  type: ChannelType;
  /** Each particle's components side by side: x, y, z, x, y, z… */
  values: Float32Array | Int32Array;
  /** Of a text channel, whose values are indices into this sorted list. */
  texts?: string[];
}

export interface GroupFrame {
  id: string;
  /** Of this group alone, without its subgroups. */
  count: number;
  /** The colour of particles that have no `color` channel. */
  color: Vector3;
  /** Every channel that the group has. One that it lacks has its initial value: see `CHANNELS`. */
  available: Record<string, ChannelType>;
  /** Those of them that were asked for. */
  channels: Record<string, ChannelData>;
  /** For each kind of ribbon that its particles have. They come whenever `shape` is asked for. */
  ribbons?: Strips[];
}

/** Lines that a node draws to explain itself, such as an emitter's opening. */
export interface Guide {
  set: string;
  node: string;
  /** `outline` is the thing itself, `detail` is drawn fainter, and `blocked` is a part that is shut. */
  style: 'outline' | 'detail' | 'blocked';
  /** Six numbers for each line: its two ends in the world. */
  lines: number[];
}

/** What one rule cost over the steps of a frame. */
export interface RuleProfile {
  set: string;
  /** The node that starts the rule. */
  node: string;
  /** In the frame's last step. For a generator's births, in the whole frame. */
  elements: number;
  milliseconds: number;
}

/** A file that a node reads under a memory cap. */
export interface PagedFile {
  set: string;
  node: string;
  file: string;
}

export interface MemoryReport extends HeapUse {
  poolBytes: number;
  paging: (PagedFile & PagingStatistics)[];
}

export interface DisplayFrame {
  frame: number;
  /** Seconds, at the end of the frame. */
  time: number;
  groups: GroupFrame[];
  shapes: Shape[];
  /** What shapes of the kind `pieces` are made of. */
  kits?: Bulk<Mesh>[];
  /** The objects that particles have taken the place of. */
  replaced?: string[];
  guides: Guide[];
  exhibits: Exhibit[];
  rules: RuleProfile[];
  /** All that the frame took to simulate. */
  milliseconds: number;
  /** As it was when the frame had been simulated. */
  memory?: MemoryReport;
  /** What nodes have reported while simulating up to this frame. */
  warnings: Problem[];
}

/** What flowed from an output during a frame. */
export interface Probe {
  count: number;
  /** One for each component. A particle wire has none. */
  components: { name: string; min: number; max: number; mean: number; histogram: number[] }[];
  /** What a field or a mesh holds: each grid's active voxels, or the vertices and the triangles. */
  contents?: { name: string; grid?: string; count: number; noun: 'voxel' | 'point' | 'triangle' }[];
}
