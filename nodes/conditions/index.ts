export { ParticleAge } from './particle-age.ts';
