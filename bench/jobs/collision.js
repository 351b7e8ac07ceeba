// Particles pulled hard against a tumbling torus of about 100,000 triangles.
import { GraphBuilder, Simulation } from 'spindrift';

const COUNT = 100_000;
const FRAMES = 60;
const [RADIUS, TUBE, SEGMENTS, TURN] = [1, 0.4, 318, 400];

const graph = new GraphBuilder();
/** @type {{ keys: [number, number[]][] }} */
const rotation = {
  keys: [
    [0, [0, 0, 0]],
    [FRAMES, [TURN, 0, 0]],
  ],
};
const ring = graph.object('ring', 'Torus', {
  radius: RADIUS,
  tubeRadius: TUBE,
  segments: SEGMENTS,
  rotation,
});
const set = graph.set('main');
set.add('PositionBorn', {
  mode: 'once',
  count: COUNT,
  position: [0, 3, 0],
  radius: 1.4,
  direction: [0, -1, 0],
  speed: 25,
  speedVariation: 1,
  spreadAngle: 20,
});
const { particle } = set.add('PPass');
set.add('Attractor', { particle, strength: 40 });
set.add('Drag', { particle });
const { hit } = set.add('Collide', { particle, shape: 'objects', objects: [ring], bounce: 0.3 });
set.add('SetChannel', { particle: hit, channel: 'hits', mode: 'add', scalar: 1 });

/**
 * By the torus's own equation. Its flat triangles lie less than a fifth of a millimetre from that, and a
 * particle that had got through would not stay so near the surface.
 * @param {Float32Array} positions
 * @param {number} degrees
 */
function countInside(positions, degrees) {
  const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  let inside = 0;
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = positions.subarray(at, at + 3);
    if (!(Math.hypot(Math.hypot(x, z * cos - y * sin) - RADIUS, y * cos + z * sin) > TUBE - 2e-4)) inside++;
  }
  return inside;
}

const simulation = await Simulation.create(graph.build());
const all = simulation.group('All');
let [spent, inside] = [0, 0];
for (let frame = 1; frame <= FRAMES; frame++) {
  const started = performance.now();
  await simulation.step();
  spent += performance.now() - started;
  inside += countInside(all.read('position'), (TURN * frame) / FRAMES);
}
const hits = [...all.read('hits')].reduce((sum, count) => sum + count, 0);
console.log('RESULT', JSON.stringify({ milliseconds: spent / FRAMES, inside, hits, frames: FRAMES }));
simulation.dispose();
