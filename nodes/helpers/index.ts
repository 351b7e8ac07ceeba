export { GetChannel } from './get-channel.ts';
export { MathNode as Math } from './math.ts';
export { ParticleData } from './particle-data.ts';
export { Random } from './random.ts';
export { Time } from './time.ts';
