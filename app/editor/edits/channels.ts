import type { Registry } from '../../../engine/graph/declare/registry.ts';
import type { Graph } from '../../../engine/graph/document/types.ts';
import { builtInChannel } from '../../../engine/particles/channels.ts';
import { networkAt } from './network.ts';
import { writeSlot, type Slot } from './params.ts';
import { allUses } from './references.ts';

/**
 * Gives a node that is about to name a channel that channel's type, if it is known. `present` is the type that
 * the frame on show has for it.
 */
export function matchChannelType(
  graph: Graph,
  registry: Registry,
  slot: Slot,
  name: string,
  present?: string,
): void {
  if (slot.kind !== 'node') return;
  const node = networkAt(graph, slot.network)?.nodes.find(({ id }) => id === slot.id);
  const port = node && registry.nodes.get(node.type)?.inputs.type;
  if (!port) return;
  const other = allUses(graph, registry).find(
    (use) => use.port?.type === 'channel' && use.params[use.name] === name,
  );
  const type = builtInChannel(name)?.type ?? present ?? (other && (other.params.type ?? port.default));
  if (port.options?.includes(type as string))
    writeSlot(graph, { ...slot, name: 'type' }, type === port.default ? undefined : type);
}
