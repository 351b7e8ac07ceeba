// A list of cameras as a graph's input file, alone or with the pictures that it names.
import type { AssetKind, ReadFile } from '../../assets.ts';
import { checkCameras } from '../../geometry/pinhole.ts';
import { describeProblem, problemsOf, SpindriftError } from '../../problem.ts';
import type { DepthImage } from '../../volume/fusion/depth-image.ts';
import { decodeStoredImage, type Image } from '../image/decode.ts';
import { decodeDepth } from '../image/depth.ts';
import type { ListedView, ViewList } from './cameras.ts';

const folderOf = (path: string): string => path.replace(/[^\\/]*$/, '');

export const CAMERA_FILE: AssetKind<ViewList> = {
  name: 'cameras',
  decode: async (bytes, path, read) =>
    (await import('./cameras.ts')).readViewList(bytes, async ({ colorPath, depthPath }) => {
      const lacking = 'Camera 1 needs "w" and "h", or a picture to take them from.';
      if (!colorPath && !depthPath) throw new SpindriftError(lacking);
      try {
        return await (colorPath
          ? loadPicture(folderOf(path) + colorPath, read, decodeStoredImage)
          : loadPicture(folderOf(path) + depthPath, read, decodeDepth));
      } catch (error) {
        throw new SpindriftError(`${lacking} ${problemsOf(error)[0].message}`);
      }
    }),
};

export interface DepthFiles {
  /** `isWhole` depths are in a unit that the file does not name. */
  images: (DepthImage & { isWhole: boolean })[];
  warnings: string[];
}

async function loadPicture<T>(path: string, read: ReadFile, decode: AssetKind<T>['decode']): Promise<T> {
  try {
    return await decode(await read(path), path, read);
  } catch (error) {
    throw new SpindriftError(describeProblem({ file: path, ...problemsOf(error)[0] }));
  }
}

function resized({ width, height, pixels }: Image, toWidth: number, toHeight: number): Uint8Array {
  const colors = new Uint8Array(4 * toWidth * toHeight);
  for (let at = 0; at < toWidth * toHeight; at++) {
    const row = Math.floor(((Math.floor(at / toWidth) + 0.5) * height) / toHeight);
    const from = row * width + Math.floor((((at % toWidth) + 0.5) * width) / toWidth);
    for (let part = 0; part < 4; part++) colors[4 * at + part] = pixels[4 * from + part];
  }
  return colors;
}

/** A sensor's depth is often coarser than its colour, so the camera and the colours are brought to its size. */
async function loadView(
  view: ListedView,
  folder: string,
  read: ReadFile,
): Promise<DepthFiles['images'][number]> {
  const { camera, depthPath, colorPath } = view;
  const { width, height, values, isWhole } = await loadPicture(folder + depthPath, read, decodeDepth);
  const fitted = ([x, y]: [number, number]): [number, number] => [
    x * (width / camera.width),
    y * (height / camera.height),
  ];
  const picture = colorPath ? await loadPicture(folder + colorPath, read, decodeStoredImage) : undefined;
  return {
    camera: { ...camera, width, height, focal: fitted(camera.focal), center: fitted(camera.center) },
    depths: values,
    colors: picture && resized(picture, width, height),
    isWhole,
  };
}

export const DEPTH_FILES: AssetKind<DepthFiles> = {
  name: 'depth images',
  async decode(bytes, path, read) {
    const { views, warnings } = await CAMERA_FILE.decode(bytes, path, read);
    const lacking = views.findIndex(({ depthPath }) => !depthPath);
    if (lacking >= 0) throw new SpindriftError(`Camera ${lacking + 1} has no "depth_file_path".`);
    const images: DepthFiles['images'] = [];
    for (const view of views) {
      images.push(await loadView(view, folderOf(path), read));
      checkCameras(images.map(({ camera }) => camera));
    }
    return { images, warnings };
  },
};
