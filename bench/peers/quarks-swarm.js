// The swarm in three.quarks, with gravity and an attractor. It has no drag or floor to pay for.
import { MeshBasicMaterial, Scene } from 'three';
import * as quarks from 'three.quarks';

const FRAMES = 10;
const count = Number(process.argv[2]);

const system = new quarks.ParticleSystem({
  duration: 1000,
  looping: false,
  startLife: new quarks.ConstantValue(1000),
  startSpeed: new quarks.ConstantValue(5),
  shape: new quarks.SphereEmitter({ radius: 1 }),
  emissionOverTime: new quarks.ConstantValue(0),
  emissionBursts: [
    { time: 0, count: new quarks.ConstantValue(count), cycle: 1, interval: 1, probability: 1 },
  ],
  material: new MeshBasicMaterial(),
  worldSpace: true,
  behaviors: [
    new quarks.ApplyForce(new quarks.Vector3(0, -1, 0), new quarks.ConstantValue(9.81)),
    new quarks.GravityForce(new quarks.Vector3(0, 3, 0), 55),
  ],
});
new Scene().add(system.emitter);

// The system's own update, without the renderer's copy into vertex buffers.
const step = () => system['update'](1 / 30);
for (let frame = 0; frame < 3; frame++) step();
if (system.particleNum !== count) throw new Error(`three.quarks made ${system.particleNum} particles.`);
const started = performance.now();
for (let frame = 0; frame < FRAMES; frame++) step();
console.log('RESULT', JSON.stringify({ milliseconds: (performance.now() - started) / FRAMES }));
