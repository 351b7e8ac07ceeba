import { joinedTexts } from '../formats/rows.ts';
import type { Mesh } from '../geometry/mesh.ts';
import { nodeKey } from '../graph/compile/flatten.ts';
import type { Plan } from '../graph/compile/plan.ts';
import { isHiddenChannel, type Channel } from '../particles/channels.ts';
import { initialOf, type ParticleSource } from '../particles/group.ts';
import { stripsOf } from '../particles/ribbons.ts';
import { valueSampler } from '../scene/scene.ts';
import { packMesh } from './bulk.ts';
import type { Exhibit } from './exhibits.ts';
import type { ChannelData, DisplayFrame, GroupFrame } from './frame.ts';
import type { Ledger } from './world.ts';

/** A copy of one channel of several groups, with each particle's components side by side. */
export function interleave(groups: readonly ParticleSource[], channel: Channel): ChannelData {
  if (channel.type === 'text') return { type: 'text', ...joinedTexts(groups, channel) };
  const size = channel.initial.length;
  const length = size * groups.reduce((sum, group) => sum + group.count, 0);
  const values = channel.type === 'int' ? new Int32Array(length) : new Float32Array(length);
  let start = 0;
  for (const group of groups) {
    const { count } = group;
    initialOf(group, channel).forEach((initial, component) => {
      const column = group.column(channel.name, component);
      if (column && size === 1) return values.set(column, start);
      for (let index = 0, at = start + component; index < count; index++, at += size) {
        values[at] = column ? column[index] : initial;
      }
    });
    start += size * count;
  }
  return { type: channel.type, values };
}

/** With the look that its node has now, which may have been edited since the frame was simulated. */
function dressed(exhibit: Exhibit, plan: Plan, frame: number): Exhibit {
  const { definition, values } = plan.parameters.node(nodeKey(exhibit));
  const look = [...values]
    .filter(([name]) => definition.inputs[name].look)
    .map(([name, value]) => [name, valueSampler(definition.inputs[name], value)(frame)]);
  return { ...exhibit, look: { ...exhibit.look, ...Object.fromEntries(look) } };
}

/** A frame to show, with the named channels or all. It shares nothing with the state that it is made from. */
export function displayFrame(
  plan: Plan,
  groups: readonly ParticleSource[],
  ledger: Ledger,
  { exhibits, kits }: { exhibits: Exhibit[]; kits: readonly Mesh[] },
  wanted?: readonly string[],
): DisplayFrame {
  const time = ledger.frame / plan.graph.settings.fps;
  const shapes = [...ledger.shapes.values()].map(({ shape }) => shape);
  const groupFrames = groups.map((group, index): GroupFrame => {
    const visible = group.channels.filter(({ name }) => !isHiddenChannel(name));
    const sent = visible.filter(({ name }) => wanted?.includes(name) ?? true);
    const ribbons = (wanted?.includes('shape') ?? true) ? stripsOf(group, shapes, time) : [];
    return {
      id: group.id,
      count: group.count,
      // From the plan, since a new colour for a group need not drop the cached frames.
      color: plan.groups[index].color,
      available: Object.fromEntries(visible.map(({ name, type }) => [name, type])),
      channels: Object.fromEntries(sent.map((channel) => [channel.name, interleave([group], channel)])),
      ...(ribbons.length > 0 && { ribbons }),
    };
  });
  const { frame, guides, rules, milliseconds, memory, warnings, replaced } = ledger;
  const described = structuredClone({
    shapes,
    replaced,
    guides,
    rules: [...rules.values()],
    memory,
    warnings,
  });
  const shown = exhibits.map((exhibit) => dressed(exhibit, plan, frame));
  return {
    frame,
    time,
    groups: groupFrames,
    exhibits: shown,
    kits: kits.map(packMesh),
    milliseconds,
    ...described,
  };
}
