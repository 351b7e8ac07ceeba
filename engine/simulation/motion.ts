// What happens to every particle at the end of a step, as kernels of the same kind as a graph's.
import { OwnParticle } from '../graph/compile/own-particle.ts';
import { RuleBuilder } from '../graph/compile/rule-builder.ts';
import type { ParticleGroup } from '../particles/group.ts';
import { Particle } from '../particles/particle.ts';
import type { Rule } from './rule.ts';

const compiled = new Map<string, Rule>();

function builtIn(name: string, build: (particle: Particle, rule: RuleBuilder) => void): Rule {
  let rule = compiled.get(name);
  if (!rule) {
    const builder = new RuleBuilder(
      { graph: { groups: [] }, channels: new Map() },
      { set: '', node: name },
      [],
    );
    build(new Particle(new OwnParticle(builder)), builder);
    rule = builder.finish();
    compiled.set(name, rule);
  }
  return rule;
}

/** Moves and turns a group's particles, touching only the channels that it has. */
export function motionRule(group: ParticleGroup): Rule | undefined {
  const [moves, spins, isPartial] = ['velocity', 'spin', '_travel'].map((name) => group.has(name));
  if (!moves && !spins && !isPartial) return undefined;
  return builtIn(`motion ${[moves, spins, isPartial]}`, (particle, { kernel }) => {
    if (moves) particle.set('position', particle.endPosition);
    if (spins) particle.set('alignment', particle.endAlignment);
    if (isPartial) particle.set('_travel', kernel.float(1));
  });
}

export function oldAgeRule(group: ParticleGroup): Rule | undefined {
  if (!group.has('lifeSpan')) return undefined;
  return builtIn('old age', (particle, { kernel }) => {
    kernel.when(particle.hasReached(particle.get('lifeSpan')), () => particle.die());
  });
}
