import { blankHost } from '../../engine/expression/ax/check.ts';
import type { Call, Host, PointHost } from '../../engine/expression/ax/compile/host.ts';
import { lowerScript } from '../../engine/expression/ax/compile/lower.ts';
import { convertPart, typed, zeroOf, type Typed } from '../../engine/expression/ax/compile/values.ts';
import { inferredForParticles, layoutOf, ParticleAttributes } from '../../engine/expression/ax/particles.ts';
import { blocksIn, printed } from '../../engine/expression/ax/run/printing.ts';
import { Stored } from '../../engine/expression/ax/run/stored.ts';
import { TYPES, type Precision } from '../../engine/expression/ax/types.ts';
import { defineAdaptiveNode } from '../../engine/graph/declare/adaptive.ts';
import type { NodeContext } from '../../engine/graph/declare/context.ts';
import { defineNode } from '../../engine/graph/declare/node.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import type { NumericSignal } from '../../engine/graph/declare/signals.ts';
import { ROOT_GROUP } from '../../engine/graph/document/types.ts';
import { channelNamed } from '../../engine/particles/channels.ts';
import { partsOf, type Particle } from '../../engine/particles/particle.ts';
import { particleInput } from '../shared.ts';
import { axFor, isClock, portNamesOf } from './ax-ports.ts';
import { PARTICLE_SNIPPETS } from './ax-snippets.ts';

function groupName({ text }: Typed, { script, span }: Call): string {
  return text ?? script.fail(span, "On particles, a group's name must be a string in quotes, or a $ value.");
}

/** A channel that a script reaches. Whether it is assigned is known once the script is lowered. */
interface Use {
  channel: string;
  slot: { isAssigned: boolean };
}

function checkingHost(uses: Use[] = []): Host {
  const blank = blankHost('points');
  return {
    ...blank,
    point: {
      isInGroup: (name, call) => blank.kernel.bool(groupName(name, call) === '').and(true),
      setGroup: (name, _, call) =>
        void uses.push({ channel: `group_${groupName(name, call)}`, slot: { isAssigned: true } }),
      remove() {},
    },
    inferredType: inferredForParticles,
    attribute(attribute, script) {
      const { channels, fixed } = layoutOf(attribute, script, channelNamed);
      const slot = new Stored(
        TYPES[attribute.type],
        zeroOf(blank.kernel, TYPES[attribute.type]).parts,
        fixed,
      );
      uses.push(...channels.map(({ name }) => ({ channel: name, slot })));
      return slot;
    },
    external: (name, type, strings) =>
      type === 'string' ? strings.constant('') : blank.external(name, type, strings),
  };
}

/** A name that is no group of the graph is a channel of 0 or 1, as CacheIn makes of a file's groups. */
function groupsOf(particle: Particle, context: NodeContext): PointHost {
  const { kernel } = context;
  const isOfGraph = (group: string): boolean => context.groupIndex(group).known !== -1;
  const channelFor = (group: string) => ({ ...channelNamed(`group_${group}`, 'int'), type: 'int' as const });
  return {
    isInGroup(name, call) {
      const group = groupName(name, call);
      return isOfGraph(group) ? context.isIn(particle, group) : particle.get(channelFor(group)).notEqual(0);
    },
    setGroup(name, isMember, call) {
      const group = groupName(name, call);
      if (isOfGraph(group) && isMember) particle.moveTo(context.groupIndex(group));
      else if (isOfGraph(group))
        kernel.when(context.isIn(particle, group), () => particle.moveTo(context.groupIndex(ROOT_GROUP)));
      else if (group !== '') particle.set(channelFor(group), kernel.int(Number(isMember)));
    },
    remove: () => particle.die(),
  };
}

function printerIn(context: NodeContext): Host['printer'] {
  return (type) => (word) =>
    context.queue({ element: context.kernel.element, word }, (queued, step) => {
      const words = {
        count: queued.count,
        elementOf: (at: number) => queued.at(at).element,
        wordOf: (at: number) => queued.at(at).word,
      };
      for (const [bytes] of blocksIn(words)) if (!step.print(printed(type, bytes))) return;
    });
}

const { language, declare } = axFor({ host: checkingHost, taken: ['particle'], snippets: PARTICLE_SNIPPETS });

export const ParticleAX = defineAdaptiveNode(
  {
    script: input.script(
      '// For each particle. Try: @v.y -= 9.81f * $dt;',
      'An OpenVDB AX script. @name is a channel, and $name is a port.',
    ),
  },
  ({ script }) => {
    const uses: Use[] = [];
    const { parsed, problems, ports, externals } = declare(script, checkingHost(uses));
    const channelsOf = (some: Use[]): string[] | undefined =>
      parsed && [...new Set(some.map(({ channel }) => channel))];
    return defineNode({
      type: 'ParticleAX',
      category: 'Expressions',
      role: 'operator',
      help: 'Runs an OpenVDB AX script on each particle.',
      details:
        'It becomes part of its rule, so a wire into a port may give each particle its own value. See [AX](ax.md).',
      keywords: ['expression', 'script', 'code', 'wrangle', 'points', 'vex', 'ExpressionAX'],
      language,
      problems,
      readsChannels: channelsOf(uses),
      writesChannels: channelsOf(uses.filter(({ slot }) => slot.isAssigned)),
      inputs: { particle: particleInput, ...(ports as object) },
      lower(inputs, context) {
        const [{ kernel }, { particle }, given] = [context, inputs, inputs as Record<string, unknown>];
        const attributes = new ParticleAttributes(particle);
        const external: Host['external'] = (name, type, strings) => {
          if (externals.get(name) !== type) return zeroOf(kernel, TYPES[type]);
          if (type === 'string') return strings.constant(given[name] as string);
          const parts = isClock(name)
            ? [context[name]]
            : portNamesOf(name, type).flatMap((port) => partsOf(given[port] as NumericSignal));
          return typed(
            TYPES[type].element,
            parts.map((part) => convertPart(part, TYPES[type].element as Precision)),
          );
        };
        lowerScript(parsed!, {
          kernel,
          point: groupsOf(particle, context),
          identity: () => context.random({ everyStep: true })().reinterpret('i32').add(context.identity),
          inferredType: inferredForParticles,
          attribute: (attribute, text) =>
            attributes.open(attribute.name, attribute.type, layoutOf(attribute, text, channelNamed)),
          external,
          externalNames: (type) => [...externals.keys()].filter((name) => externals.get(name) === type),
          constant: (bytes) => kernel.atStart(() => context.table((step) => step.arena.store(bytes))),
          printer: printerIn(context),
        });
        attributes.finish();
      },
    });
  },
);
