import { defineNode } from '../../engine/graph/declare/node.ts';
import { output } from '../../engine/graph/declare/ports.ts';
import { placeOf } from '../scene.ts';
import { fieldInput, gridInput, interpolationInput, readerOf, samplePlaceInput } from './shared.ts';

export const FieldSample = defineNode({
  type: 'FieldSample',
  category: 'Fields',
  role: 'helper',
  help: "Gives a field's value at a place.",
  keywords: ['volume sample', 'lookup', 'density', 'distance', 'gradient', 'vdb', 'colour', 'dye'],
  inputs: {
    field: fieldInput,
    grid: gridInput,
    position: samplePlaceInput,
    interpolation: interpolationInput,
  },
  outputs: {
    value: output('scalar', 'The value there. Of a vector, its length.', { prominent: true }),
    vector: output('vector', 'The value as a vector, or a colour. A number is given three times.', {
      prominent: true,
    }),
    gradient: output('vector', "The way that the value, or a vector's X, grows, for each metre."),
    active: output('bool', 'Whether the nearest voxel is active.'),
  },
  lower({ field, grid, position, interpolation }, context) {
    const reader = readerOf(context, field, grid);
    const place = placeOf(context, position);
    const vector = reader.at(place, interpolation);
    return {
      vector,
      value: reader.isVector.select(vector.length(), vector.x),
      active: reader.isActive(reader.indexFromWorld(place).map((part) => part.add(0.5).floor().to('i32'))),
      gradient: reader.slopesAt(place)[0],
    };
  },
});
