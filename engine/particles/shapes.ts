/**
 * Each fills a box of one unit, centred on the particle, and is scaled by its size and scale. Those with a
 * direction point along +Z. A `cannon` turns about its ball, and its barrel reaches one unit from there.
 */
export const STANDARD_SHAPES = [
  'sphere',
  'cube',
  'cone',
  'cylinder',
  'pyramid',
  'torus',
  'disc',
  'arrow',
  'dart',
  'cannon',
] as const;

export type StandardShapeName = (typeof STANDARD_SHAPES)[number];

/** What a particle's `shape` channel stands for. */
export type Shape =
  | { kind: 'none' }
  | { kind: 'standard'; name: StandardShapeName }
  /** A scene object's mesh or one of its parts, as `unitMeshOf` gives it. */
  | { kind: 'object'; object: string; part?: number };
