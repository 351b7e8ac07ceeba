import { valueOf } from './simulate.ts';

export const moving = (from, to) => ({
  keys: [
    [0, from],
    [30, to],
  ],
});

export const ask = (type, objects, inputs, port, frames) =>
  valueOf((set, _, graph) => {
    for (const [id, [objectType, params]] of Object.entries(objects)) graph.object(id, objectType, params);
    return set.add(type, inputs)[port];
  }, frames);

export const SLAB = {
  slab: [
    'Box',
    { position: moving([0, 0, 0], [0, 30, 0]), rotation: [0, 90, 0], scale: [4, 1, 2], color: '#ff0000' },
  ],
};
