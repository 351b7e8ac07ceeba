import {
  DirectionalLight,
  Group,
  HemisphereLight,
  MathUtils,
  PointLight,
  SpotLight,
  SRGBColorSpace,
  type Sphere,
  type Vector3,
} from 'three';

import { IDENTITY_TRANSFORM, type Transform } from '../../../engine/geometry/transform.ts';
import { add, scale, type Vector3 as Triple } from '../../../engine/math/vector.ts';
import type { Light } from '../../../engine/scene/define.ts';
import { vectorOf } from '../convert.ts';

/** Each light lengthens every shader, and each shadow takes one of the 16 textures that a shader may read. */
const MOST_LIGHTS = 16;
const MOST_SHADOWS = 4;

export interface PlacedLight {
  light: Light;
  transform: Transform;
}

/** For a graph with no lights of its own. */
const STUDIO: PlacedLight[] = [
  {
    light: { kind: 'sun', color: [1, 0.97, 0.92], intensity: 0.8, shadows: false },
    transform: { ...IDENTITY_TRANSFORM, z: [-0.25, 0.75, 0.6] },
  },
  {
    light: { kind: 'sky', color: [0.88, 0.92, 1], groundColor: [0.5, 0.48, 0.47], intensity: 0.5 },
    transform: IDENTITY_TRANSFORM,
  },
];

const MAKERS = { sun: DirectionalLight, sky: HemisphereLight, point: PointLight, spot: SpotLight };
type Lamp = InstanceType<(typeof MAKERS)[Light['kind']]>;

/** The first sun, if it casts shadows. Fog and solids shade each other from it. */
export interface Sunlight {
  lamp: DirectionalLight;
  toLight: Vector3;
  /** Its share of what it and the skies give, in red, green and blue. */
  share: number[];
}

export class Lighting {
  readonly root = new Group();
  /** Why some lights or shadows are left out, if they are. */
  notice?: string;
  private lamps: Lamp[] = [];
  private lights: PlacedLight[] = [];

  constructor(private readonly shadowSize: number) {}

  get sun(): Sunlight | undefined {
    const index = this.lamps.findIndex((lamp) => lamp instanceof DirectionalLight);
    const lamp = this.lamps[index];
    if (!(lamp instanceof DirectionalLight) || !lamp.castShadow) return undefined;
    const skies = this.lamps.filter((other) => other instanceof HemisphereLight);
    const total = skies.map(lightOf).reduce(add, lightOf(lamp));
    const share = lightOf(lamp).map((part, at) => part / total[at] || 0);
    return { lamp, toLight: vectorOf(this.lights[index].transform.z), share };
  }

  update(given: PlacedLight[]): void {
    this.lights = given.length > 0 ? given.slice(0, MOST_LIGHTS) : STUDIO;
    const casting = this.lights.filter(({ light }) => light.kind !== 'sky' && light.shadows);
    const tooMany = given.length > MOST_LIGHTS || casting.length > MOST_SHADOWS;
    this.notice = tooMany
      ? `Only the first ${MOST_LIGHTS} lights shine, and only the first ${MOST_SHADOWS} with shadows cast them.`
      : undefined;

    const fits = ({ light }: PlacedLight, index: number): boolean =>
      this.lamps[index] instanceof MAKERS[light.kind];
    if (this.lamps.length !== this.lights.length || !this.lights.every(fits)) {
      this.dispose();
      this.lamps = this.lights.map(({ light }) => new MAKERS[light.kind]());
      this.root.add(...this.lamps);
    }
    this.lights.forEach((placed, index) => {
      setUp(this.lamps[index], placed);
      this.lamps[index].castShadow = casting.slice(0, MOST_SHADOWS).includes(placed);
    });
  }

  /** Spends the shadow maps on the part of the world that is being looked at. */
  focus({ center, radius: seen }: Sphere): void {
    // In steps, so that shadows do not shimmer while the camera zooms.
    const radius = 1.25 ** Math.ceil(Math.log(seen) / Math.log(1.25));
    this.lamps.forEach((lamp, index) => {
      if (lamp instanceof HemisphereLight || !lamp.castShadow) return;
      const { shadow } = lamp;
      const size = lamp instanceof PointLight ? this.shadowSize / 2 : this.shadowSize;
      shadow.mapSize.setScalar(size);
      shadow.radius = size / 600;
      shadow.normalBias = (radius * (3 + 2 * shadow.radius)) / size;
      if (lamp instanceof DirectionalLight) {
        const toLight = vectorOf(this.lights[index].transform.z).setLength(radius * 8);
        lamp.position.copy(center).add(toLight);
        lamp.target.position.copy(center);
        lamp.target.updateMatrixWorld();
        Object.assign(shadow.camera, { left: -radius, right: radius, top: radius, bottom: -radius });
      }
      shadow.camera.near = radius / 100;
      shadow.camera.far = lamp.position.distanceTo(center) + radius * 8;
      shadow.camera.updateProjectionMatrix();
    });
  }

  dispose(): void {
    for (const lamp of this.lamps) lamp.dispose();
    this.root.clear();
    this.lamps = [];
  }
}

function lightOf({ color, intensity }: Lamp): Triple {
  return scale([color.r, color.g, color.b], intensity);
}

function setUp(lamp: Lamp, { light, transform }: PlacedLight): void {
  lamp.color.setRGB(...light.color, SRGBColorSpace);
  // three's intensity is irradiance, of which a matte surface gives back one part in pi.
  lamp.intensity = light.intensity * Math.PI;
  lamp.position.fromArray(transform.origin);
  if (lamp instanceof HemisphereLight && light.kind === 'sky') {
    lamp.groundColor.setRGB(...light.groundColor, SRGBColorSpace);
    lamp.position.fromArray(transform.y);
  }
  if (lamp instanceof SpotLight && light.kind === 'spot') {
    lamp.angle = MathUtils.degToRad(light.angle / 2);
    lamp.penumbra = Math.max(light.softness, 0.01);
  }
  if ('target' in lamp) {
    lamp.target.position.copy(lamp.position).sub(vectorOf(transform.z));
    lamp.target.updateMatrixWorld();
  }
}
