export { FlowEmitter } from './flow-emitter.ts';
export { PositionBorn } from './position-born.ts';
