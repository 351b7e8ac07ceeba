import { MAXIMUM_PAGES } from '../../memory/heap.ts';
import { PARAMETER_COUNT } from './abi.ts';
import { unsignedLeb, type Code } from './code.ts';
import { OP, VALUE_TYPE } from './opcodes.ts';

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { type: 1, import: 2, function: 3, export: 7, code: 10 };
const KIND = { function: 0, memory: 2 };
const FUNCTION_TYPE = 0x60;
const SHARED_WITH_MAXIMUM = 3;

const list = (items: readonly number[][]): number[] => unsignedLeb(items.length).concat(...items);
const sized = (bytes: number[]): number[] => unsignedLeb(bytes.length).concat(bytes);
const name = (text: string): number[] => sized([...text].map((letter) => letter.charCodeAt(0)));
const section = (id: number, items: readonly number[][]): number[] => [id].concat(sized(list(items)));
const words = (count: number): number[] => sized(new Array<number>(count).fill(VALUE_TYPE.i32));

/** The code section comes last. It is nearly all of a module, so it is copied only once. */
function withCode(head: readonly number[], codes: readonly Code[]): Uint8Array<ArrayBuffer> {
  const bodies = codes.flatMap(({ localTypes, bytes }) => {
    const locals = list(localTypes.map((type) => [1, type]));
    return [unsignedLeb(locals.length + bytes.length + 1), locals, bytes, [OP.end]];
  });
  const lengthOf = (pieces: readonly (readonly number[])[]): number =>
    pieces.reduce((sum, { length }) => sum + length, 0);
  const contents = [unsignedLeb(codes.length), ...bodies];
  const pieces = [head, [SECTION.code], unsignedLeb(lengthOf(contents)), ...contents];
  const module = new Uint8Array(lengthOf(pieces));
  pieces.reduce((at, piece) => (module.set(piece, at), at + piece.length), 0);
  return module;
}

/** Wraps a kernel's function in a module that exports it as `run`. */
export function encodeModule(code: Code): Uint8Array<ArrayBuffer> {
  const memory = [KIND.memory, SHARED_WITH_MAXIMUM, 1, ...unsignedLeb(MAXIMUM_PAGES)];
  return withCode(
    HEADER.concat(
      section(SECTION.type, [
        [FUNCTION_TYPE, ...words(2), ...words(0)],
        [FUNCTION_TYPE, ...words(3), ...words(0)],
        [FUNCTION_TYPE, ...words(PARAMETER_COUNT), ...words(1)],
      ]),
      section(SECTION.import, [
        [...name('host'), ...name('growQueue'), KIND.function, 0],
        [...name('host'), ...name('callLanes'), KIND.function, 1],
        [...name('host'), ...name('memory'), ...memory],
      ]),
      section(SECTION.function, [[2]]),
      section(SECTION.export, [[...name('run'), KIND.function, 2]]),
    ),
    [code],
  );
}

/** A module of functions from integers to an integer, on a memory that is not shared. */
export function encodeFunctions(
  functions: readonly { name: string; parameters: number; code: Code }[],
): Uint8Array<ArrayBuffer> {
  return withCode(
    HEADER.concat(
      section(
        SECTION.type,
        functions.map(({ parameters }) => [FUNCTION_TYPE, ...words(parameters), ...words(1)]),
      ),
      section(SECTION.import, [[...name('host'), ...name('memory'), KIND.memory, 0, 1]]),
      section(
        SECTION.function,
        functions.map((_, index) => [index]),
      ),
      section(
        SECTION.export,
        functions.map((each, index) => [...name(each.name), KIND.function, index]),
      ),
    ),
    functions.map(({ code }) => code),
  );
}
