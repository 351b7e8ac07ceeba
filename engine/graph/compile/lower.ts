// Third pass: lowers a rule's nodes, one after another, into one kernel.
import type { Value } from '../../kernel/value.ts';
import { LIMITS } from '../../limits.ts';
import { holdBack, notingAdvance, type Barrier } from '../../particles/barriers.ts';
import { CHANNELS } from '../../particles/channels.ts';
import { buildNearestTree, findNearest } from '../../particles/nearest.ts';
import { Particle } from '../../particles/particle.ts';
import { blaming, SpindriftError } from '../../problem.ts';
import type { Rule } from '../../simulation/rule.ts';
import type { Fields } from '../declare/context.ts';
import type { Inputs, Outputs } from '../declare/node.ts';
import { own, takesValue, wireTypeOf } from '../declare/ports.ts';
import { convertSignal, isNumeric, type Signal } from '../declare/signals.ts';
import { groupFamily } from '../document/tree.ts';
import { Context, type Lowerer } from './context.ts';
import type { FlatNode, Source } from './flatten.ts';
import { gate, PASSED_ON } from './gate.ts';
import type { Guard } from './guards.ts';
import { OwnParticle } from './own-particle.ts';
import { clampToPort, lowerParameter, namesOf } from './parameters.ts';
import { RuleBuilder, type Compilation } from './rule-builder.ts';
import { outputKind, type Rules } from './rules.ts';
import { findOutput, type Stream } from './stream.ts';
import { publish, totalAt } from './totals.ts';
import { lowerWholeData } from './whole-data.ts';

/** Called with each output as it is lowered. */
export type Tap = (node: FlatNode, port: string, signal: Signal, rule: RuleBuilder) => void;

export class RuleLowerer implements Lowerer {
  /** Every node that went into the rule. */
  readonly lowered = new Set<FlatNode>();
  private depth = 0;

  constructor(
    private readonly compilation: Compilation,
    private readonly rules: Rules,
    private readonly tap?: Tap,
  ) {}

  /** Compiles the rule that starts at a node of a set's own level. */
  lowerRule(node: FlatNode): { rule: Rule; groups: readonly string[] } {
    const group = node.definition.over?.(namesOf(node));
    const groups = group === undefined ? [] : groupFamily(this.compilation.graph, group);
    const rule = new RuleBuilder(this.compilation, node.place, groups);
    const own = group === undefined ? undefined : new OwnParticle(rule);
    const identity = own?.readAtStart(CHANNELS.id)[0] ?? rule.kernel.int(0);
    const stream = { rule, own, identity, outputs: new Map(), borrowed: new Map() };
    const numbers = Object.entries(this.lowerNode(node, stream)).filter(
      ([, signal]) => signal && isNumeric(signal),
    );
    publish(Object.fromEntries(numbers) as Fields, new Context(this, node, stream, rule.time));
    return { rule: rule.finish(), groups };
  }

  /** Compiles a guard's look at its obstacles. See `guards.ts`. */
  lowerGuard({ groups, obstacles }: Guard): Rule {
    const rule = new RuleBuilder(this.compilation, obstacles[0].node.place, groups);
    const own = new OwnParticle(rule);
    const [identity] = own.readAtStart(CHANNELS.id);
    const barriers = obstacles.flatMap(({ node, pass, rules }): Barrier[] => {
      const lowerer = new RuleLowerer(this.compilation, rules);
      const stream: Stream = { rule, own, identity, isGuard: true, outputs: new Map(), borrowed: new Map() };
      rule.kernel.place = node.place;
      try {
        const isOn = lowerer.inputsOf(pass, stream).inputs.on as Value;
        stream.outputs.set(pass, { particle: new Particle(own, isOn) });
        const { inputs, time } = lowerer.inputsOf(node, stream);
        const context = new Context(lowerer, node, stream, time);
        const acts = (inputs.on as Value).and((inputs.particle as Particle).exists);
        return [(touch) => rule.kernel.when(acts, () => node.definition.barrier!(inputs, context, touch))];
      } catch (error) {
        // It hangs on what an operator gave in its own rule, which cannot be had again.
        if (error instanceof SpindriftError) return [];
        throw error;
      }
    });
    holdBack(new Particle(own), barriers);
    return rule.finish();
  }

  lowerStream(node: FlatNode, stream: Stream, outputs: Partial<Outputs>): void {
    if (++this.depth > LIMITS.nesting)
      throw new SpindriftError(`Rules may nest at most ${LIMITS.nesting} deep.`);
    stream.outputs.set(node, this.tapped(node, outputs, stream));
    for (const member of this.rules.membersOf(node))
      stream.outputs.set(member, this.lowerNode(member, stream));
    this.depth--;
  }

  inputsOf(node: FlatNode, stream: Stream, defaultTime?: Value): { inputs: Inputs; time: Value } {
    const inputs = namesOf(node);
    const lowerInput = (name: string, time?: Value): Signal | undefined => {
      const port = node.definition.inputs[name];
      const source = node.sources.get(name);
      if (!source) return node.values.has(name) ? lowerParameter(stream.rule, node, name, time) : undefined;
      const { type } = source.node.definition.outputs[source.port];
      return clampToPort(convertSignal(this.signalOf(source, stream), type, wireTypeOf(port)!), port);
    };
    const time = (lowerInput('time') as Value | undefined) ?? defaultTime;
    for (const name of Object.keys(node.definition.inputs)) {
      inputs[name] = own(inputs, name) ?? (name === 'time' ? time : lowerInput(name, time));
    }
    return { inputs, time: time ?? stream.rule.time };
  }

