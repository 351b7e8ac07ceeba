// The `spindrift/volume` import: grids and their formats, with no graph. `docs/volume-api.md` describes it.
export type { ByteSource } from '../../engine/formats/byte-source.ts';
export type { ParticleTable, TableChannel } from '../../engine/formats/particle-table.ts';
export type { GridEntry } from '../../engine/formats/volume-file.ts';
export type { Vector3 } from '../../engine/math/vector.ts';
export { Cancelled, SpindriftError } from '../../engine/problem.ts';
export type { GridClass, Metadatum } from '../../engine/volume/grid.ts';
export {
  areMappingsAlike,
  cameraMapping,
  frustumMapping,
  indexFromLocal,
  localFromIndex,
  localFromWorld,
  mappingAt,
  matrixMapping,
  worldFromLocal,
  type CameraView,
  type Extents,
  type FrustumSample,
} from '../../engine/volume/local-space.ts';
export {
  indexFromWorld,
  uniformMapping,
  voxelSizeAt,
  voxelSizeOf,
  worldFromIndex,
  type Frustum,
  type Mapping,
  type Slices,
} from '../../engine/volume/mapping.ts';
export type { Interpolation } from '../../engine/volume/sample.ts';
export type { AnalysisSettings, Ellipsoids } from '../../engine/volume/surfacing/analysis.ts';
export type { Columns } from '../../engine/volume/transfer/columns.ts';
export { Pager, type PagingStatistics } from '../../engine/volume/tree/pager.ts';
export type { IndexBox } from '../../engine/volume/tree/survey.ts';
export type { ValueType } from '../../engine/volume/tree/values.ts';
export type { GridAccessor, GridRayMarcher, GridSampler, RayStep, WorldRay } from './access.ts';
export {
  listVdb,
  listVolumes,
  readVdb,
  readVolumes,
  writeNvdb,
  writeVdb,
  type VdbContents,
  type VdbWriting,
  type VolumeReading,
} from './files.ts';
export { VolumeGrid, type ActiveValue, type GridOptions } from './grid.ts';
export { gridAtLevel, LevelSampler, levelsOf, prolongate, restrict, type LevelOptions } from './levels.ts';
export { growPool, memoryInUse, poolUse, resetPool, type PoolUse } from './memory.ts';
export type { PointOptions } from './point-options.ts';
export { PointCloud } from './points.ts';
export {
  analyzeNeighbors,
  splatPoints,
  surfacePoints,
  type SplatOptions,
  type SurfaceOptions,
} from './rasterize.ts';
export { transferPoints, type TransferScheme } from './transfer.ts';
export type { GridValue } from './values.ts';
