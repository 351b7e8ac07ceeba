declare global {
  /** By kind, how many have been made and not deleted. */
  var webGlObjects: Record<string, number>;
  /** How many pictures the viewport has begun. */
  var webGlPictures: number;
}

/** To be run in a page before its own scripts. */
export function countWebGlObjects(): void {
  const { prototype } = WebGL2RenderingContext;
  globalThis.webGlObjects = {};
  globalThis.webGlPictures = 0;
  const watch = (name: string, note: (given: unknown, made: unknown) => unknown): void => {
    const call = Reflect.get(prototype, name);
    Reflect.set(prototype, name, function (this: unknown, ...values: unknown[]) {
      const made = call.apply(this, values);
      note(values[0], made);
      return made;
    });
  };
  watch('fenceSync', () => webGlPictures++);
  for (const kind of ['Buffer', 'Texture', 'Program', 'Framebuffer', 'Renderbuffer', 'VertexArray']) {
    const living = new Set();
    webGlObjects[kind] = 0;
    watch(`create${kind}`, (_, made) => (webGlObjects[kind] = living.add(made).size));
    watch(`delete${kind}`, (given) => living.delete(given) && webGlObjects[kind]--);
  }
}
