import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { sampleMap, strengthOf } from '../../engine/scene/maps.ts';
import { MAPS, placeOf } from '../scene.ts';

export const MapColor = defineNode({
  type: 'MapColor',
  category: 'Helpers',
  role: 'helper',
  help: 'Samples an image map or a noise map.',
  keywords: ['texture', 'image', 'picture', 'TexmapColor', 'colour'],
  inputs: {
    map: input.required('object', 'The map.', MAPS),
    position: input.optional('vector', "Where to sample. Unset, at the rule's particle.", {
      unit: 'm',
      prominent: true,
    }),
    uv: input.optional('vector', 'For an image that goes by UVs. Unset, it is cast along its own Y.', {
      label: 'UV',
    }),
  },
  outputs: {
    color: output('color', 'The colour there.', { prominent: true }),
    value: output('scalar', 'Its brightness times its alpha.', { prominent: true }),
    alpha: output('scalar', 'Its alpha.'),
  },
  lower({ map, position, uv }, context) {
    const sample = sampleMap(context, map, placeOf(context, position), uv);
    return { ...sample, value: strengthOf(sample) };
  },
});
