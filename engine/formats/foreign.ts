// Files that artists bring and that we do not read, so that a refusal can say what to do.
import { SpindriftError } from '../problem.ts';
import type { Head } from './format.ts';

const EXPORT = 'Export it as glTF, FBX, OBJ, PLY or VDB.';
const POINTS = 'Save its points as PLY or CSV.';
const PICTURE = 'A PNG or a JPEG can be the file of an ImageMap.';

const FOREIGN: readonly [signature: RegExp, what: string, advice: string][] = [
  [/^(#usda |PXR-USDC|PK.{28}[ -~]*\.usd)/s, 'a USD file', EXPORT],
  [/^BLENDER(\d\d)?[-_]/, 'a Blender scene', EXPORT],
  [/^(\/\/Maya ASCII|FOR[48].{4,12}Maya)/s, 'a Maya scene', EXPORT],
  [/^(ST)?C?N?OFF\s+[\d#]/, 'an OFF mesh', EXPORT],
  [/^ISO-10303-21;/, 'a STEP file', EXPORT],
  [/^LASF/, 'a LAS or LAZ scan', POINTS],
  [/^ASTM-E57/, 'an E57 scan', POINTS],
  [/^# \.PCD /, 'a PCD point cloud', POINTS],
  [/^# vtk DataFile/, 'a VTK file', POINTS],
  [/^PK.{28}(meta\.json|\w+\.webp)/s, 'a SOG file of splats', 'Export them as PLY, .splat or .spz.'],
  [
    /^PK.{28}(\[Content_Types\]|_rels\/|xl\/|docProps\/)/s,
    'an Office or 3MF file',
    'Save a table as CSV, and a mesh as glTF or STL.',
  ],
  [/^PK\p{Cc}{2}/u, 'a zip archive', 'Unpack it first.'],
  [/^(\x89PNG|\xff\xd8\xff|v\/1\p{Cc})/u, 'a picture', PICTURE],
];

export function foreignRefusal({ raw }: Head): SpindriftError | undefined {
  const [, what, advice] = FOREIGN.find(([signature]) => signature.test(raw)) ?? [];
  if (!what) return undefined;
  return new SpindriftError(
    `This is ${what}, which Spindrift does not read as a mesh, particles or a volume. ${advice}`,
  );
}
