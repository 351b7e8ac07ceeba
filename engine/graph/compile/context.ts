import type { KernelBuilder } from '../../kernel/builder.ts';
import { combineHash, randomSource, type RandomSource } from '../../kernel/library/random.ts';
import type { Value } from '../../kernel/value.ts';
import * as plain from '../../math/random.ts';
import type { NumericChannelType } from '../../particles/channels.ts';
import type { ParticleGroup } from '../../particles/group.ts';
import { Particle, partsOf } from '../../particles/particle.ts';
import type { NodeStep } from '../../simulation/step.ts';
import type { Voxel } from '../../volume/kernels/voxel.ts';
import type {
  Conclude,
  ElementRule,
  Fields,
  Memory,
  NodeContext,
  Queued,
  Sequel,
  Spawn,
  VoxelRule,
} from '../declare/context.ts';
import type { Inputs, Outputs } from '../declare/node.ts';
import { PART_TYPES, signalFrom, type NumericType, type Signals } from '../declare/signals.ts';
import { allGroupIds, groupFamily } from '../document/tree.ts';
import { BirthKernel } from './births.ts';
import { conclusionOf, domainOf } from './elements.ts';
import type { FlatNode } from './flatten.ts';
import { OtherParticle } from './other-particle.ts';
import { layOut } from './queued.ts';
import { lowerSequel } from './sequel.ts';
import { carryInto, type Stream } from './stream.ts';
import { lowerVoxels } from './voxels.ts';

/** What a context needs of the pass that lowers nodes. */
export interface Lowerer {
  readonly lowered: ReadonlySet<FlatNode>;
  inputsOf(node: FlatNode, stream: Stream, time?: Value): { inputs: Inputs; time: Value };
  lowerStream(node: FlatNode, stream: Stream, outputs: Partial<Outputs>): void;
}

/** One node's view of the stream that it is being lowered in. */
export class Context implements NodeContext<Inputs, Outputs> {
  readonly kernel: KernelBuilder;
  readonly dt: Value;
  readonly particle: Particle | undefined;
  readonly groups: readonly string[];
  readonly identity: Value;
  private sourcesMade = 0;

  constructor(
    private readonly lowerer: Lowerer,
    private readonly node: FlatNode,
    private readonly stream: Stream,
    readonly time: Value,
  ) {
    this.kernel = stream.rule.kernel;
    this.dt = stream.rule.dt;
    this.groups = stream.rule.groups;
    this.identity = stream.identity;
    this.particle = stream.own && new Particle(stream.own);
  }

  get voxel(): Voxel | undefined {
    return this.stream.rule.voxel;
  }

  get frame(): Value {
    if (this.time === this.stream.rule.time) return this.uniform('scalar', (step) => step.frameTime);
    return this.time.multiply(this.uniform('scalar', (step) => step.settings.fps));
  }

  uniform<T extends NumericType>(type: T, read: (step: NodeStep) => number | readonly number[]): Signals[T] {
    const { node } = this;
    const parts = this.stream.rule.uniforms(PART_TYPES[type], (step) => {
      const value = read(step.forNode(node));
      return typeof value === 'number' ? [value] : value;
    });
    return signalFrom(type, parts);
  }

  table(make: (step: NodeStep) => number): Value {
    const { node } = this;
    return this.stream.rule.uniforms(['i32'], (step) => [make(step.forNode(node))], 'table')[0];
  }

  listed(type: 'int' | 'scalar', width: number, index: Value, make: (step: NodeStep) => number[]): Value[] {
    const table = this.table((step) => {
      const numbers = make(step);
      // A kernel reads up to three rows past the last.
      const padded = new (type === 'int' ? Int32Array : Float32Array)(numbers.length + 3 * width);
      padded.set(numbers);
      return step.arena.store(padded);
    });
    const row = table.add(index.multiply(4 * width));
    return Array.from({ length: width }, (_, column) =>
      this.kernel.gather(PART_TYPES[type][0] as 'i32' | 'f32', row, 4 * column),
    );
  }

  variant(read: (step: NodeStep) => boolean): Value {
    const { node } = this;
    return this.stream.rule.uniforms(['bool'], (step) => [Number(read(step.forNode(node)))], 'variant')[0];
  }

  random({ everyStep = false, identity = this.identity } = {}): RandomSource {
    // A generator has one context for the parent and one for the newborn, which must not draw alike.
    const salt =
      2 * this.sourcesMade++ +
      Number(this.stream.rule.place === this.node.place && this.stream.inherit !== undefined);
    const seed = this.uniform('int', (step) => {
      const fixed = plain.combineHash(step.seed, salt);
      return everyStep ? plain.combineHash(fixed, step.index) : fixed;
    });
    return randomSource(combineHash(seed, identity));
  }

