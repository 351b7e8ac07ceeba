// A cloud of even density, where each particle has about 20 within a metre. Arguments: the node, and the count.
import { GraphBuilder, Simulation } from 'spindrift';

const NEIGHBORS = 20;
const WARM_UP = 3;
const FRAMES = 8;
const [node, count] = [process.argv[2], Number(process.argv[3])];

const graph = new GraphBuilder();
const set = graph.set('main');
const radius = Math.cbrt(count / NEIGHBORS);
set.add('PositionBorn', { mode: 'once', count, radius, speed: 2, spreadAngle: 180 });
if (node === 'Flock') set.add('Flock', { particle: set.add('PPass').particle, radius: 1, limit: 0 });
else {
  const { particleA, distance } = set.add('PPassAB', { distance: 1 });
  set.add('SetChannel', { particle: particleA, mode: 'add', scalar: distance });
}

const simulation = await Simulation.create(graph.build());
await simulation.seek(WARM_UP);
const started = performance.now();
await simulation.seek(WARM_UP + FRAMES);
console.log('RESULT', JSON.stringify({ milliseconds: (performance.now() - started) / FRAMES }));
simulation.dispose();
