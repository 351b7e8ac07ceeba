// A library that is loaded only for a graph that needs it. A node's `prepare` starts it before any frame is run.
import { SpindriftError } from './problem.ts';

export interface LazyLibrary<Library> {
  /** Gives nothing to wait for once it has been tried. It never rejects: `get` says what went wrong. */
  load(): Promise<void> | undefined;
  get(): Library;
}

export function lazyLibrary<Library>(name: string, start: () => Promise<Library>): LazyLibrary<Library> {
  let library: Library | undefined;
  let loading: Promise<void> | undefined;
  let failure: unknown;
  return {
    load() {
      if (library || failure) return undefined;
      return (loading ??= start().then(
        (loaded) => void (library = loaded),
        (error) => void (failure = error),
      ));
    },
    get() {
      if (library) return library;
      const cause = String(failure);
      [loading, failure] = [undefined, undefined];
      throw new SpindriftError(`The ${name} library could not be loaded: ${cause}`);
    },
  };
}
