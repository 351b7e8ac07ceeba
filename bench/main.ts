// `npm run bench` runs every benchmark, and `npm run bench -- swarm` just the named ones.
import { cpus } from 'node:os';

import { ax } from './ax.ts';
import { collision } from './collision.ts';
import { neighbors } from './neighbors.ts';
import { destruction } from './destruction.ts';
import { editor } from './editor.ts';
import { editorMemory } from './editor-memory.ts';
import { expressions } from './expressions.ts';
import { liquid } from './liquid.ts';
import { longRun } from './long-run.ts';
import { meshing } from './meshing.ts';
import { paging } from './paging.ts';
import { reopen } from './reopen.ts';
import { formatRow, TABLE_HEAD, type Benchmark } from './report.ts';
import { smoke } from './smoke.ts';
import { start } from './start.ts';
import { surfacing } from './surfacing.ts';
import { swarm } from './swarm.ts';
import { vdb } from './vdb.ts';

const BENCHMARKS: Benchmark[] = [
  swarm,
  neighbors,
  collision,
  vdb,
  paging,
  ax,
  meshing,
  expressions,
  surfacing,
  liquid,
  smoke,
  destruction,
  start,
  longRun,
  reopen,
  editor,
  editorMemory,
];

const wanted = process.argv.slice(2);
const names = BENCHMARKS.map(({ name }) => name);
const unknown = wanted.find((name) => !names.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". The choices are ${names.join(', ')}.`);
  process.exit(2);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}\n\n${TABLE_HEAD}`);
for (const benchmark of BENCHMARKS.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  for (const row of await benchmark.run()) console.log(formatRow(row));
}
