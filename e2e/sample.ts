/** A small, quick graph with a parameter, keys, two sets and an output. It draws cheaply without a GPU. */
export function sample() {
  const tap = {
    group: 'water',
    type: 'raster',
    rasterSize: 0.15,
    speed: { parameter: 'speed' },
    xGate: {
      keys: [
        [1, 0],
        [21, 0.5],
      ],
    },
  };
  const display = { mode: 'points' };
  return {
    spindrift: 1,
    settings: { frames: [1, 40] },
    parameters: { speed: { type: 'scalar', value: 2 } },
    groups: [
      { id: 'nozzle', display },
      { id: 'water', color: '#4aa3ff', display },
    ],
    sets: [
      {
        id: 'emit',
        nodes: [
          {
            id: 'place',
            type: 'PositionBorn',
            params: { group: 'nozzle', mode: 'once', count: 1, speed: 0, size: 0.5 },
          },
          { id: 'each', type: 'PPass', params: { group: 'nozzle' } },
          { id: 'tap', type: 'FlowEmitter', params: tap },
        ],
        wires: [['each.particle', 'tap.particle']],
      },
      {
        id: 'fall',
        nodes: [
          { id: 'each', type: 'PPass', params: { group: 'water' } },
          { id: 'gravity', type: 'Force', params: { acceleration: [0, -9.81, 0] } },
          { id: 'save', type: 'ParticleOut', params: { group: 'water', path: 'water.####.ply' } },
        ],
        wires: [['each.particle', 'gravity.particle']],
      },
    ],
    view: { grid: false },
  };
}

export const paramsOf = (graph, id) =>
  graph.sets.flatMap(({ nodes }) => nodes).find((node) => node.id === id).params;
