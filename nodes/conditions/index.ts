export { Distance } from './distance.ts';
export { InMesh } from './in-mesh.ts';
export { Light } from './light.ts';
export { ParticleAge } from './particle-age.ts';
export { Probability } from './probability.ts';
export { Threshold } from './threshold.ts';
export { TimeInterval } from './time-interval.ts';
