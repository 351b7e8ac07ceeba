export { FieldNode as Field } from './field.ts';
export { FieldSample } from './field-sample.ts';
export { FieldUpdate } from './field-update.ts';
export { SetVoxel } from './set-voxel.ts';
export { VoxelPass } from './voxel-pass.ts';
