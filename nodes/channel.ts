// The ports that name a channel, for the nodes that read and write them.
import type { NodeContext } from '../engine/graph/declare/context.ts';
import { input } from '../engine/graph/declare/ports.ts';
import type { Value } from '../engine/kernel/value.ts';
import { keepText } from '../engine/memory/texts.ts';

export const channelInputs = {
  channel: input.channel('custom', 'The name of the channel: letters, digits and _, starting with a letter.'),
  type: input.mode(['scalar', 'int', 'vector', 'color', 'text'], 'scalar', 'What the channel holds.'),
};

/** The word by which a text channel holds a text. Equal texts are equal words. */
export function wordFor(text: string, context: Pick<NodeContext, 'uniform'>): Value {
  return context.uniform('int', (step) => keepText(step.heap, text));
}
