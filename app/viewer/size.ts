export interface ViewportSize {
  /** In the screen's own pixels: an overlay of this size covers the viewport exactly. */
  width: number;
  height: number;
  /** The screen's pixels in one CSS pixel. */
  pixelRatio: number;
}

/** Calls the listener whenever an element's size in the screen's pixels may have changed. */
export function watchSize(element: Element, listener: (size: ViewportSize) => void): () => void {
  const stopping = new AbortController();
  let exact: ResizeObserverSize | undefined;
  const report = (): void => listener(sizeOf(element, exact));
  const observer = new ResizeObserver(([entry]) => {
    exact = entry.devicePixelContentBoxSize?.[0];
    report();
  });
  const knowsDevicePixels = 'devicePixelContentBoxSize' in ResizeObserverEntry.prototype;
  observer.observe(element, { box: knowsDevicePixels ? 'device-pixel-content-box' : 'content-box' });

  // Moving to another screen changes the ratio, and in some browsers nothing else.
  const watchRatio = (): void => {
    const onChange = (): void => {
      report();
      watchRatio();
    };
    const query = matchMedia(`(resolution: ${devicePixelRatio}dppx)`);
    query.addEventListener('change', onChange, { once: true, signal: stopping.signal });
  };
  watchRatio();
  return () => {
    stopping.abort();
    observer.disconnect();
  };
}

/** The browser's exact count is trusted only if it fits the ratio, which it does not on an emulated screen. */
export function sizeOf(element: Element, exact?: ResizeObserverSize): ViewportSize {
  const pixelRatio = devicePixelRatio;
  const box = element.getBoundingClientRect();
  const pixels = (cssPixels: number, counted = NaN): number =>
    Math.abs(counted - cssPixels * pixelRatio) <= 1 ? counted : Math.round(cssPixels * pixelRatio);
  return {
    width: pixels(box.width, exact?.inlineSize),
    height: pixels(box.height, exact?.blockSize),
    pixelRatio,
  };
}
