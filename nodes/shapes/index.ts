export { GeomInstance } from './geom-instance.ts';
export { Ribbon } from './ribbon.ts';
export { Sprite } from './sprite.ts';
export { StdShape } from './std-shape.ts';
