// How a field is drawn. Nothing here changes what is simulated.
import type { Finish } from '../graph/document/look.ts';
import type { Vector3 } from '../math/vector.ts';

export const FIELD_MODES = ['auto', 'fog', 'surface', 'slice', 'vectors', 'points', 'none'] as const;
export const GLOWS = ['blackBody', 'color'] as const;
export const SLICE_AXES = ['x', 'y', 'z'] as const;
export const TREE_BOXES = ['none', 'bounds', 'nodes', 'leaves'] as const;

/** The values of a FieldDisplay node, which is where they are explained. Colours are sRGB, from 0 to 1. */
export interface FieldLook {
  mode: (typeof FIELD_MODES)[number];
  grids: string;
  color: Vector3;
  colorGrid: string;
  boxes: (typeof TREE_BOXES)[number];
  density: number;
  fitDensity: boolean;
  cutoff: number;
  shadow: number;
  emissionGrid: string;
  emission: number;
  emissionPeak: number;
  glow: (typeof GLOWS)[number];
  temperature: number;
  emissionColor: Vector3;
  finish: Finish;
  level: number;
  sliceAxis: (typeof SLICE_AXES)[number];
  slicePosition: number;
  vectorLength: number;
}

export const DEFAULT_FIELD_LOOK: Readonly<FieldLook> = {
  mode: 'auto',
  grids: '',
  color: [230 / 255, 230 / 255, 230 / 255],
  colorGrid: 'Cd color',
  boxes: 'none',
  density: 1,
  fitDensity: true,
  cutoff: 0,
  shadow: 1,
  emissionGrid: 'flame* fire heat temperature',
  emission: 1,
  emissionPeak: 0,
  glow: 'blackBody',
  temperature: 3000,
  emissionColor: [1, 128 / 255, 51 / 255],
  finish: 'glossy',
  level: 0.5,
  sliceAxis: 'z',
  slicePosition: 0.5,
  vectorLength: 1,
};
