// Warnings for what is valid, but silently does something other than what was meant.
import { CHANNELS, isHiddenChannel, builtInChannel } from '../../particles/channels.ts';
import type { Problem } from '../../problem.ts';
import { nearestName } from '../../suggest.ts';
import type { FlatNode } from './flatten.ts';

/**
 * An input that is given, though it matters only in a mode other than the default, and no mode is given.
 * With a mode given it is no oversight: the editor keeps the values of the modes that were tried.
 */
export function idleInputs({ definition, place }: FlatNode, isGiven: (input: string) => boolean): Problem[] {
  return Object.entries(definition.inputs).flatMap(([port, { when = {} }]): Problem[] => {
    const unmet = Object.entries(when).find(
      ([other, wanted]) => !isGiven(other) && !wanted.includes(definition.inputs[other].default as string),
    );
    if (!unmet || !isGiven(port)) return [];
    const [other, wanted] = unmet;
    const message =
      `"${port}" has no effect, since "${other}" is left at ${JSON.stringify(definition.inputs[other].default)}. ` +
      `Set "${other}" to ${wanted.map((value) => JSON.stringify(value)).join(' or ')}.`;
    return [{ severity: 'warning', ...place, port, message }];
  });
}

/** Channels that helpers or scripts read and nothing writes. A file may bring any channel, so with one there is no telling. */
export function unwrittenChannels(nodes: readonly FlatNode[]): Problem[] {
  if (nodes.some(({ definition }) => definition.role === 'generator' && definition.assets)) return [];
  const uses = nodes.flatMap((node) =>
    [...node.values]
      .filter(([port]) => node.definition.inputs[port].type === 'channel')
      .map(([port, name]) => ({ node, port, name: name as string })),
  );
  const written = new Set([
    ...uses.filter(({ node }) => node.definition.role === 'operator').map(({ name }) => name),
    ...nodes.flatMap(({ definition }) => definition.writesChannels ?? []),
  ]);
  const known = [...Object.keys(CHANNELS).filter((name) => !isHiddenChannel(name)), ...written];
  const reads = [
    ...uses.filter(({ node }) => node.definition.role === 'helper'),
    ...nodes.flatMap(
      (node) => node.definition.readsChannels?.map((name) => ({ node, port: 'script', name })) ?? [],
    ),
  ];
  return reads
    .filter(({ name }) => !builtInChannel(name) && !written.has(name))
    .map(({ node, port, name }) => {
      const nearest = nearestName(name, known);
      const advice = nearest ? `Did you mean "${nearest}"?` : 'Write it with a SetChannel node.';
      const message = `No node writes a channel "${name}", so it reads as 0. ${advice}`;
      return { severity: 'warning', ...node.place, port, message };
    });
}
