// Compiling the engine's megabyte of JavaScript is much of a short run, and every thread pays for it again. Node 20 can
// keep compiled code only for a classic script. So this plug-in turns the engine's chunk into one, with a small module in
// its place, and runs a graph to fill the cache. Another version of Node ignores the cache, and compiles as usual.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

import { parseSync, Visitor, type Plugin } from 'vite';

const FILLING = 'SPINDRIFT_FILL_CODE_CACHE';

function loaderFor(script: string, imports: string[], names: string[], exported: string[]): string {
  return `${imports.join('\n')}
import { readFileSync as read_, writeFileSync as write_ } from 'node:fs';
import { Script as Script_ } from 'node:vm';
const [file_, cache_] = ['${script}', '${script}.cache'].map((name) => new URL(name, import.meta.url));
let cachedData_;
try { cachedData_ = read_(cache_); } catch {}
const script_ = new Script_(read_(file_, 'latin1'), { filename: file_.href, cachedData: cachedData_ });
if (process.env.${FILLING}) process.on('exit', () => write_(cache_, script_.createCachedData()));
const all_ = script_.runInThisContext()((path) => import(path), ${names.join(', ')});
${exported.map((_, index) => `const e${index}_ = all_[${index}];`).join('')}
export { ${exported.map((name, index) => `e${index}_ as ${name}`).join(', ')} };
`;
}

/** The bundler puts a chunk's imports first, and its exports last, as one list. None of ours is assigned to again. */
function split(code: string, script: string): { loader: string; source: string } {
  const { program } = parseSync('chunk.js', code);
  const imports = program.body.filter((node) => node.type === 'ImportDeclaration');
  const list = program.body.at(-1)!;
  if (list.type !== 'ExportNamedDeclaration' || list.declaration)
    throw new Error('The chunk has an unforeseen shape.');
  const textOf = ({ start, end }: { start: number; end: number }): string => code.slice(start, end);
  const calls: number[] = [];
  new Visitor({ ImportExpression: ({ start }) => void calls.push(start) }).visit(program);
  let body = code.slice(0, list.start);
  for (const start of calls.sort((a, b) => b - a))
    body = `${body.slice(0, start)}load_${body.slice(start + 'import'.length)}`;
  const names = imports.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name));
  const given = list.specifiers.map(({ local }) => textOf(local));
  const source = `(function (load_, ${names}) {'use strict';${body.slice(imports.at(-1)?.end)}\nreturn [${given}];})`;
  return {
    loader: loaderFor(
      script,
      imports.map(textOf),
      names,
      list.specifiers.map(({ exported }) => textOf(exported)),
    ),
    // Text of one byte a letter needs no decoding.
    source: source.replace(
      /[^\0-\x7f]/g,
      (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`,
    ),
  };
}

/** Each of the `runs` is a command line. What it compiles is added to the cache. */
export function codeCache(chunkName: string, runs: readonly string[][]): Plugin {
  return {
    name: 'code-cache',
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle)) {
        if (chunk.type !== 'chunk' || chunk.name !== chunkName) continue;
        const fileName = chunk.fileName.replace(/\.js$/, '.cjs');
        const { loader, source } = split(chunk.code, fileName);
        chunk.code = loader;
        this.emitFile({ type: 'asset', fileName, source });
      }
    },
    writeBundle({ dir }) {
      const env = { ...process.env, [FILLING]: '1' };
      for (const words of runs)
        execFileSync(process.execPath, [join(dir!, 'cli.js'), ...words], { env, stdio: 'pipe' });
    },
  };
}
