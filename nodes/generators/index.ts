export { FlowEmitter } from './flow-emitter.ts';
export { ObjToParticle } from './obj-to-particle.ts';
export { PathBorn } from './path-born.ts';
export { PositionBorn } from './position-born.ts';
export { Spawn } from './spawn.ts';
export { SurfaceBorn } from './surface-born.ts';
export { Trail } from './trail.ts';
export { VolumeBorn } from './volume-born.ts';
