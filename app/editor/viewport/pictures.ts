// Images into and out of the viewport.
import { SpindriftError } from '../../../engine/problem.ts';
import type { Viewer } from '../../viewer/index.ts';
import { download, pickFiles } from '../files/transfer.ts';
import { currentFrame } from '../store/playback.ts';
import { toast } from '../ui/toasts.ts';
import { useViewport } from './state.ts';

const EXTENSIONS = ['.png', '.jpg', '.jpeg', '.webp', '.avif', '.gif', '.bmp'];

export type ImageLayer = 'overlay' | 'backplate';

/** An image that the viewer refuses leaves the one before it in place. */
export function showImage(viewer: Viewer, layer: ImageLayer, image: ImageBitmap | undefined): void {
  if (layer === 'overlay') viewer.setOverlay(image);
  else viewer.setBackplate(image);
  useViewport.setState({ [layer]: image });
}

export async function pickImage(viewer: Viewer, layer: ImageLayer): Promise<void> {
  const [file] = await pickFiles(EXTENSIONS);
  if (!file) return;
  const image = await createImageBitmap(file).catch(() => {
    const message = 'This is not an image that the browser can read. Try a PNG or a JPEG.';
    throw new SpindriftError(message, { file: file.name });
  });
  showImage(viewer, layer, image);
  const { width, height } = viewer.size;
  if (layer === 'overlay' && (image.width !== width || image.height !== height)) {
    toast({
      title: 'The overlay does not fit the viewport',
      detail: `It is ${image.width} × ${image.height} pixels, and the viewport is ${width} × ${height}. It is drawn from the top left, pixel for pixel.`,
      tone: 'warning',
    });
  }
}

export async function savePicture(viewer: Viewer): Promise<void> {
  const pixels = viewer.capture();
  if (!pixels) throw new SpindriftError('The viewport has no picture just now.');
  const canvas = new OffscreenCanvas(pixels.width, pixels.height);
  canvas.getContext('2d')!.putImageData(pixels, 0, 0);
  download(`viewport.${String(currentFrame()).padStart(4, '0')}.png`, await canvas.convertToBlob());
}
