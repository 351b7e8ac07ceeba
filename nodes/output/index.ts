export { ParticleOut } from './particle-out.ts';
