import type { Value } from '../../kernel/value.ts';
import { Particle, type ParticleAccess } from '../../particles/particle.ts';
import { SpindriftError } from '../../problem.ts';
import { Voxel } from '../../volume/kernels/voxel.ts';
import type { Outputs } from '../declare/node.ts';
import { isNumeric, mapSignal, type Signal } from '../declare/signals.ts';
import type { FlatNode } from './flatten.ts';
import type { OwnParticle } from './own-particle.ts';
import type { RuleBuilder } from './rule-builder.ts';

/** A stretch of a kernel in which there is one current element, and the outputs known there. */
export interface Stream {
  rule: RuleBuilder;
  /** The stream around this one: in the same kernel, or in the one that gave birth. */
  outer?: Stream;
  /** For the first stream of a birth kernel: brings a value over from the outer kernel. */
  inherit?(value: Value): Value;
  /** Tells this element from the others, for random numbers. */
  identity: Value;
  own?: OwnParticle;
  /** In a guard, operators have had their turn, and only pass their particle on. */
  isGuard?: boolean;
  /** The outputs of the nodes that run here. */
  outputs: Map<FlatNode, Partial<Outputs>>;
  /** Those of helpers from elsewhere, lowered again here because a node here needs them. */
  borrowed: Map<FlatNode, Partial<Outputs>>;
}

function inheritAccess(
  parent: ParticleAccess,
  stream: Stream,
  inherit: (value: Value) => Value,
): ParticleAccess {
  const refuse = (): never => {
    throw new SpindriftError('A birth rule cannot change the parent. Wire this node from the parent alone.');
  };
  return {
    get group() {
      return inherit(parent.group);
    },
    get index() {
      return inherit(parent.index);
    },
    time: stream.rule.time,
    dt: stream.rule.dt,
    read: (channel) => parent.read(channel).map(inherit),
    write: refuse,
    add: refuse,
    depart: refuse,
  };
}

/** Takes a signal of the stream around `stream` into it. */
export function carryInto<T extends Signal>(stream: Stream, signal: T): T {
  const { inherit } = stream;
  if (!inherit) return signal;
  if (isNumeric(signal)) return mapSignal(signal, inherit) as T;
  if (signal instanceof Voxel)
    throw new SpindriftError('A birth rule cannot change a voxel. Wire this node from the voxel alone.');
  if (!(signal instanceof Particle)) return signal;
  return new Particle(inheritAccess(signal.access, stream, inherit), inherit(signal.exists)) as T;
}

/** An output of a node that has run in this stream or in one around it. */
export function findOutput(stream: Stream, node: FlatNode, port: string): Signal | undefined {
  const here = stream.outputs.get(node)?.[port];
  if (here || !stream.outer) return here;
  const around = findOutput(stream.outer, node, port);
  return around && carryInto(stream, around);
}
