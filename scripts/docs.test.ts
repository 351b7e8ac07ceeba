// The docs' links, and those of their samples that need no build. e2e/conformance/docs.spec.ts runs the others.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { compileFunction } from 'node:vm';

import { expect, test } from 'vitest';

import * as library from '../app/library/index.ts';
import { each, graphOf, place, rows } from '../nodes/testing/simulate.ts';
import { samplesIn } from './testing/samples.ts';

const { Simulation } = library;
const PAGES = ['README.md', 'CONTRIBUTING.md', ...readdirSync('docs').map((name) => `docs/${name}`)];
const proseOf = (path) => readFileSync(path, 'utf8').replace(/```.*?```/gs, '');

test('every link leads to a file, and to a heading in it', () => {
  const anchorsOf = (path) =>
    [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.filter((page) => page.endsWith('.md')).flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`.*?`/g, '')
        .matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g),
    ].flatMap(([link, file, anchor]) => {
      const path = file ? join(dirname(page), file) : page;
      return existsSync(path) && (!anchor || anchorsOf(path).includes(anchor)) ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

async function afterTwoFrames(graph, options = {}) {
  const simulation = await Simulation.create(graph, { threads: 1, ...options });
  await simulation.seek(2);
  expect(simulation.warnings).toEqual([]);
  return simulation;
}

const shownBy = (simulation) => simulation.displayFrame().exhibits.map(({ kind }) => kind);

test.each([
  ['liquids', 'mesh'],
  ['smoke', 'field'],
])('the graph in docs/%s.md shows a %s', async (page, kind) => {
  const graph = graphOf((set, builder) => {
    builder.group('water');
    compileFunction(samplesIn(`docs/${page}.md`, 'js')[0], ['set', 'graph'])(set, builder);
  });
  expect(shownBy(await afterTwoFrames(graph))).toEqual([kind]);
});

test('the field that lives, and the ME-L script, each make a fog', async () => {
  const graph = graphOf((set, builder) => {
    place(set, builder.group('sparks'));
    const code = `${samplesIn('docs/fields.md', 'js')[0]} return field;`;
    const { fog } = set.add('ExpressionME-L', { script: samplesIn('docs/mel.md', 'js')[0], group: 'sparks' });
    const { wind } = set.add('ExpressionME-L', {
      script: 'wind_out_wraster({1, 0, 0}, {0, 0, 0}, 0.5)',
      outputs: ['field wind'],
    });
    for (const field of [compileFunction(code, ['set', 'wind'])(set, wind), fog])
      set.add('FieldDisplay', { field });
  });
  const { exhibits } = (await afterTwoFrames(graph)).displayFrame();
  expect(exhibits.map(({ grids }) => grids[0].tree.data.origins.length > 0)).toEqual([true, true]);
});

test('the graph file gives its sparks', async () => {
  const simulation = await afterTwoFrames(library.parseGraph(samplesIn('docs/graph-file.md', 'json')[0]));
  expect(simulation.group('sparks').count).toBeCloseTo((2 * 500) / 30, -0.5);
});

test.each([
  [
    'docs/production.md',
    'js',
    1.5,
    (code) => `return (${code.replace('export default', '').replace(/;\s*$/, '')})(library);`,
  ],
  [
    'CONTRIBUTING.md',
    'ts',
    1,
    (code) => `const { defineNode, input } = library; const particleInput = input.required('particle', '');
      ${code.replace(/^import .*/gm, '').replace('export const Brake =', 'return')}`,
  ],
])('the node in %s brakes', async (page, language, speed, asBody) => {
  const Brake = compileFunction(asBody(samplesIn(page, language)[0]), ['library'])(library);
  const graph = graphOf((set) => {
    place(set, 'a', { speed: 6, spreadAngle: 0 });
    set.add(Brake, { particle: each(set, 'a') });
  });
  const [velocity] = rows(await afterTwoFrames(graph, { nodes: [Brake] }), 'a', 'velocity');
  expect(Math.hypot(...velocity)).toBeCloseTo(speed);
});
