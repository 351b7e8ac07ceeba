import {
  DataTexture,
  DoubleSide,
  LinearFilter,
  LinearMipmapLinearFilter,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
} from 'three';

import type { Image } from '../../../engine/formats/image/decode.ts';
import { pictureOf } from '../../../engine/scene/map-picture.ts';
import { shownMap } from '../../../engine/scene/ready.ts';
import type { ObjectState, Scene } from '../../../engine/scene/scene.ts';
import { matrixOf } from '../convert.ts';

/** Its top row is at v = 0. It stays in sRGB, times alpha, so that clear pixels' colours never bleed in. */
export function mapTexture({ width, height, pixels }: Image): DataTexture {
  const texture = new DataTexture(pixels, width, height);
  texture.premultiplyAlpha = true;
  texture.generateMipmaps = true;
  texture.minFilter = LinearMipmapLinearFilter;
  texture.magFilter = LinearFilter;
  texture.needsUpdate = true;
  return texture;
}

const CARD = {
  vertexShader: /* glsl */ `
    varying vec2 vUv;
    void main() {
      vUv = position.xz + 0.5;
      gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    }
  `,
  fragmentShader: /* glsl */ `
    uniform sampler2D picture;
    varying vec2 vUv;
    void main() {
      vec4 texel = texture2D(picture, vUv);
      gl_FragColor = sRGBTransferEOTF(vec4(texel.rgb / max(texel.a, 1e-4), 1.0)) * texel.a;
    }
  `,
  side: DoubleSide,
  transparent: true,
  premultipliedAlpha: true,
  // A map often lies on the very surface that it is cast on.
  polygonOffset: true,
  polygonOffsetFactor: -1,
  polygonOffsetUnits: -1,
};

/** The selected map's picture, on its square. */
export class MapCard {
  private readonly picture: { value: DataTexture | null } = { value: null };
  readonly object = new Mesh(
    new PlaneGeometry().rotateX(-Math.PI / 2),
    new ShaderMaterial({ ...CARD, uniforms: { picture: this.picture } }),
  );
  private image?: Image;

  update(scene: Scene, state: ObjectState | undefined): void {
    const { object, picture } = this;
    const map = state?.definition.map && shownMap(scene, state);
    const image = map && pictureOf(map);
    if (image !== this.image) {
      picture.value?.dispose();
      picture.value = image ? mapTexture(image) : null;
      this.image = image;
    }
    object.visible = image !== undefined;
    object.matrixAutoUpdate = false;
    if (state) object.matrix.copy(matrixOf(state.worldFromLocal));
    object.updateMatrixWorld(true);
  }

  dispose(): void {
    for (const part of [this.picture.value, this.object.geometry, this.object.material]) part?.dispose();
  }
}
