import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, output } from '../../engine/graph/declare/ports.ts';
import { selectSignal } from '../../engine/graph/declare/signals.ts';
import { anyTypeOutputs, inAnyType, onlyFor } from '../any-type.ts';

export const Memory = defineNode({
  type: 'Memory',
  category: 'Operators',
  role: 'operator',
  help: 'Keeps a value from one step to later ones.',
  details:
    'With a particle wired in, each particle has its own; with none, there is one that any rule can read. ' +
    'Until something is stored it gives zero. To read a value in another set, use SetChannel and GetChannel.',
  keywords: ['store', 'hold', 'latch', 'remember', 'previous', 'delay'],
  inputs: {
    particle: input.optional('particle', 'The particle whose memory this is.', { prominent: true }),
    type: input.mode(['scalar', 'vector'], 'scalar', 'What it keeps. A vector can be a colour too.'),
    mode: input.mode(
      ['first', 'latest', 'previous'],
      'first',
      'It gives the first value stored, the latest, or the latest from before this step.',
    ),
    store: input.bool(true, 'The value is stored while this is on.', { prominent: true }),
    scalar: input.scalar(0, 'The value to store.', onlyFor('scalar')),
    vector: input.vector([0, 0, 0], 'The value to store.', onlyFor('vector')),
  },
  outputs: {
    ...anyTypeOutputs,
    isStored: output('bool', 'Whether that value has been stored, or is still the zero.'),
  },
  lower(inputs, context) {
    const { type, mode, store } = inputs;
    const [kept, filled] = [context.remember(type, type), context.remember('filled', 'int')];
    const wasFilled = filled.value.notEqual(0);
    const next = selectSignal(
      mode === 'first' ? store.and(wasFilled.not()) : store,
      inputs[type],
      kept.value,
    );
    kept.set(next);
    filled.set(wasFilled.or(store).to('i32'));
    const given = mode === 'previous' ? kept.value : next;
    return {
      ...inAnyType(given, type),
      isStored: mode === 'previous' ? wasFilled : wasFilled.or(store),
    };
  },
});
