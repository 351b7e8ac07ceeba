// Chunks and instances over many frames, as one animation.
import { formatCount } from '../count.ts';
import { writeAnimatedGlb, type Track } from '../formats/gltf/animation.ts';
import { asOnePart } from '../geometry/combine.ts';
import { assemble } from '../geometry/kit.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { unitMeshOf } from '../geometry/parts.ts';
import { standardShapeMesh } from '../geometry/standard-shapes.ts';
import { LIMITS } from '../limits.ts';
import { CHANNELS, type Channel } from '../particles/channels.ts';
import type { Shape } from '../particles/shapes.ts';
import { SpindriftError } from '../problem.ts';
import type { DisplayFrame, GroupFrame } from '../simulation/frame.ts';
import type { Scene } from './scene.ts';
import { tinted } from './shape-mesh.ts';

function valueIn({ channels }: GroupFrame, { name, initial }: Channel, index: number): number[] {
  return initial.map((fallback, part) => channels[name]?.values[initial.length * index + part] ?? fallback);
}

/** A particle is a node for as long as it keeps one shape, in the colour that it first has. */
export class AnimatedShapes {
  private readonly times: number[] = [];
  private readonly meshes: Mesh[] = [];
  /** By a shape's index and a colour. */
  private readonly meshNumbers = new Map<string, number | undefined>();
  private readonly tracks = new Map<string, Track>();
  private poses = 0;

  constructor(private readonly scene: Scene) {}

  async add(frame: DisplayFrame): Promise<void> {
    const key = this.times.push(frame.time) - 1;
    for (const group of frame.groups) {
      for (let index = 0; group.channels.shape && index < group.count; index++) {
        const [[id], [shape], [size]] = [CHANNELS.id, CHANNELS.shape, CHANNELS.size].map((channel) =>
          valueIn(group, channel, index),
        );
        let track = this.tracks.get(`${id} ${shape}`);
        if (!track || track.firstKey + track.poses.length / 10 < key) {
          const mesh = await this.meshFor(frame, shape, group, index);
          if (mesh === undefined) continue;
          if (track) this.tracks.set(`${id} ${shape} ${key}`, track);
          this.tracks.set(
            `${id} ${shape}`,
            (track = { name: `${group.id}_${id}`, mesh, firstKey: key, poses: [] }),
          );
        }
        if (++this.poses > LIMITS.poses)
          throw new SpindriftError(
            `An animation may have ${formatCount(LIMITS.poses)} poses, counting each shape on each frame. Use fewer frames or particles.`,
          );
        const stretch = valueIn(group, CHANNELS.scale, index).map((factor) => factor * size);
        track.poses.push(
          ...valueIn(group, CHANNELS.position, index),
          ...valueIn(group, CHANNELS.alignment, index),
          ...stretch,
        );
      }
    }
  }

  toGlb(): Iterable<Uint8Array> {
    if (this.tracks.size === 0)
      throw new SpindriftError(
        'No particle has a solid shape in these frames, so there is nothing to animate.',
      );
    return writeAnimatedGlb(this.meshes, [...this.tracks.values()], this.times);
  }

  private async meshFor(
    frame: DisplayFrame,
    shape: number,
    group: GroupFrame,
    index: number,
  ): Promise<number | undefined> {
    const own = group.channels.color && valueIn(group, CHANNELS.color, index);
    const key = `${shape} ${own ?? group.id}`;
    if (!this.meshNumbers.has(key)) {
      const mesh = await this.meshOf(frame, frame.shapes[shape]);
      const colored = mesh?.triangles.length
        ? asOnePart(tinted(mesh, own, group.color), `shape${this.meshes.length}`)
        : undefined;
      this.meshNumbers.set(key, colored && this.meshes.push(colored) - 1);
    }
    return this.meshNumbers.get(key);
  }

  private async meshOf(frame: DisplayFrame, shape: Shape | undefined): Promise<Mesh | undefined> {
    if (shape?.kind === 'standard') return standardShapeMesh(shape.name);
    if (shape?.kind === 'pieces')
      return assemble(frame.kits![shape.kit].data, shape.parts, shape.center, shape.size);
    if (shape?.kind !== 'object') return undefined;
    const state = this.scene.objectAt(shape.object, frame.frame)!;
    await this.scene.assets.load(this.scene.requestsOf(state));
    return unitMeshOf(this.scene.meshOf(state)!, shape.part).mesh;
  }
}
