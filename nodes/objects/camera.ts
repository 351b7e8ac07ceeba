import { onCircle } from '../../engine/geometry/builder.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { DEFAULT_FIELD_OF_VIEW } from '../../engine/graph/document/look.ts';
import type { Vector3 } from '../../engine/math/vector.ts';
import { defineObject } from '../../engine/scene/define.ts';
import { line } from './shared.ts';

export const camera = defineObject({
  type: 'Camera',
  category: 'Cameras',
  help: 'A view that can be keyed and looked through. It looks along its own -Z, with +Y up.',
  inputs: {
    fieldOfView: input.scalar(DEFAULT_FIELD_OF_VIEW, 'From the bottom of the picture to its top.', {
      label: 'Field of View',
      unit: '°',
      min: 1,
      max: 170,
      section: 'Lens',
    }),
  },
  lens: ({ fieldOfView }) => ({ fieldOfView }),
  marker({ fieldOfView }) {
    const [depth, y] = onCircle(fieldOfView / 720).map((part) => part * 0.6);
    const x = (y * 16) / 9;
    // prettier-ignore
    const corners: Vector3[] = [[-x, -y, -depth], [x, -y, -depth], [x, y, -depth], [-x, y, -depth]];
    return [
      { points: corners, closed: true },
      ...corners.map((corner) => line([0, 0, 0], corner)),
      line([-y / 2, y, -depth], [0, y * 1.6, -depth], [y / 2, y, -depth]),
    ];
  },
});
