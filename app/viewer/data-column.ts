import { DataTexture, FloatType, RedFormat, RGBAFormat, RGBFormat } from 'three';

const WIDTH_BITS = 12;
const WIDTH = 2 ** WIDTH_BITS;

/** A square of this width is a texture that any device in use can hold. */
export const COLUMN_CAPACITY = WIDTH * WIDTH;

/** Gives `texelOf(index)`: where an element is in a column's texture. */
export const COLUMN_GLSL = /* glsl */ `
  ivec2 texelOf(int index) {
    return ivec2(index & ${WIDTH - 1}, index >> ${WIDTH_BITS});
  }
`;

const FORMATS = {
  1: [RedFormat, 'R32F'],
  3: [RGBFormat, 'RGB32F'],
  4: [RGBAFormat, 'RGBA32F'],
} as const;

/**
 * Numbers that a vertex shader reads by index; the column is its own uniform. Unlike an attribute, one copy
 * serves points, quads and instances alike, in any order and at any stride.
 */
export class DataColumn {
  value: DataTexture | null = null;
  private numbers = new Float32Array(0);

  constructor(private readonly components: keyof typeof FORMATS) {}

  /** The array to fill for the next draw. Its storage is kept unless it is too small or far too large. */
  write(count: number): Float32Array {
    const rows = Math.max(1, Math.ceil(count / WIDTH));
    const height = this.value?.image.height ?? 0;
    if (rows > height || rows * 4 < height) {
      const spareRows = Math.min(WIDTH, Math.floor(rows * 1.25));
      const [format, internalFormat] = FORMATS[this.components];
      this.dispose();
      this.numbers = new Float32Array(WIDTH * spareRows * this.components);
      this.value = new DataTexture(this.numbers, WIDTH, spareRows, format, FloatType);
      this.value.internalFormat = internalFormat;
    }
    this.value!.needsUpdate = true;
    return this.numbers;
  }

  set(values: Float32Array | Int32Array, count: number): void {
    this.write(count).set(values.subarray(0, count * this.components));
  }

  dispose(): void {
    this.value?.dispose();
    this.value = null;
    this.numbers = new Float32Array(0);
  }
}
