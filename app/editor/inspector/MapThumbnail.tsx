import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';

import type { Image } from '../../../engine/formats/image/decode.ts';
import { pictureOf } from '../../../engine/scene/map-picture.ts';
import { shownMap } from '../../../engine/scene/ready.ts';
import { Scene } from '../../../engine/scene/scene.ts';
import { assetsFrom } from '../../viewer/scene-files.ts';
import { registry } from '../store/declarations.ts';
import { useDocument } from '../store/document.ts';
import { currentEngine, useEngine } from '../store/engine.ts';
import { usePlayback } from '../store/playback.ts';

export function MapThumbnail({ id }: { id: string }): ReactNode {
  const objects = useDocument(({ graph }) => graph.objects);
  const parameters = useDocument(({ graph }) => graph.parameters);
  const frame = usePlayback((state) => state.frame);
  const reloads = useEngine((state) => state.assetReloads);
  const files = useMemo(
    () => ({ reloads, assets: assetsFrom((kind, path) => currentEngine()!.asset(kind, path)) }),
    [reloads],
  );
  const [image, setImage] = useState<Image>();
  const canvas = useRef<HTMLCanvasElement>(null);

  useEffect(() => {
    const scene = new Scene({ objects, parameters }, registry.objects, undefined, files.assets);
    const state = scene.objectAt(id, frame);
    const requests = state ? scene.requestsOf(state) : [];
    let isWanted = true;
    scene.assets.keepOnly(requests);
    void scene.assets.load(requests).then(() => {
      if (!isWanted) return;
      const map = state && shownMap(scene, state);
      setImage(map && pictureOf(map));
    });
    return () => void (isWanted = false);
  }, [id, objects, parameters, frame, files]);

  useEffect(() => {
    if (!image) return;
    const data = new ImageData(new Uint8ClampedArray(image.pixels), image.width, image.height);
    canvas.current!.getContext('2d')!.putImageData(data, 0, 0);
  }, [image]);

  if (!image) return undefined;
  const { width, height } = image;
  return (
    <canvas
      ref={canvas}
      className="map-thumbnail"
      role="img"
      aria-label={`Picture of ${id}`}
      width={width}
      height={height}
    />
  );
}
