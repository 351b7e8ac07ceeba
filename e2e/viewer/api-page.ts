// A bare page that imports the built `spindrift/three`, as somebody's own site would.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';

import { test as base, expect } from '@playwright/test';

import { Picture } from './pixels.ts';

export const [WIDTH, HEIGHT] = [240, 160];
/** The camera of `show` looks along -Z, in parallel, with this many pixels to the metre. */
export const PIXELS_PER_METRE = 40;

const PAGE = `<!doctype html>
<link rel="icon" href="data:,">
<script type="importmap">{ "imports": {
  "three": "/node_modules/three/build/three.module.js",
  "three/addons/": "/node_modules/three/examples/jsm/",
  "spindrift/three": "/dist/three.js"
} }</script>
<body style="margin: 0"><div id="frame" style="width: ${WIDTH}px; height: ${HEIGHT}px"></div>
<script type="module">
  import * as spindrift from 'spindrift/three';
  const TYPES = { position: 'vector', velocity: 'vector', scale: 'vector', color: 'color', alignment: 'rotation', shape: 'int' };
  window.spindrift = spindrift;
  window.viewer = new spindrift.Viewer(frame);
  window.frameOf = (channels, guides = []) => ({
    frame: 1, time: 1, guides, rules: [], warnings: [], milliseconds: 0,
    shapes: [{ kind: 'none' }, { kind: 'standard', name: 'cube' }, { kind: 'standard', name: 'cone' }],
    groups: [{
      id: 'dots', count: channels.position.length / 3, color: [1, 0, 0], available: {},
      channels: Object.fromEntries(Object.entries(channels).map(([name, values]) => [name, {
        type: TYPES[name] ?? 'scalar',
        values: (name === 'shape' ? Int32Array : Float32Array).from(values),
      }])),
    }],
  });
  window.show = ({ channels = { position: [] }, guides, display, view, objects }) => {
    const camera = { position: [0, 0, 2], target: [0, 0, 0], fieldOfView: 90, orthographic: true };
    viewer.setGraph({
      spindrift: 1, settings: { fps: 30, frames: [1, 2], substeps: 1, seed: 0 }, parameters: {}, sets: [], objects,
      groups: [{ id: 'dots', display }],
      view: { grid: false, helpers: false, background: '#000000', camera, ...view },
    });
    viewer.setFrame(frameOf(channels, guides));
    viewer.resetCamera();
  };
</script>`;

async function serve(request, response) {
  const path = new URL(request.url, 'http://127.0.0.1').pathname;
  const isScript = /^\/(dist|node_modules\/three)\/.*\.js$/.test(path);
  response.setHeader('Content-Type', isScript ? 'text/javascript' : 'text/html');
  response.end(isScript ? await readFile(new URL(`../..${path}`, import.meta.url)) : PAGE);
}

export const test = base.extend({
  async page({ page }, use) {
    const server = createServer(serve);
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    const errors = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => {
      const isFault =
        message.type() === 'error' || /GL_INVALID|INVALID_(OPERATION|VALUE|ENUM)/.test(message.text());
      if (isFault) errors.push(message.text());
    });
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await use(page);
    server.close();
    server.closeAllConnections();
    expect(errors).toEqual([]);
  },
});

/** Shows one red group of the given channels, and gives the picture. */
export async function draw(page, scene) {
  const [width, height, bytes] = await page.evaluate((given) => {
    show(given);
    const { width, height, data } = viewer.capture();
    return [width, height, new Uint8Array(data.buffer).toBase64()];
  }, scene);
  return new Picture(width, height, Buffer.from(bytes, 'base64'));
}
