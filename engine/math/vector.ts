export type Vector3 = [x: number, y: number, z: number];

type Input = Readonly<Vector3>;

export function add(a: Input, b: Input): Vector3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Input, b: Input): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Input, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function times(a: Input, b: Input): Vector3 {
  return [a[0] * b[0], a[1] * b[1], a[2] * b[2]];
}

export function dot(a: Input, b: Input): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Input, b: Input): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Input): number {
  return Math.sqrt(dot(a, a));
}

/** The zero vector stays zero. */
export function normalize(a: Input): Vector3 {
  const size = length(a);
  return scale(a, size > 0 ? 1 / size : 0);
}

export function mix(a: Input, b: Input, share: number): Vector3 {
  return add(a, scale(subtract(b, a), share));
}

/** From a list of x, y, z, x, y, z… */
export function vectorAt(values: ArrayLike<number>, index: number): Vector3 {
  return [values[3 * index], values[3 * index + 1], values[3 * index + 2]];
}
