export { FlowEmitter } from './flow-emitter.ts';
export { PositionBorn } from './position-born.ts';
export { Spawn } from './spawn.ts';
export { Trail } from './trail.ts';
