export { StdShape } from './std-shape.ts';
