import type { IUniform } from 'three';

export type Uniforms = Record<string, IUniform>;

/** Adds any that are new. A material sees only those that it had when it was first drawn. */
export function setUniforms(uniforms: Uniforms, values: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(values)) {
    uniforms[name] ??= { value };
    uniforms[name].value = value;
  }
}
