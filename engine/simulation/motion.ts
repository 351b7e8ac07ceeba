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

export function motionRule(group: ParticleGroup): Rule | undefined {
  const spins = group.has('spin');
  if (!spins && !group.has('velocity')) return undefined;
  return builtIn(spins ? 'motion with spin' : 'motion', (particle) => {
    particle.set('position', particle.endPosition);
    if (spins) particle.set('alignment', particle.endAlignment);
  });
}

export function oldAgeRule(group: ParticleGroup): Rule | undefined {
  if (!group.has('lifeSpan')) return undefined;
  return builtIn('old age', (particle, { kernel }) => {
    kernel.when(particle.hasReached(particle.get('lifeSpan')), () => particle.die());
  });
}