  remember<T extends NumericChannelType>(name: string, type: T): Memory<Signals[T]> {
    const { own } = this.stream;
    const initial = PART_TYPES[type].map(() => 0);
    if (own) {
      const channel = { name: `_${this.node.key}.${name}`, type, initial };
      return {
        value: signalFrom(type, own.readAtStart(channel)),
        latest: () => signalFrom(type, own.read(channel)),
        set: (value) => own.write(channel, partsOf(value)),
      };
    }
    const kept = (step: NodeStep) => step.state(name, () => ({ numbers: initial }));
    const before = this.uniform(type, (step) => kept(step).numbers);
    return {
      value: before,
      latest: () => before,
      set: (value) =>
        this.queue({ value }, (queued, step) => {
          kept(step).numbers = [queued.at(queued.count - 1).value].flat() as number[];
        }),
    };
  }

  groupIndex(id: string): Value {
    return this.kernel.int(allGroupIds(this.stream.rule.compilation.graph).indexOf(id));
  }

  isIn(particle: Particle, group: string): Value {
    const family = groupFamily(this.stream.rule.compilation.graph, group);
    return family.map((id) => particle.access.group.equal(this.groupIndex(id))).reduce((a, b) => a.or(b));
  }

  reorder(arrange: (group: ParticleGroup, step: NodeStep) => void): void {
    const { node } = this;
    this.stream.rule.arrange ??= (group, step) => arrange(group, step.forNode(node));
  }

  particleAt(group: string, groupIndex: Value, index: Value, exists = this.kernel.bool(true)): Particle {
    const { rule } = this.stream;
    const family = groupFamily(rule.compilation.graph, group);
    return new Particle(new OtherParticle(rule, family, groupIndex, index, exists), exists);
  }

  queue<F extends Fields>(fields: F, apply: (queued: Queued<F>, step: NodeStep) => void): void {
    const { node } = this;
    const { parts, read } = layOut(fields);
    this.stream.rule.queue(parts, (records, step) => apply(read(records), step.forNode(node)));
  }

  overVoxels(voxels: VoxelRule): void {
    const { rule } = this.stream;
    const body = (voxel: Voxel): void => {
      rule.voxel = voxel;
      voxels.body(voxel);
    };
    lowerVoxels(rule, this.node, this.lowerer.lowered, { ...voxels, body });
  }

  overElements(elements: ElementRule): void {
    const { rule } = this.stream;
    rule.domain = domainOf(rule, this.node, this.lowerer.lowered, elements);
  }

  conclude(conclude: Conclude): void {
    this.stream.rule.conclusions.push(conclusionOf(this.node, conclude));
  }

  sequel<F extends Fields>({ request, find, each }: Sequel<F, Inputs, Outputs>): void {
    const { lowerer, node } = this;
    const { parts, read } = layOut(request);
    lowerSequel(
      this.stream,
      node.place,
      parts,
      (stream) => each(new Context(lowerer, node, stream, carryInto(stream, this.time))),
      (records, step, isWanted) => find(read(records).at(0), step.forNode(node), isWanted),
    );
  }

  spawn<F extends Fields>(spawn: Spawn<F, Inputs, Outputs>): void {
    if ('count' in spawn) this.kernel.when(spawn.count.greater(0), () => this.request(spawn));
    else this.request(spawn);
  }

  emit(outputs: Partial<Outputs>, turn?: Value): void {
    const { rule, own, identity } = this.stream;
    const inner: Stream = {
      rule,
      own,
      outer: this.stream,
      identity: turn ? combineHash(identity, turn) : identity,
      outputs: new Map(),
      borrowed: new Map(),
    };
    this.lowerer.lowerStream(this.node, inner, outputs);
  }

  private request<F extends Fields>(spawn: Spawn<F, Inputs, Outputs>): void {
    const { lowerer, node } = this;
    const { parts, read } = layOut(
      'count' in spawn ? ({ count: spawn.count } as Fields as F) : spawn.request,
    );
    const birth = new BirthKernel(this.stream, node.place, spawn.group, parts);
    const { stream, index, ordinal } = birth;
    const context = new Context(lowerer, node, stream, carryInto(stream, this.time));
    spawn.born({
      particle: context.particle!,
      index,
      ordinal,
      context,
      inputs: (time) => lowerer.inputsOf(node, stream, time).inputs,
      inherit: (signal) => carryInto(stream, signal),
    });
    birth.finish((records, births, step) => {
      if ('create' in spawn) return spawn.create(read(records), births, step.forNode(node));
      births.make(new Int32Array(records.count).map((_, record) => records.number(record, 0)));
    });
  }
}
