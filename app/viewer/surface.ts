// One lighting model for objects, shapes and round particles. It reads three's lights and shadow maps, and
// mirrors the sky light in place of an environment map, so that it compiles and draws quickly.
import { DoubleSide, ShaderMaterial, UniformsLib, UniformsUtils, type ShaderMaterialParameters } from 'three';

import type { Finish } from '../../engine/graph/document/look.ts';
import type { Uniforms } from './uniforms.ts';
import { WATER_GLSL } from './water.ts';

/** Roughness, then how metallic, how clear and how self-lit. */
export const FINISH_PARAMETERS: Record<Finish, [number, number, number, number]> = {
  matte: [0.85, 0, 0, 0],
  glossy: [0.35, 0, 0, 0],
  metal: [0.36, 1, 0, 0],
  liquid: [0.3, 0, 1, 0],
  glowing: [0.6, 0, 0, 1],
  water: [0.3, 0, 1, 0],
};

export const LINEAR_GLSL = /* glsl */ `
  vec3 linearOf(vec3 color) {
    return sRGBTransferEOTF(vec4(max(color, 0.0), 1.0)).rgb;
  }
`;

/**
 * Gives `shade`, whose arguments are in the camera's space, and whose colours are linear and premultiplied.
 * `seeThrough` is how much of what is behind shows in the middle of a liquid.
 */
export const SURFACE_GLSL = /* glsl */ `
  #include <common>
  #include <lights_pars_begin>
  #include <shadowmap_pars_fragment>

  uniform vec4 finish;
  uniform float brightness;

  struct Surface {
    vec3 diffuse;
    vec3 specular;
    vec3 transmitted;
    float roughness;
  };

  void addLight(
    IncidentLight light, vec3 position, vec3 normal, vec3 toEye, vec3 unused, Surface surface,
    inout ReflectedLight sum
  ) {
    #ifdef PUFF
      // Light goes through a puff, so its far side is only dimmer.
      sum.directDiffuse += light.color * pow2(0.6 + 0.4 * dot(normal, light.direction)) * RECIPROCAL_PI;
      return;
    #endif
    vec3 arriving = light.color * saturate(dot(normal, light.direction));
    vec3 halfway = normalize(light.direction + toEye);
    // GGX, with the visibility term of Kelemen and Szirmay-Kalos (2001).
    float width = pow4(surface.roughness);
    float lobe = width / (PI * pow2(pow2(dot(normal, halfway)) * (width - 1.0) + 1.0));
    float visibility = 0.25 / max(pow2(dot(light.direction, halfway)), 0.1);
    sum.directSpecular += arriving * surface.specular * lobe * visibility;
    sum.directDiffuse += arriving * surface.diffuse * RECIPROCAL_PI;
    // A drop is a lens: it gathers the light on the side that faces away from it.
    vec3 sideways = light.direction - toEye * dot(light.direction, toEye);
    float gathered = pow4(saturate(dot(normal, normalize(toEye * 0.7 - sideways))));
    sum.directDiffuse += light.color * surface.transmitted * gathered * 0.3;
  }
  #define RE_Direct addLight

  vec3 skyIn(vec3 direction, float blur) {
    vec3 sky = ambientLightColor;
    #if NUM_HEMI_LIGHTS > 0
      for (int index = 0; index < NUM_HEMI_LIGHTS; index++) {
        float up = saturate(0.5 + 0.5 * dot(direction, hemisphereLights[index].direction) / blur);
        sky += mix(hemisphereLights[index].groundColor, hemisphereLights[index].skyColor, up);
      }
    #endif
    return sky * RECIPROCAL_PI;
  }

  #ifdef PUFF
    vec3 lightOnPuff(vec3 normal, vec3 vViewPosition) {
      Surface material = Surface(vec3(1.0), vec3(0.0), vec3(0.0), 1.0);
      ReflectedLight reflectedLight = ReflectedLight(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
      #include <lights_fragment_begin>
      return reflectedLight.directDiffuse + skyIn(normal, 1.5);
    }
  #endif

  vec4 shade(vec3 color, vec3 normal, vec3 vViewPosition, float seeThrough) {
    float metal = finish.y;
    float clear = finish.z;
    Surface material = Surface(
      color * (1.0 - 0.8 * metal) * (1.0 - 0.9 * clear) * (1.0 - finish.w),
      mix(vec3(0.04 + 0.06 * clear), color, metal),
      mix(color, vec3(1.0), 0.08) * clear,
      finish.x
    );
    ReflectedLight reflectedLight = ReflectedLight(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
    #include <lights_fragment_begin>

    float facing = saturate(dot(normal, geometryViewDir));
    float rim = pow3(1.0 - facing) * pow2(1.0 - finish.x);
    // An even sky makes metal look like plastic, so it is mirrored with a photographer's strip lights in it.
    vec3 mirror = reflect(-geometryViewDir, normal);
    float strips = pow4(saturate(1.0 - pow2(abs(mirror.x + 0.15) * 2.0 - 1.4)));
    vec3 sky = skyIn(mirror, finish.x) + skyIn(normal, 4.0) * strips * 3.0 * (1.0 - finish.x);
    vec3 mirrored = sky * mix(material.specular, vec3(1.0), rim);
    vec3 refracted = skyIn(-normal, 0.6) * material.transmitted * 0.8 + skyIn(normal, 4.0) * clear * rim * 2.5;
    vec3 emitted = color * finish.w * brightness * (0.5 + facing);
    vec3 body = reflectedLight.directDiffuse + material.diffuse * skyIn(normal, 1.0) + refracted;
    float opacity = 1.0 - seeThrough * clear * facing * facing;
    return vec4(body * opacity + reflectedLight.directSpecular + mirrored + emitted, opacity);
  }
`;

