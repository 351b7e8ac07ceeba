import type { FileContents } from './read.ts';
import { particlesOf } from './vdb/points/particles.ts';

/** The points in a file of grids, as particles. Anything else is given back as it is. */
export function withPointsAsParticles(contents: FileContents): FileContents {
  if (contents.kind !== 'volume' || !contents.volumes.grids.some(({ type }) => type === 'points'))
    return contents;
  const warnings = new Set(contents.warnings);
  const particles = particlesOf(contents.volumes.readPoints(), { warn: (message) => warnings.add(message) });
  return { kind: 'particles', particles, format: contents.format, warnings: [...warnings] };
}
