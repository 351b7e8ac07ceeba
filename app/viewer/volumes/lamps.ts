// A three.js scene's lights as plain numbers, which can be compared with the last ones.
import {
  AmbientLight,
  DirectionalLight,
  HemisphereLight,
  Light,
  LightProbe,
  PointLight,
  SpotLight,
  Vector3,
  type Color,
  type Object3D,
  type Scene,
} from 'three';

import type { Vector3 as Triple } from '../../../engine/math/vector.ts';
import { meanOfEnvironment } from './environment.ts';

/** Bits for the kinds of light that shine on a fog. Ambient lights and probes count as the environment. */
export const lights = {
  useDirectionalLights: 1,
  usePointLights: 2,
  useSpotLights: 4,
  useHemisphereLights: 8,
  useEnvironment: 16,
} as const;

export const ALL_LIGHTS = 31;

/** A colour is what a white matte surface that faces the light would give back: for a `point`, from 1 m. */
export type Lamp = { color: Triple } & (
  | { kind: 'sun'; toLight: Triple }
  | { kind: 'sky'; groundColor: Triple; up: Triple }
  | { kind: 'point'; position: Triple; decay: number; reach: number; cone?: Cone }
);

/** The cosines of the angles at which a spot starts to fade, and ends. */
interface Cone {
  toLight: Triple;
  inner: number;
  outer: number;
}

/** So that rounding errors in placing a light do not pass for a change. */
function rounded(vector: Vector3): Triple {
  return vector.toArray().map((part) => Math.round(part * 1e5) / 1e5) as Triple;
}

function evenSky(color: Triple): Lamp {
  return { kind: 'sky', color, groundColor: color, up: [0, 1, 0] };
}

function lampOf(light: Light, kinds: number): Lamp | undefined {
  const shine = ({ r, g, b }: Color): Triple =>
    [r, g, b].map((part) => (part * light.intensity) / Math.PI) as Triple;
  const color = shine(light.color);
  const place = light.getWorldPosition(new Vector3());
  const from = (target: Object3D): Triple =>
    rounded(place.clone().sub(target.getWorldPosition(new Vector3())).normalize());
  if (light instanceof DirectionalLight && kinds & lights.useDirectionalLights)
    return { kind: 'sun', color, toLight: from(light.target) };
  if (light instanceof HemisphereLight && kinds & lights.useHemisphereLights)
    return { kind: 'sky', color, groundColor: shine(light.groundColor), up: rounded(place.normalize()) };
  if (light instanceof PointLight && kinds & lights.usePointLights)
    return { kind: 'point', color, position: rounded(place), decay: light.decay, reach: light.distance };
  if (light instanceof SpotLight && kinds & lights.useSpotLights) {
    const { angle, penumbra, decay, distance, target } = light;
    const cone = { toLight: from(target), inner: Math.cos(angle * (1 - penumbra)), outer: Math.cos(angle) };
    return { kind: 'point', color, position: rounded(place), decay, reach: distance, cone };
  }
  if (!(kinds & lights.useEnvironment)) return undefined;
  if (light instanceof LightProbe) {
    const constantHarmonic = 0.5 / Math.sqrt(Math.PI);
    return evenSky(
      rounded(light.sh.coefficients[0].clone().multiplyScalar(constantHarmonic * light.intensity)),
    );
  }
  return light instanceof AmbientLight ? evenSky(color) : undefined;
}

export function lampsIn(root: Object3D, kinds = ALL_LIGHTS): Lamp[] {
  const lamps: (Lamp | undefined)[] = [];
  root.traverseVisible((object) => object instanceof Light && lamps.push(lampOf(object, kinds)));
  return lamps.filter((lamp) => lamp !== undefined);
}

/** A scene's environment map, as the sky light that comes nearest to it. */
export function environmentLamps(scene: Scene, renderer: Parameters<typeof meanOfEnvironment>[1]): Lamp[] {
  if (!scene.environment) return [];
  const [color, groundColor] = meanOfEnvironment(scene.environment, renderer).map(
    (mean) => mean.map((part) => part * scene.environmentIntensity) as Triple,
  );
  const up = rounded(new Vector3(0, 1, 0).applyEuler(scene.environmentRotation));
  return [{ kind: 'sky', color, groundColor, up }];
}
