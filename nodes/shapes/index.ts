export { GeomInstance } from './geom-instance.ts';
export { StdShape } from './std-shape.ts';
