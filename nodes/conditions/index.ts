export { Distance } from './distance.ts';
export { ParticleAge } from './particle-age.ts';
export { Probability } from './probability.ts';
export { Threshold } from './threshold.ts';
export { TimeInterval } from './time-interval.ts';
