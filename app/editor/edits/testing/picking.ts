import fc from 'fast-check';

class NothingToPick extends Error {}

/**
 * Edits as `{ label, recipe(draft) }`, which `perform(label, draft, pick)` makes by picking among whatever the
 * graph has by then. A recipe may throw a `SpindriftError`, as an edit that is refused does.
 */
export function arbitraryEdit(labels, perform) {
  const numbers = fc.array(fc.nat(1000), { minLength: 12, maxLength: 12 });
  return fc.tuple(fc.constantFrom(...labels), numbers).map(([label, picks]) => ({
    label,
    recipe(graph) {
      let turn = 0;
      const pick = (options) => {
        if (options.length === 0) throw new NothingToPick();
        return options[picks[turn++ % picks.length] % options.length];
      };
      try {
        perform(label, graph, pick);
      } catch (error) {
        if (!(error instanceof NothingToPick)) throw error;
      }
    },
    [fc.toStringMethod]: () => `${label}(${picks})`,
  }));
}