/** These do nothing in the viewer's own buffer, but are needed when particles are drawn in another scene. */
export const OUTPUT_GLSL = /* glsl */ `
  #include <tonemapping_fragment>
  #include <colorspace_fragment>
`;

const MESH_FRAGMENT = /* glsl */ `
  ${SURFACE_GLSL}
  #ifdef WATER
    ${WATER_GLSL}
  #endif
  varying vec3 vColor;
  varying vec3 vNormal;
  varying vec3 vToEye;

  void main() {
    #ifdef FACETED
      vec3 normal = normalize(cross(dFdx(vToEye), dFdy(vToEye)));
    #else
      vec3 normal = normalize(gl_FrontFacing ? vNormal : -vNormal);
    #endif
    #ifdef WATER
      gl_FragColor = shadeWater(vColor, normal, vToEye);
    #else
      gl_FragColor = shade(vColor, normal, vToEye, 0.0);
    #endif
    ${OUTPUT_GLSL}
  }
`;

/** `placing` defines `void place(inout vec3 point, inout vec3 normal, out vec3 linearColor)`. */
function meshVertex(placing: string): string {
  return /* glsl */ `
    #include <common>
    #include <colorspace_pars_fragment>
    #include <shadowmap_pars_vertex>
    ${LINEAR_GLSL}
    ${placing}
    varying vec3 vColor;
    varying vec3 vNormal;
    varying vec3 vToEye;

    void main() {
      vec3 point = position;
      vec3 outward = normal;
      place(point, outward, vColor);
      vec4 mvPosition = modelViewMatrix * vec4(point, 1.0);
      gl_Position = projectionMatrix * mvPosition;
      #ifndef SHADOW_PASS
        vec4 worldPosition = modelMatrix * vec4(point, 1.0);
        vec3 transformedNormal = normalize(normalMatrix * outward);
        vNormal = transformedNormal;
        vToEye = -mvPosition.xyz;
        #include <shadowmap_vertex>
      #endif
    }
  `;
}

/** The given uniforms are shared, not copied. They must include `finish` and `brightness`. */
export function litMaterial(parameters: ShaderMaterialParameters): ShaderMaterial {
  const uniforms = { ...UniformsUtils.clone(UniformsLib.lights), ...parameters.uniforms };
  return new ShaderMaterial({ side: DoubleSide, ...parameters, uniforms, lights: true });
}

export function meshMaterial(placing: string, uniforms: Uniforms): ShaderMaterial {
  return litMaterial({ vertexShader: meshVertex(placing), fragmentShader: MESH_FRAGMENT, uniforms });
}

export function meshShadowMaterial(placing: string, uniforms: Uniforms): ShaderMaterial {
  return new ShaderMaterial({
    defines: { SHADOW_PASS: true },
    vertexShader: meshVertex(placing),
    fragmentShader: 'void main() { gl_FragColor = vec4(1.0); }',
    uniforms,
  });
}
