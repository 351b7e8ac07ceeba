// Files in memory, and small things to put in them.
import { mergeMeshes, transformMesh } from '../../geometry/combine.ts';
import { boxMesh } from '../../geometry/primitives.ts';
import { transformFrom } from '../../geometry/transform.ts';
import { CHANNELS, COMPONENTS } from '../../particles/channels.ts';
import { readContents } from '../read.ts';
import { writeContents } from '../write.ts';

export function read(content, name = 'file', beside = {}) {
  const readBeside = async (path) => beside[path] ?? Promise.reject(new Error('There is no such file.'));
  return readContents(new Uint8Array(Buffer.from(content)), name, readBeside);
}

export const write = (name, contents) => Buffer.concat([...writeContents(name, contents)]);

/** Each channel's components, as plain lists. */
export function channelsOf({ particles }) {
  return Object.fromEntries(
    particles.channels.map(({ name, columns }) => [name, columns.map((column) => [...column])]),
  );
}

/** A unit cube, and a box of 1 × 2 × 3 beside it: an area of 28, with every layer that a mesh can have. */
export function sampleMesh() {
  const boxes = [
    boxMesh([1, 1, 1]),
    transformMesh(boxMesh([1, 2, 3]), transformFrom([3, 0, 0], [0, 0, 0, 1], [1, 1, 1])),
  ];
  const mesh = mergeMeshes(boxes);
  mesh.parts.forEach((part, index) => (part.name = ['cube', 'tall böx'][index]));
  mesh.colors = mesh.positions.map((value) => (value > 0 ? 0.8 : 0.2));
  mesh.uvSets.push(mesh.uvSets[0].map((value) => value / 4));
  mesh.materialIds = new Uint32Array(24).map((_, triangle) => [7, 2, 4][Math.floor(triangle / 8)]);
  return { kind: 'mesh', mesh };
}

/** Every built-in channel, and one of each type of the artist's own. */
export function sampleParticles(count = 3) {
  const own = Object.keys(COMPONENTS)
    .filter((type) => type !== 'text')
    .map((type) => ({ name: `my_${type}`, type }));
  const all = [...Object.values(CHANNELS).filter(({ name }) => name !== '_travel'), ...own];
  const channels = all.map(({ name, type }, index) => ({
    name,
    type,
    columns: COMPONENTS[type].map((_, part) =>
      type === 'int'
        ? new Int32Array(count).map((_, row) => 2 ** 24 + 2 * row + 1)
        : new Float32Array(count).map((_, row) =>
            name === 'lifeSpan' ? Infinity : Math.sin(index + 7 * part + 3 * row) ** 2,
          ),
    ),
  }));
  return { kind: 'particles', particles: { count, channels } };
}
