// Lists of cameras: the `transforms.json` of NeRF tools, and the `cameras.json` that splat trainers write.
import { z } from 'zod';

import { checkCamera, type PinholeCamera } from '../../geometry/pinhole.ts';
import { tan } from '../../math/elementary.ts';
import { scale, type Vector3 } from '../../math/vector.ts';
import { SpindriftError } from '../../problem.ts';
import { jsonLocator, parseJson } from '../json.ts';
import { decodeText } from '../text.ts';

export interface ListedView {
  camera: PinholeCamera;
  /** From the list's own folder. */
  colorPath?: string;
  depthPath?: string;
}

export interface ViewList {
  views: ListedView[];
  warnings: string[];
}

const rowsOf = (columns: number) => z.array(z.array(z.number()).length(columns)).min(3);

const DISTORTIONS = ['k1', 'k2', 'k3', 'k4', 'p1', 'p2'] as const;
const LENS_KEYS = [
  'w',
  'h',
  'fl_x',
  'fl_y',
  'cx',
  'cy',
  'camera_angle_x',
  'camera_angle_y',
  ...DISTORTIONS,
] as const;
const LENS = z.object({
  ...Object.fromEntries(LENS_KEYS.map((key) => [key, z.number().optional()])),
  camera_model: z.unknown().optional(),
});
type Lens = Partial<Record<(typeof LENS_KEYS)[number], number>> & { camera_model?: unknown };

/** Nerfstudio's models of camera that are no pinholes. */
const OTHER_PROJECTIONS = /FISHEYE|EQUIRECTANGULAR|OMNIDIRECTIONAL|VR180|ORTHOPHOTO/;

/** Gives the size of the pictures that a view names. */
export type Measure = (paths: Omit<ListedView, 'camera'>) => Promise<{ width: number; height: number }>;

const FRAME = z.object({
  transform_matrix: rowsOf(4),
  file_path: z.string().optional(),
  depth_file_path: z.string().optional(),
});
const TRANSFORMS = LENS.and(z.object({ frames: z.array(LENS.and(FRAME)).min(1) }));

const TRAINED = z
  .array(
    z.object({
      width: z.number(),
      height: z.number(),
      fx: z.number(),
      fy: z.number(),
      position: z.tuple([z.number(), z.number(), z.number()]),
      rotation: rowsOf(3),
    }),
  )
  .min(1);

const columnOf = (rows: number[][], at: number): Vector3 => [rows[0][at], rows[1][at], rows[2][at]];

/** Tools on Windows write backslashes, and the first NeRF scenes leave out the `.png`. */
function picturePath(given: string | undefined): string | undefined {
  const path = given?.replaceAll('\\', '/').replace(/^\.\//, '');
  return path && !/\.[^/.]*$/.test(path) ? `${path}.png` : path;
}

const pathsOf = (frame: z.infer<typeof FRAME>): Omit<ListedView, 'camera'> => ({
  colorPath: picturePath(frame.file_path),
  depthPath: picturePath(frame.depth_file_path),
});

const focalFor = (pixels: number, angle?: number): number | undefined => angle && pixels / 2 / tan(angle / 2);

/** A frame's own lens comes before the file's. */
async function fromTransforms(file: z.infer<typeof TRANSFORMS>, measure: Measure): Promise<ViewList> {
  const warnings = new Set<string>();
  const first = { ...file, ...file.frames[0] } as Lens;
  const measured = first.w && first.h ? undefined : await measure(pathsOf(file.frames[0]));
  const views = file.frames.map((frame, index): ListedView => {
    const lens = { ...file, ...frame } as Lens;
    const { w: width = measured?.width, h: height = measured?.height } = lens;
    const focal = lens.fl_x ?? (width && focalFor(width, lens.camera_angle_x));
    if (!width || !height || !focal)
      throw new SpindriftError(`Camera ${index + 1} needs "w", "h", and "fl_x" or "camera_angle_x".`);
    if (typeof lens.camera_model === 'string' && OTHER_PROJECTIONS.test(lens.camera_model))
      warnings.add('Its cameras are not pinholes, but are taken for them. Undistort the pictures first.');
    else if (DISTORTIONS.some((key) => lens[key])) warnings.add('Its lens distortion is left out.');
    const [x, y, back, origin] = [0, 1, 2, 3].map((at) => columnOf(frame.transform_matrix, at));
    const camera: PinholeCamera = {
      worldFromCamera: { x, y, z: back, origin },
      width,
      height,
      focal: [focal, lens.fl_y ?? (focalFor(height, lens.camera_angle_y) || focal)],
      center: [lens.cx ?? width / 2, lens.cy ?? height / 2],
    };
    return { camera, ...pathsOf(frame) };
  });
  return { views, warnings: [...warnings] };
}

/** These cameras look along +Z, with +Y down. */
function fromTrained(file: z.infer<typeof TRAINED>): ViewList {
  const views = file.map(({ width, height, fx, fy, position, rotation }): ListedView => {
    const [x, y, back] = [1, -1, -1].map((sign, at) => scale(columnOf(rotation, at), sign));
    const worldFromCamera = { x, y, z: back, origin: position };
    return { camera: { worldFromCamera, width, height, focal: [fx, fy], center: [width / 2, height / 2] } };
  });
  return { views, warnings: [] };
}

export async function readViewList(bytes: Uint8Array, measure: Measure): Promise<ViewList> {
  const text = decodeText(bytes);
  const json = parseJson(text);
  const checked = <T>(schema: z.ZodType<T>): T => {
    const { data, error } = schema.safeParse(json);
    if (!error) return data;
    const path = error.issues[0].path as (string | number)[];
    const cause = path.length > 0 ? `"${path.join('.')}" is missing or wrong` : 'it has no cameras';
    throw new SpindriftError(
      `This is no transforms.json or cameras.json: ${cause}.`,
      jsonLocator(text)(path),
    );
  };
  const list = Array.isArray(json)
    ? fromTrained(checked(TRAINED))
    : await fromTransforms(checked(TRANSFORMS), measure);
  list.views.forEach(({ camera }, index) => checkCamera(camera, index));
  return list;
}
