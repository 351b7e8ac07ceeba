import {
  FloatType,
  Mesh,
  MeshStandardMaterial,
  OrthographicCamera,
  PlaneGeometry,
  Scene,
  WebGLRenderTarget,
  type Texture,
  type WebGLRenderer,
} from 'three';

import type { Vector3 } from '../../../engine/math/vector.ts';

const means = new WeakMap<Texture, { version: number; colors: Vector3[] }>();

/** What a white card gives back when it faces up, and down. Drawing one leaves every kind of map to three. */
export function meanOfEnvironment(environment: Texture, renderer: WebGLRenderer): Vector3[] {
  const known = means.get(environment);
  if (known?.version === environment.version) return known.colors;
  const card = new Mesh(new PlaneGeometry(4, 4), new MeshStandardMaterial({ envMap: environment }));
  const scene = new Scene().add(card);
  const camera = new OrthographicCamera();
  const target = new WebGLRenderTarget(1, 1, { type: FloatType, depthBuffer: false });
  const before = renderer.getRenderTarget();
  const colors = [1, -1].map((side): Vector3 => {
    const pixel = new Float32Array(4);
    card.rotation.x = (-side * Math.PI) / 2;
    camera.rotation.x = card.rotation.x;
    camera.position.y = side;
    renderer.setRenderTarget(target);
    renderer.render(scene, camera);
    renderer.readRenderTargetPixels(target, 0, 0, 1, 1, pixel);
    return [pixel[0], pixel[1], pixel[2]];
  });
  renderer.setRenderTarget(before);
  for (const part of [card.geometry, card.material, target]) part.dispose();
  means.set(environment, { version: environment.version, colors });
  return colors;
}
