export { Attractor } from './attractor.ts';
export { Collide } from './collide.ts';
export { Drag } from './drag.ts';
export { Force } from './force.ts';
