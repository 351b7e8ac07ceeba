export { Break } from './break.ts';
export { HFragmenter } from './h-fragmenter.ts';
export { LiquidSolver } from './liquid-solver.ts';
export { SandSolver } from './sand-solver.ts';
export { ShapeCollision } from './shape-collision.ts';
export { SmokeSolver } from './smoke-solver.ts';
export { VolumeFracture } from './volume-fracture.ts';
