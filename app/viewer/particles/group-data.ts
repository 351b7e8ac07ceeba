// One group's particles on the GPU, and the shader code that reads them.
import { own } from '../../../engine/graph/declare/ports.ts';
import type { FullDisplay } from '../../../engine/graph/document/look.ts';
import type { Key } from '../../../engine/graph/document/types.ts';
import { CHANNELS } from '../../../engine/particles/channels.ts';
import type { GroupFrame } from '../../../engine/simulation/frame.ts';
import { COLUMN_GLSL, DataColumn } from '../data-column.ts';
import { FINISH_PARAMETERS } from '../surface.ts';
import { setUniforms, type Uniforms } from '../uniforms.ts';
import { measureReader, readMeasure } from './measures.ts';
import { gradientOf, sampleGradient } from './ramps.ts';

const RAMP_STEPS = 256;

/** What a group's colours mean. */
export interface Legend {
  group: string;
  measure: string;
  gradient: Key[];
  /** Left out if the group has no such channel, and so is drawn in its own colours. */
  range?: [number, number];
}

const DRAWN = {
  position: 3,
  size: 1,
  color: 3,
  velocity: 3,
  birthTime: 1,
  alignment: 4,
  scale: 3,
  shape: 1,
  lifeSpan: 1,
  opacity: 1,
  roll: 1,
  spriteFrame: 1,
} as const;
export type DrawnChannel = keyof typeof DRAWN;

/** Here and below, a fetch that is not needed costs a software renderer less than a branch around it. */
function readerGlsl(name: DrawnChannel): string {
  const { initial } = CHANNELS[name];
  const type = initial.length === 1 ? 'float' : `vec${initial.length}`;
  const finite = initial.map((part) => Math.min(part, 1e30));
  const fallback = name === 'color' ? 'groupColor' : `${type}(${finite.join(', ')})`;
  const fetch = `${type}(texelFetch(${name}Column, texel, 0))`;
  // Blending would lose a life span beside the huge number that stands for forever.
  const choice = name === 'lifeSpan' ? `${name}Given` : `float(${name}Given)`;
  return /* glsl */ `
    uniform sampler2D ${name}Column;
    uniform bool ${name}Given;
    ${type} ${name}At(ivec2 texel) {
      return mix(${fallback}, ${fetch}, ${choice});
    }
  `;
}

/** Gives `particleAt(n)`, the texel of the layer's nth particle, and a reader such as `sizeAt(texel)` for each. */
export const PARTICLE_GLSL = /* glsl */ `
  ${COLUMN_GLSL}
  uniform vec3 groupColor;
  uniform float sizeFactor;
  ${(Object.keys(DRAWN) as DrawnChannel[]).map(readerGlsl).join('')}

  uniform sampler2D orderColumn;
  uniform bool ordered;
  uniform int first;
  uniform int stride;
  ivec2 particleAt(int place) {
    int index = first + place * stride;
    return texelOf(int(mix(float(index), texelFetch(orderColumn, texelOf(index), 0).r, float(ordered))));
  }

  uniform sampler2D measureColumn;
  uniform sampler2D rampColumn;
  uniform bool measured;
  uniform vec2 rampFromMeasure;
  vec3 shownColorAt(ivec2 texel) {
    float along = (texelFetch(measureColumn, texel, 0).r - rampFromMeasure.x) * rampFromMeasure.y;
    vec3 ramp = texelFetch(rampColumn, ivec2(saturate(along) * ${RAMP_STEPS - 1}.0 + 0.5, 0), 0).rgb;
    return linearOf(mix(colorAt(texel), ramp, float(measured)));
  }

  vec3 turned(vec4 quaternion, vec3 vector) {
    return vector + 2.0 * cross(quaternion.xyz, cross(quaternion.xyz, vector) + quaternion.w * vector);
  }
`;

export class GroupData {
  /** Particles' indices, sorted by shape. */
  readonly order = new DataColumn(1);
  readonly uniforms: Uniforms;
  legend?: Legend;
  private readonly columns = new Map<DrawnChannel, DataColumn>();
  private readonly measure = new DataColumn(1);
  private readonly ramp = new DataColumn(3);

  constructor() {
    this.uniforms = { orderColumn: this.order, measureColumn: this.measure, rampColumn: this.ramp };
    for (const [name, components] of Object.entries(DRAWN)) {
      const column = new DataColumn(components);
      this.columns.set(name as DrawnChannel, column);
      this.uniforms[`${name}Column`] = column;
    }
  }

  /** Copies the first `count` particles' `wanted` channels. Call it before making a material of `uniforms`. */
  update(
    group: GroupFrame,
    count: number,
    display: FullDisplay,
    wanted: readonly string[],
    time: number,
  ): void {
    const { colorBy = 'color' } = display;
    const isColor = colorBy === 'color' || own(group.channels, colorBy)?.type === 'color';
    for (const [name, column] of this.columns) {
      const source = name === 'color' && isColor ? colorBy : name;
      const data = wanted.includes(name) ? own(group.channels, source) : undefined;
      if (data) column.set(data.values, count);
      else column.dispose();
      setUniforms(this.uniforms, { [`${name}Given`]: data !== undefined });
    }
    this.legend = isColor ? undefined : this.measureGroup(group, count, display, colorBy, time);
    const [from, to] = this.legend?.range ?? [0, 1];
    setUniforms(this.uniforms, {
      measured: this.legend?.range !== undefined,
      rampFromMeasure: [from, from === to ? 1e-9 : 1 / (to - from)],
      groupColor: group.color,
      sizeFactor: display.sizeFactor,
      finish: FINISH_PARAMETERS[display.finish],
      brightness: display.brightness,
      shutter: display.shutter,
      time,
    });
  }

  dispose(): void {
    for (const column of [...this.columns.values(), this.order, this.measure, this.ramp]) column.dispose();
  }

  private measureGroup(
    group: GroupFrame,
    count: number,
    display: FullDisplay,
    measure: string,
    time: number,
  ): Legend {
    const legend = { group: group.id, measure, gradient: gradientOf(display) };
    const read = measureReader(group, measure, time);
    if (!read) return legend;
    const found = readMeasure(read, count, this.measure.write(count));
    this.ramp.set(sampleGradient(legend.gradient, RAMP_STEPS), RAMP_STEPS);
    return { ...legend, range: display.range ?? (measure === 'life' ? [0, 1] : found) };
  }
}
