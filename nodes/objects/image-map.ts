import { IMAGE_EXTENSIONS, imageAsset } from '../../engine/formats/image/decode.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { pathAtFrame } from '../../engine/graph/paths.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { defineObject, WRAPS } from '../../engine/scene/define.ts';
import { line } from './shared.ts';

const section = 'Map';
const requestFor = (path: string, frame: number) => ({
  kind: imageAsset,
  path: pathAtFrame(path, Math.ceil(frame)),
});

export const imageMap = defineObject({
  type: 'ImageMap',
  category: 'Maps',
  help: 'A picture that nodes can sample: for where particles are born, or for their colour.',
  inputs: {
    path: input.path('', 'A PNG or JPEG file. #### is the frame.', {
      access: 'read',
      extensions: IMAGE_EXTENSIONS,
      section,
    }),
    projection: input.choice(
      ['uv', 'planar'],
      'uv',
      "By a surface's UVs, or cast along the map's own Y from a square one metre wide. Away from a surface it is always cast.",
      { section },
    ),
    wrap: input.choice(WRAPS, 'repeat', 'What lies beyond its edges.', { section }),
  },
  assets: ({ path }, frame) => (path === '' ? [] : [requestFor(path, frame)]),
  map({ path, projection, wrap }, assets, frame) {
    if (path === '') throw new SpindriftError('Its image map has no picture yet. Choose a file for it.');
    return { kind: 'image', image: assets.get(requestFor(path, frame)), projection, wrap };
  },
  marker: () => [
    { ...line([-0.5, 0, -0.5], [0.5, 0, -0.5], [0.5, 0, 0.5], [-0.5, 0, 0.5]), closed: true },
    line([-0.1, 0, -0.35], [0, 0, -0.45], [0.1, 0, -0.35]),
  ],
});
