// In somebody else's scene nothing hands a fog the depths that its rays must end at, so it draws them itself.
import {
  DepthTexture,
  Vector4,
  WebGLRenderTarget,
  type Camera,
  type Object3D,
  type Scene,
  type Texture,
  type WebGLRenderer,
} from 'three';

import { FogMesh, withHidden } from '../volumes/fog-mesh.ts';

interface Drawn {
  target: WebGLRenderTarget;
  /** The renderer's count of its renders, just after this one. */
  frame: number;
  camera?: Camera;
}

const drawn = new WeakMap<WebGLRenderer, Drawn>();

/** For `onBeforeRender`. All the fogs of one picture share one drawing. */
export function depthOfScene(renderer: WebGLRenderer, scene: Scene, camera: Camera): Texture {
  if (!drawn.has(renderer))
    drawn.set(renderer, {
      target: new WebGLRenderTarget(1, 1, { depthTexture: new DepthTexture(1, 1) }),
      frame: -1,
    });
  const last = drawn.get(renderer)!;
  const { target } = last;
  const { shadowMap, xr, info } = renderer;
  if (last.frame === info.render.frame && last.camera === camera) return target.depthTexture!;

  const viewport = renderer.getCurrentViewport(new Vector4());
  const before = { target: renderer.getRenderTarget(), shadows: shadowMap.autoUpdate, xr: xr.enabled };
  const fogs: Object3D[] = [];
  scene.traverseVisible((object) => object instanceof FogMesh && fogs.push(object));
  target.setSize(viewport.width, viewport.height);
  shadowMap.autoUpdate = false;
  xr.enabled = false;
  renderer.setRenderTarget(target);
  renderer.state.buffers.depth.setMask(true);
  renderer.clearDepth();
  withHidden(fogs, () => renderer.render(scene, camera));
  shadowMap.autoUpdate = before.shadows;
  xr.enabled = before.xr;
  renderer.setRenderTarget(before.target);
  renderer.state.viewport(viewport);
  last.frame = info.render.frame;
  last.camera = camera;
  return target.depthTexture!;
}

/** The next fog to be drawn makes the buffer again. */
export function releaseDepth(renderer: WebGLRenderer): void {
  drawn.get(renderer)?.target.dispose();
  drawn.delete(renderer);
}
