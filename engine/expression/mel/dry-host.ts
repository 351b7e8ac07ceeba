// A host with no graph behind it. Lowering a script here finds its mistakes by the very code that compiles it.
import { KernelBuilder } from '../../kernel/builder.ts';
import type { Type } from '../../kernel/ir.ts';
import { Curve } from '../../kernel/library/curve.ts';
import { Vector } from '../../kernel/library/vector.ts';
import type { Value } from '../../kernel/value.ts';
import { holdsWords } from '../../particles/channels.ts';
import { Particle } from '../../particles/particle.ts';
import type { Host } from './host.ts';
import type { Port } from './ports/list.ts';

export function dryHost(inputs: readonly Port[]): Host {
  const kernel = new KernelBuilder();
  const unknown = (type: Type): Value => kernel.uniform(type, 0);
  const [int, float] = [() => unknown('i32'), () => unknown('f32')];
  const vector = (): Vector => Vector.splat(float());
  const ignore = (): void => undefined;
  const particle = new Particle({
    group: int(),
    index: int(),
    time: float(),
    dt: float(),
    read: ({ type, initial }) => initial.map(holdsWords(type) ? int : float),
    write: ignore,
    add: ignore,
    depart: ignore,
  });
  return {
    kernel,
    time: float(),
    frame: float(),
    dt: float(),
    identity: int(),
    particle,
    input(name) {
      const { kind } = inputs.find((port) => port.name === name)!;
      if (kind === 'curve' || kind === 'gradient') return new Curve(int());
      return kind === 'particle' ? particle : kind === 'scalar' ? float() : vector();
    },
    int,
    float,
    vector,
    table: int,
    variant: () => unknown('bool'),
    groupIndex: int,
    particleAt: () => particle,
    overElements: ignore,
    conclude: ignore,
  };
}
