import { describe, expect, test } from 'vitest';

import { each, expectNear, place, rows, simulate } from '../testing/simulate.ts';

const groupOf = (simulation, id) => simulation.displayFrame().groups.find((group) => group.id === id);

/** Each strip as a list of [x, y, z, along]. */
function strips(simulation, id = 'a') {
  return groupOf(simulation, id).ribbons.flatMap(({ points, starts }) =>
    [...starts.slice(1)].map((end, strip) =>
      Array.from({ length: end - starts[strip] }, (_, point) => [
        ...points.slice(4 * (starts[strip] + point), 4 * (starts[strip] + point + 1)),
      ]),
    ),
  );
}

const mover = (set, inputs = {}) => place(set, 'a', { speed: 3, direction: [1, 0, 0], ...inputs });

describe('Ribbon', () => {
  test.each([
    { length: 0.5, segments: 16, substeps: 1 },
    { length: 0.37, segments: 3, substeps: 4 },
    { length: 0.01, segments: 128, substeps: 1 },
  ])('reaches back as far as the particle travels in its length: %o', async ({ substeps, ...inputs }) => {
    const simulation = await simulate(1, (set) => set.add('Ribbon', { particle: mover(set), ...inputs }), {
      substeps,
    });
    for (let frame = 1; frame <= 40; frame++) {
      await simulation.seek(frame);
      const [strip] = strips(simulation);
      const head = (3 * frame) / 30;
      const span = Math.min(head, 3 * inputs.length);
      expectNear([strip[0][3], strip.at(-1)[3]], [0, 1]);
      expectNear(
        strip,
        strip.map(([, , , along]) => [head - along * span, 0, 0, along]),
        1e-4,
      );
      expect(strip.length).toBeLessThanOrEqual(inputs.segments + 2);
    }
  });

  test('passes through the places where a falling particle was', async () => {
    const simulation = await simulate(
      1,
      (set) => {
        mover(set);
        set.add('Ribbon', { particle: set.add('Force', { particle: each(set, 'a') }).particle, length: 0.2 });
      },
      { frames: [-10, 20] },
    );
    const places = [];
    for (let frame = -9; frame <= 3; frame++) {
      await simulation.seek(frame);
      places.unshift(rows(simulation, 'a', 'position')[0]);
    }
    expectNear(
      strips(simulation)[0]
        .slice(0, 7)
        .map((point) => point.slice(0, 3)),
      places.slice(0, 7),
      1e-4,
    );
  });

  test('is the same scrubbed as played, through deaths and a change of group', async () => {
    const build = (set) => {
      const born = set.add('PositionBorn', {
        group: 'a',
        spreadAngle: 90,
        lifeSpan: 0.8,
        lifeVariation: 0.5,
      });
      set.add('Ribbon', { particle: born.birthParticle, segments: 4 });
      const old = set.add('ParticleAge', { particle: each(set, 'a'), age: 0.2 });
      set.add('Group', { particle: old.particle, group: 'b' });
    };
    const played = await simulate(30, build);
    const scrubbed = await simulate(45, build, {}, { cacheBytes: 200_000 });
    await scrubbed.seek(30);
    expect(strips(scrubbed, 'b')).toEqual(strips(played, 'b'));
    // All set off from the origin at 1 m/s, so a tail is as far out as its particle was half a second ago.
    for (const strip of strips(played, 'b')) {
      const [head, tail] = [strip[0], strip.at(-1)].map((point) => Math.hypot(...point.slice(0, 3)));
      expectNear(tail, Math.max(0, head - 0.5), 1e-4);
    }
    expect(strips(played, 'b').length).toBeGreaterThan(20);
    expect(Object.keys(groupOf(played, 'b').available).join()).not.toContain('ribbon');
  });

  test("joins each parent's trail, from the youngest", async () => {
    const simulation = await simulate(10, (set) => {
      for (const height of [0, 1]) mover(set, { position: [0, height, 0] });
      const particle = each(set, 'a');
      const trail = set.add('Trail', { particle, group: 'b', spacing: 0.25 });
      const key = set.add('ParticleData', { particle }).id;
      set.add('Ribbon', { particle: trail.birthParticle, mode: 'join', key });
    });
    const along = (height) => [0.875, 0.625, 0.375, 0.125].map((x, index) => [x, height, 0, index / 3]);
    expectNear(strips(simulation, 'b'), [along(0), along(1)]);
  });
});

describe('Sprite', () => {
  test('gives one shape however long it runs, and keeps what differs for each particle in channels', async () => {
    const simulation = await simulate(5, (set) => {
      place(set, 'a', { count: 3 });
      const particle = each(set, 'a');
      const { id } = set.add('ParticleData', { particle });
      const opacity = {
        keys: [
          [1, 1],
          [9, 0],
        ],
      };
      set.add('Sprite', { particle, columns: 4, rows: 2, play: 'frame', frame: id, roll: 30, opacity });
    });
    const { shapes } = simulation.displayFrame();
    expect(shapes.filter(({ kind }) => kind === 'sprite')).toHaveLength(1);
    expect(shapes[rows(simulation, 'a', 'shape')[2]]).toMatchObject({
      columns: 4,
      rows: 2,
      cycles: undefined,
    });
    expect(rows(simulation, 'a', 'spriteFrame')).toEqual([0, 1, 2]);
    expect(rows(simulation, 'a', 'opacity')).toEqual([0.5, 0.5, 0.5]);
    expect(rows(simulation, 'a', 'roll')).toEqual([30, 30, 30]);
  });

  test('names a picture that is missing', async () => {
    const running = simulate(1, (set, graph) => {
      graph.object('puff', 'ImageMap', { path: 'absent.png' });
      set.add('Sprite', { particle: place(set, 'a'), map: 'puff' });
    });
    await expect(running).rejects.toThrow(/absent\.png/);
  });
});

test('MeshOut writes sprites and ribbons that face its camera', async () => {
  const simulation = await simulate(15, (set, graph) => {
    graph.object('eye', 'Camera', { position: [0, 1e6, 0], rotation: [-90, 0, 0] });
    set.add('Ribbon', { particle: mover(set, { size: 0.2 }), length: 0.2 });
    set.add('Sprite', { particle: place(set, 'b', { size: 2 }), roll: 45 });
    for (const group of ['a', 'b']) set.add('MeshOut', { group, camera: 'eye', path: `${group}.obj` });
  });
  const measured = simulation.timeline.simulator.files().map(({ pieces }) => {
    const lines = Buffer.concat([...pieces()])
      .toString()
      .split('\n')
      .map((line) => line.split(' '));
    const places = lines.filter(([word]) => word === 'v').map((words) => words.slice(1, 4).map(Number));
    const faces = lines
      .filter(([word]) => word === 'f')
      .map((words) => words.slice(1).map((word) => places[parseInt(word) - 1]));
    const upwardArea = faces.reduce(
      (sum, [a, b, c]) => sum + ((b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2])) / 2,
      0,
    );
    return [upwardArea, Math.max(...places.map(([x]) => x))];
  });
  expectNear(
    measured,
    [
      [(0.6 * 0.2) / 2, 1.5],
      [4, Math.SQRT2],
    ],
    1e-4,
  );
});
