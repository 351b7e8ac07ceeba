// One frame of a recorded set. docs/formats.md has the layout, which every later release must read.
import * as z from 'zod';

import type { AssetKind } from '../assets.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { builtInChannel, COMPONENTS, type Channel } from '../particles/channels.ts';
import type { ParticleCopies } from '../particles/copies.ts';
import { BLENDINGS, FACINGS, STANDARD_SHAPES, type Shape } from '../particles/shapes.ts';
import { SpindriftError } from '../problem.ts';
import { damaged } from './binary.ts';
import { decodePlain, encodePlain } from './plain.ts';
import { encodeText } from './rows.ts';

/** The particles as the set's rules left them, before they moved. */
export interface RecordedStep extends ParticleCopies {
  /** The first id that the set gave in this step, and the one after its last. */
  births: [number, number];
}

export interface Recording {
  fps: number;
  steps: RecordedStep[];
  /** Those that the particles have, by their indices. */
  shapes: [number, Shape][];
  kits: [number, Mesh][];
  replaced: string[];
}

const MAGIC = 'Spindrift recording ';
const VERSION = 1;

export function* writeRecording(recording: Recording): Generator<Uint8Array> {
  yield encodeText(`${MAGIC}${VERSION}\n`);
  yield* encodePlain(recording);
}

function schema(): z.ZodType {
  const [index, floats, words] = [
    z
      .int()
      .min(0)
      .max(2 ** 31),
    z.instanceof(Float32Array),
    z.instanceof(Uint32Array),
  ];
  const channel = z
    .object({
      name: z.string(),
      type: z.enum(Object.keys(COMPONENTS) as Channel['type'][]),
      initial: z.array(z.custom((part) => typeof part === 'number')),
      columns: z.array(z.union([floats, z.instanceof(Int32Array)])),
    })
    .refine(
      ({ name, type, initial, columns }) =>
        (builtInChannel(name)?.type ?? type) === type &&
        [initial, columns].every(({ length }) => length === COMPONENTS[type].length),
    );
  const group = z
    .object({ id: z.string(), count: index, channels: z.array(channel) })
    .refine(
      ({ count, channels }) =>
        (count === 0 || channels.some(({ name }) => name === 'id')) &&
        channels.every(({ columns }) => columns.every(({ length }) => length === count)),
    );
  const keys = z.array(z.array(z.unknown()).min(2));
  const film = z.object({ map: z.string().optional(), blending: z.enum(BLENDINGS), fade: keys });
  const shape = z.union([
    z.object({ kind: z.literal('standard'), name: z.enum(STANDARD_SHAPES) }),
    z.object({
      kind: z.literal('pieces'),
      kit: index,
      parts: z.array(index),
      center: z.array(z.number()).length(3),
      size: z.number(),
    }),
    z.object({ kind: z.literal('object'), object: z.string(), part: index.optional() }),
    film.extend({ kind: z.literal('sprite'), facing: z.enum(FACINGS), columns: index, rows: index }),
    film.extend({ kind: z.literal('ribbon'), taper: keys, gradient: keys }),
    z.object({ kind: z.literal('none') }),
  ]);
  const kit = z
    .object({
      positions: floats,
      triangles: words,
      normals: floats.optional(),
      uvSets: z.array(floats),
      colors: floats.optional(),
      attributes: z.array(z.object({ name: z.string(), size: z.literal([1, 3]), values: floats })).optional(),
      materialIds: words.optional(),
      materialNames: z.array(z.string().nullable()).optional(),
      parts: z.array(z.object({ name: z.string(), firstTriangle: index, triangleCount: index })),
    })
    .refine(
      ({ positions, triangles, parts }) =>
        triangles.every((vertex) => 3 * vertex < positions.length) &&
        parts.every((part) => 3 * (part.firstTriangle + part.triangleCount) <= triangles.length),
    );
  return z.object({
    fps: z.number().positive(),
    steps: z.array(
      z.object({
        births: z.tuple([index, index]),
        groups: z.array(group),
        texts: z.array(z.string()).optional(),
      }),
    ),
    shapes: z.array(z.tuple([index, shape])),
    kits: z.array(z.tuple([index, kit])),
    replaced: z.array(z.string()),
  });
}

let checker: z.ZodType | undefined;

export function readRecording(bytes: Uint8Array): Recording {
  const start = bytes.subarray(0, 64).indexOf(10) + 1;
  const head = new TextDecoder().decode(bytes.subarray(0, start));
  if (!head.startsWith(MAGIC))
    throw new SpindriftError('It is no recording. Make one with a Recorder in the mode record.');
  if (head !== `${MAGIC}${VERSION}\n`)
    throw new SpindriftError('It was recorded by a later release of Spindrift. Upgrade to play it.');
  let recording: Recording;
  try {
    recording = decodePlain(bytes.subarray(start)) as Recording;
  } catch (error) {
    throw error instanceof SpindriftError ? error : damaged('its list of contents cannot be read');
  }
  if (!(checker ??= schema()).safeParse(recording).success) throw damaged('its contents do not fit together');
  const kits = new Map(recording.kits);
  for (const [, shape] of recording.shapes)
    if (
      shape.kind === 'pieces' &&
      !shape.parts.every((part) => part <= (kits.get(shape.kit)?.parts.length ?? -1))
    )
      throw damaged('a shape has pieces that it lacks');
  return recording;
}

export const RECORDING_FILE: AssetKind<Recording> = { name: 'recording', decode: readRecording };
