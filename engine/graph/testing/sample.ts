/** A small graph file that uses most of the format. Tests change their own copy. */
export function sampleFile() {
  return {
    spindrift: 1,
    settings: { fps: 30, frames: [1, 120], substeps: 2, seed: 7 },
    parameters: { speed: { type: 'scalar', value: 2 } },
    groups: [{ id: 'nozzle' }, { id: 'water', color: '#4aa3ff' }],
    sets: [
      {
        id: 'emit',
        nodes: [
          {
            id: 'place',
            type: 'PositionBorn',
            params: { group: 'nozzle', mode: 'once', count: 1, position: [0, 2, 0], speed: 0, size: 0.5 },
          },
          { id: 'each', type: 'PPass', params: { group: 'nozzle' } },
          {
            id: 'tap',
            type: 'FlowEmitter',
            params: {
              group: 'water',
              shape: 'square',
              type: 'raster',
              rasterSize: 0.05,
              speed: { parameter: 'speed' },
              xGate: {
                keys: [
                  [1, 0],
                  [120, 0.8],
                ],
              },
            },
          },
        ],
        wires: [['each.particle', 'tap.particle']],
      },
      {
        id: 'fall',
        nodes: [
          { id: 'each', type: 'PPass', params: { group: 'water' } },
          { id: 'gravity', type: 'Force', params: { acceleration: [0, -9.81, 0] } },
          { id: 'aim', type: 'Alignment', params: { type: 'travel' } },
          { id: 'save', type: 'ParticleOut', params: { group: 'water', path: 'water.####.ply' } },
        ],
        wires: [
          ['each.particle', 'gravity.particle'],
          ['each.particle', 'aim.particle'],
        ],
      },
    ],
  };
}
