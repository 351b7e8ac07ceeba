import { defineNode, input, output } from '../../../app/library/index.ts';
import { gridOf } from '../../../engine/volume/testing/grids.ts';
import { packTree, unpackTree } from '../../../engine/volume/tree/packed.ts';
import { simulate } from '../../testing/simulate.ts';

const described = { category: 'Test', role: 'data', help: '' };

/**
 * Runs a graph with two more kinds of node. `source(...grids)` gives a field made from `gridOf`'s arguments,
 * and `keep(field)` collects what flows along a wire. Gives the simulation, and the last thing collected.
 */
export async function withFields(frames, build, settings = {}, options = {}) {
  const [sources, kept] = [[], []];
  const Source = defineNode({
    ...described,
    type: 'Source',
    inputs: { index: input.int(0, '') },
    outputs: { field: output('field', '') },
    run: ({ index }, { heap }) => ({
      field: sources[index].map((grid) => ({ ...grid, tree: unpackTree(heap, packTree(grid.tree)) })),
    }),
  });
  const Keep = defineNode({
    ...described,
    type: 'Keep',
    inputs: { field: input.optional('field', ''), mesh: input.optional('mesh', '') },
    run: ({ field, mesh }) => void kept.push(field ?? mesh),
  });
  const simulation = await simulate(
    frames,
    (set, graph) => {
      const source = (...grids) =>
        set.add(Source, { index: sources.push(grids.map((args) => gridOf(...args))) - 1 }).field;
      const keep = (wire) => set.add(Keep, { [wire.type]: wire });
      build({ set, graph, source, keep });
    },
    settings,
    { nodes: [Source, Keep], ...options },
  );
  return { simulation, kept, last: kept.at(-1) };
}
