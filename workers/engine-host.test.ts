import { expect, test, vi } from 'vitest';

import { graphFromJson } from '../engine/graph/document/parse.ts';
import { sampleFile } from '../engine/graph/testing/sample.ts';
import { Heap } from '../engine/memory/heap.ts';
import { serialMachine } from '../engine/memory/tasks.ts';
import { registry } from '../nodes/index.ts';
import { EngineHost } from './engine-host.ts';

function start(cacheBytes = 1e9) {
  const seen = { status: undefined };
  const host = new EngineHost(
    registry,
    serialMachine(new Heap()),
    cacheBytes,
    (status) => (seen.status = status),
  );
  host.setGraph(graphFromJson(sampleFile()));
  return { host, seen };
}

test('a newer request or an edit cancels an older one', async () => {
  const { host } = start();
  const [far, near] = [host.frame(100_000), host.frame(3, ['position'])];
  expect(await far).toBeUndefined();
  expect(Object.keys((await near).groups[2].channels)).toEqual(['position']);
  const interrupted = host.frame(100_000);
  host.setGraph(graphFromJson(sampleFile()));
  expect(await interrupted).toBeUndefined();
});

test('running ahead fills the cache up to the frame, or until it is full', async () => {
  const roomy = start();
  roomy.host.runAhead(20);
  await vi.waitFor(
    () => expect(roomy.seen.status).toMatchObject({ cached: [[1, 20]], working: undefined }),
    20_000,
  );
  expect([roomy.host.cachedFrame(7).frame, roomy.host.cachedFrame(21)]).toEqual([7, undefined]);
  const tight = start(200_000);
  tight.host.runAhead(100);
  await vi.waitFor(
    () => expect(tight.seen.status.cached.length > 0 && tight.seen.status.working === undefined).toBe(true),
    20_000,
  );
  expect(tight.seen.status.cached).toEqual([[1, expect.toSatisfy((last) => last > 2 && last < 20)]]);
});

test('the frames that a request hurried past are cached at rest, and are the same', async () => {
  const { host, seen } = start();
  const { groups } = await start().host.frame(17);
  await host.frame(40);
  expect(host.cachedFrame(40).frame).toBe(40);
  await vi.waitFor(
    () => expect(seen.status).toMatchObject({ cached: [[1, 40]], working: undefined }),
    20_000,
  );
  expect(host.cachedFrame(17).groups).toEqual(groups);
  host.runAhead(45);
  await vi.waitFor(() => expect(seen.status.cached).toEqual([[1, 45]]), 20_000);
});

test('a failed frame gives no picture, and a problem on its node', async () => {
  const { host, seen } = start();
  const file = sampleFile();
  file.sets[0].nodes[2].params.rasterSize = 1e-5;
  host.setGraph(graphFromJson(file));
  expect(await host.frame(2)).toBeUndefined();
  expect(seen.status.problems).toMatchObject([{ severity: 'error', set: 'emit', node: 'tap' }]);
});
