// How a graph is drawn. Nothing here changes what is simulated.
import * as z from 'zod';

import { STANDARD_SHAPES } from '../../particles/shapes.ts';
import { LIMITS } from '../../limits.ts';
import { ROOT_GROUP, type Graph } from './types.ts';

export const DISPLAY_MODES = [
  'auto',
  'points',
  'drops',
  'sprites',
  'streaks',
  'axes',
  'shapes',
  'splats',
] as const;
export const FINISHES = ['matte', 'glossy', 'metal', 'liquid', 'glowing', 'water'] as const;
export const RAMP_NAMES = ['spectrum', 'fire', 'embers', 'ocean', 'dusk', 'diverging', 'gray'] as const;
export const TONE_MAPPINGS = ['neutral', 'filmic', 'agx', 'none'] as const;

export type DisplayMode = (typeof DISPLAY_MODES)[number];
export type Finish = (typeof FINISHES)[number];
export type RampName = (typeof RAMP_NAMES)[number];
export type ToneMapping = (typeof TONE_MAPPINGS)[number];

export const MOST_EXPOSURE = 16;

export const hexColorSchema = z.string().regex(/^#([0-9a-fA-F]{3}){1,2}$/, 'A colour is written "#rrggbb".');

const vector = z.tuple([z.number(), z.number(), z.number()]);
const stop = z.tuple([
  z.number(),
  z.union([hexColorSchema, vector]),
  z.enum(['linear', 'step', 'smooth']).optional(),
]);

export const groupDisplaySchema = z.strictObject({
  /** What is left out comes from the group above, and not from the defaults. */
  inherit: z.boolean().optional(),
  visible: z.boolean().optional(),
  mode: z.enum(DISPLAY_MODES).optional(),
  /** What the mode `shapes` draws for a particle that has no shape. */
  shape: z.enum(STANDARD_SHAPES).optional(),
  finish: z.enum(FINISHES).optional(),
  sizeFactor: z.number().min(0).optional(),
  /** Of whatever gives off light: sprites, streaks and the finish `glowing`. */
  brightness: z.number().min(0).optional(),
  /** Drops and streaks are as long as a particle travels in this many seconds. */
  shutter: z.number().min(0).optional(),
  shadows: z.boolean().optional(),
  /** Sprites and ribbons with alpha blending take the lights and their shadows. */
  lit: z.boolean().optional(),
  /** A channel, one component of it such as `position.y`, or `speed`, `age` or `life`. */
  colorBy: z.string().optional(),
  ramp: z.enum(RAMP_NAMES).optional(),
  /** The artist's own ramp, from 0 to 1. It takes the place of `ramp`. */
  gradient: z.array(stop).min(1).optional(),
  /** The values at the ramp's two ends. Left out, the least and the greatest in each frame. */
  range: z.tuple([z.number(), z.number()]).optional(),
});

const cameraPoseSchema = z.strictObject({
  position: vector,
  target: vector,
  /** Degrees, from the bottom of the picture to its top. */
  fieldOfView: z.number().min(1).max(170).optional(),
  orthographic: z.boolean().optional(),
});

export const viewSchema = z.strictObject({
  grid: z.boolean().optional(),
  guides: z.boolean().optional(),
  /** The markers of lights, cameras, helpers and splines. */
  helpers: z.boolean().optional(),
  background: hexColorSchema.optional(),
  /** With it the background is a sky, from this colour low down to `background` above. */
  horizon: hexColorSchema.optional(),
  /** The distance at which solid things are half lost in the sky. At 0 the air is clear. */
  haze: z.number().min(0).optional(),
  /** How much creases, and the ground around things, are darkened. */
  occlusion: z.number().min(0).optional(),
  /** Stops: each doubles the light. */
  exposure: z.number().min(-MOST_EXPOSURE).max(MOST_EXPOSURE).optional(),
  toneMapping: z.enum(TONE_MAPPINGS).optional(),
  bloom: z.number().min(0).optional(),
  /** Where the camera is when the graph opens. Left out, it frames what there is. */
  camera: cameraPoseSchema.optional(),
  /** The id of a Camera object to look through when the graph opens. */
  lookThrough: z.string().optional(),
});

export type GroupDisplay = z.infer<typeof groupDisplaySchema>;
export type View = z.infer<typeof viewSchema>;
export type CameraPose = z.infer<typeof cameraPoseSchema>;

export const DEFAULT_FIELD_OF_VIEW = 40;

const DISPLAY_DEFAULTS = {
  inherit: false,
  visible: true,
  mode: 'auto',
  shape: 'cube',
  finish: 'glossy',
  sizeFactor: 1,
  brightness: 1,
  shutter: 0.02,
  shadows: true,
  lit: false,
  ramp: 'spectrum',
} satisfies GroupDisplay;

const VIEW_DEFAULTS = {
  grid: true,
  guides: true,
  helpers: true,
  background: '#1b1e24',
  haze: 0,
  occlusion: 0,
  exposure: 0,
  toneMapping: 'neutral',
  bloom: 0,
} satisfies View;

type Filled<Given, Keys extends keyof Given> = Given & Required<Pick<Given, Keys>>;
export type FullDisplay = Filled<GroupDisplay, keyof typeof DISPLAY_DEFAULTS>;
export type FullView = Filled<View, keyof typeof VIEW_DEFAULTS>;

export const DEFAULT_DISPLAY: Readonly<FullDisplay> = DISPLAY_DEFAULTS;
export const DEFAULT_VIEW: Readonly<FullView> = VIEW_DEFAULTS;

function filled<Full extends object>(defaults: Full, given: Partial<Full> = {}): Full {
  const present = Object.entries(given).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(present) };
}

export type Displays = Pick<Graph, 'groups' | 'display'>;

/** What a group has where its own `display` is silent. */
export function inheritedDisplay(graph: Displays, id: string, depth = 0): FullDisplay {
  const group = graph.groups.find((candidate) => candidate.id === id);
  if (!group?.display?.inherit || depth > LIMITS.nesting) return DEFAULT_DISPLAY;
  const above = { ...displayOf(graph, group.parent ?? ROOT_GROUP, depth + 1), inherit: false };
  // These would otherwise overrule the group's own choice.
  if (group.display.ramp !== undefined) delete above.gradient;
  if (group.display.colorBy !== undefined) delete above.range;
  return above;
}

/** How a group is drawn, the root too. */
export function displayOf(graph: Displays, id: string, depth = 0): FullDisplay {
  const holder = id === ROOT_GROUP ? graph : graph.groups.find((group) => group.id === id);
  return filled(inheritedDisplay(graph, id, depth), holder?.display);
}

export function fullView(view: View | undefined): FullView {
  return filled<FullView>(DEFAULT_VIEW, view);
}