  private lowerNode(node: FlatNode, stream: Stream): Partial<Outputs> {
    const { kernel } = stream.rule;
    const outerPlace = kernel.place;
    this.lowered.add(node);
    kernel.place = node.place;
    const outputs = blaming(node.place, () => {
      const { definition } = node;
      const { inputs, time } = this.inputsOf(node, stream);
      const context = new Context(this, node, stream, time);
      if (!definition.lower) return lowerWholeData(node, inputs, context) ?? {};
      const lower = (): Partial<Outputs> => definition.lower!(inputs, context) ?? {};
      const isRival = this.compilation.rivals?.has(node);
      const act = isRival ? () => notingAdvance(inputs.particle as Particle, lower) : lower;
      if (definition.role === 'helper') return act();
      const passed = PASSED_ON.filter((name) => definition.role === 'operator' && inputs[name]);
      return {
        ...gate(definition, inputs, act),
        ...Object.fromEntries(passed.map((name) => [name, inputs[name] as Signal])),
      };
    });
    kernel.place = outerPlace;
    return this.tapped(node, outputs, stream);
  }

  private tapped(node: FlatNode, outputs: Partial<Outputs>, stream: Stream): Partial<Outputs> {
    for (const [port, signal] of Object.entries(outputs))
      if (signal) this.tap?.(node, port, signal, stream.rule);
    return outputs;
  }

  private knownSignal({ node, port }: Source, stream: Stream): Signal | undefined {
    return stream.borrowed.get(node)?.[port] ?? findOutput(stream, node, port);
  }

  private signalOf(source: Source, stream: Stream): Signal {
    const known = this.knownSignal(source, stream);
    if (known) return known;
    const { node, port } = source;
    if (
      stream.isGuard &&
      node.definition.role === 'operator' &&
      port === 'particle' &&
      node.sources.has(port)
    )
      return this.signalOf(node.sources.get(port)!, stream);
    this.lowered.add(node);
    if (node.definition.role === 'helper') this.borrowHelpers(node, stream);
    else if (this.isTotal(source)) return this.total(source, stream);
    else if (node.definition.standsForNearest && stream.own) this.borrowNearest(node, stream);
    const signal = stream.borrowed.get(node)?.[port];
    if (signal) return signal;
    const { inputs, outputs } = node.definition;
    if (outputs[port].type === 'particle' && inputs.particle && !node.sources.has('particle')) {
      throw new SpindriftError(
        `"${node.place.node}" has no particle wired into it, so it has none to pass on.`,
      );
    }
    throw new SpindriftError(
      `"${node.place.node}.${port}" has a value only inside its own rule, and this node is not in that rule. ` +
        'Store the value in a channel, or wire both nodes from the same initiator.',
    );
  }

  /** Lowers a helper and the helpers behind it, without recursion, since their chain may be long. */
  private borrowHelpers(last: FlatNode, stream: Stream): void {
    const needed = new Set([last]);
    for (const node of needed) {
      for (const source of node.sources.values()) {
        if (source.node.definition.role === 'helper' && !this.knownSignal(source, stream))
          needed.add(source.node);
      }
    }
    for (const node of [...needed].sort((a, b) => this.rules.rankOf(a) - this.rules.rankOf(b))) {
      stream.borrowed.set(node, this.lowerNode(node, stream));
    }
  }

  /** An initiator that feeds another rule stands there for the nearest particle of its group. */
  private borrowNearest(node: FlatNode, stream: Stream): void {
    const { inputs, time } = this.inputsOf(node, stream);
    const context = new Context(this, node, stream, time);
    const group = node.definition.over!(inputs);
    const tree = context.uniform('int', (step) => buildNearestTree(step.groups(group), step.arena));
    const own = context.particle!;
    const query = [tree, ...own.get('position').parts, own.get('id')];
    const [found, groupIndex, index] = context.kernel.call(findNearest, query);
    const particle = context.particleAt(group, groupIndex, index, found.and(inputs.on as Value));
    stream.borrowed.set(node, { particle });
  }

  private isTotal(source: Source): boolean {
    const { node, port } = source;
    const isNumber = takesValue(node.definition.outputs[port]);
    return (
      outputKind(source) === 'total' ||
      (outputKind(source) === 'element' && isNumber && !this.rules.homeOf(node))
    );
  }

  private total(source: Source, stream: Stream): Signal {
    if (source.node.definition.overVoxels && stream.rule.place === source.node.place) {
      throw new SpindriftError(
        `The result of "${source.node.place.node}" is not there until its rule ends. Use the field that is wired into it.`,
      );
    }
    const signal = totalAt(source, new Context(this, source.node, stream, stream.rule.time));
    this.tap?.(source.node, source.port, signal, stream.rule);
    return signal;
  }
}
