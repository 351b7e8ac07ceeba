// `spindrift/three`. Every name here is a promise to other people's programs; docs/viewer-api.md describes them.
export type { CameraPose } from '../../engine/graph/document/look.ts';
export type { DisplayFrame } from '../../engine/simulation/frame.ts';
export type { AxisView } from './navigator.ts';
export type { Subject } from './objects/outlines.ts';
export type { Legend } from './particles/group-data.ts';
export { channelsToDraw, ParticleView } from './particles/particle-view.ts';
export type { BackplateFit, Pixels, ViewerImage } from './picture/images.ts';
export { sourceFrom, type AssetSource } from './scene-files.ts';
export type { ViewportSize } from './size.ts';
export { Viewer, type ViewerEvents } from './viewer.ts';
