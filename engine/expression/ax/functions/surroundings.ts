// The functions that reach the element, its strings, and the world outside the script.
import { defineLaneFunction } from '../../../kernel/lane-functions.ts';
import type { Value } from '../../../kernel/value.ts';
import { combineHash } from '../../../math/random.ts';
import type { Call } from '../compile/host.ts';
import { bytesAt, LENGTH_BYTES, textAt } from '../../../memory/texts.ts';
import { sendBlock } from '../compile/strings.ts';
import { zeroOf, type Typed } from '../compile/values.ts';
import { leadingReal, leadingWhole } from '../../numbers.ts';
import { bytesOf } from '../../../kernel/ir.ts';
import { TYPES, type TypeName } from '../types.ts';
import { each, NUMBERS, section } from './define.ts';

const READ_NUMBERS = defineLaneFunction({
  name: 'ax numbers',
  parameters: ['i32', 'bool'],
  results: ['f64'],
  run: (args, results, heap) =>
    void (results[0] = (args[1] ? leadingReal : leadingWhole)(textAt(heap, args[0]))),
});

const HASH = defineLaneFunction({
  name: 'ax hash',
  parameters: ['i32'],
  results: ['i32', 'i32'],
  run(args, results, heap) {
    const bytes = bytesAt(heap, args[0]);
    let high = combineHash(0, bytes.length);
    let low = combineHash(1, bytes.length);
    for (let at = 0; at < bytes.length; at++) {
      high = combineHash(high, bytes[at]);
      low = combineHash(low, bytes[at]);
    }
    results[0] = high;
    results[1] = low;
  },
});

function readNumber([value]: Typed[], { kernel, strings, span }: Call, isReal: boolean): Value {
  const { text } = value;
  if (text !== undefined) return kernel.constant('f64', (isReal ? leadingReal : leadingWhole)(text));
  return kernel.call(READ_NUMBERS, [strings.readWhole(value, span), kernel.bool(isReal)])[0];
}

/** A name that is made while the script runs is compared with each that has a value. */
function external(type: TypeName, [name]: Typed[], { host, kernel, strings }: Call): readonly Value[] {
  if (name.text !== undefined) return host.external(name.text, type, strings).parts;
  return host.externalNames(type).reduce((rest, known) => {
    const isIt = strings.isSame(name, known);
    return host.external(known, type, strings).parts.map((part, index) => isIt.select(part, rest[index]));
  }, zeroOf(kernel, TYPES[type]).parts);
}

/** Numbers go out as a string does, in a block. */
function print([value]: Typed[], { host, kernel }: Call): void {
  let [block] = value.parts;
  if (value.element !== 'string') {
    const bytes = bytesOf(block.type);
    block = kernel.scratch(LENGTH_BYTES + value.size * bytes);
    kernel.scatter(block, kernel.int(value.size * bytes));
    value.parts.forEach((part, index) => kernel.scatter(block, part, LENGTH_BYTES + index * bytes));
  }
  sendBlock(block, host.printer(value));
}

const PRINTED = [
  ...NUMBERS,
  'string',
  ...['2', '3', '4'].flatMap((size) => each(['i', 'f', 'd'], `vec${size}T`)),
  ...each(['3f', '3d', '4f', '4d'], 'matT'),
];

const text = section('Strings');
const outside = section('Inputs and output');
const voxels = section('Volumes', { only: 'voxel', varies: true });
const points = section('Points and particles', { only: 'point' });

export const SURROUNDINGS = [
  text.general(
    'atoi',
    ['int32(string text)'],
    'The whole number that a string starts with, or 0.',
    (args, call) => readNumber(args, call, false).to('i32'),
  ),
  text.general('atof', ['double(string text)'], 'The number that a string starts with, or 0.', (args, call) =>
    readNumber(args, call, true),
  ),
  text.general(
    'hash',
    ['int64(string text)'],
    'A scrambled number that the same string always gives.',
    ([value], { kernel, strings, span }) => {
      const [high, low] = kernel.call(HASH, [strings.readWhole(value, span)]).map((half) => half.to('i64'));
      return high.shiftLeft(32).xor(low);
    },
  ),

  outside.general('external', ['float(string name)'], 'The float $ value with a name, or 0.', (args, call) =>
    external('float', args, call),
  ),
  outside.general(
    'externalv',
    ['vec3f(string name)'],
    'The vec3f $ value with a name, or zeros.',
    (args, call) => external('vec3f', args, call),
  ),
  outside.general(
    'print',
    each(PRINTED, 'void(T value)'),
    'Writes a line, for each element that gets here.',
    print,
  ),

  voxels.general('getcoord', ['vec3i()'], "The voxel's coordinates in its grid.", (_, { host }) =>
    host.voxel!.coordinates(),
  ),
  ...['x', 'y', 'z'].map((axis, index) =>
    voxels.general(
      `getcoord${axis}`,
      ['int32()'],
      `The voxel's ${axis.toUpperCase()} in its grid.`,
      (_, { host }) => host.voxel!.coordinates()[index],
    ),
  ),
  voxels.general('getvoxelpws', ['vec3d()'], "The voxel's centre in the world.", (_, { host }) =>
    host.voxel!.position(),
  ),

  points.general('ingroup', ['bool(string group)'], 'Whether the point is in a group.', ([name], call) =>
    call.host.point!.isInGroup(name, call),
  ),
  points.general(
    'addtogroup',
    ['void(string group)'],
    'Puts the point in a group, which is made if there is none.',
    ([name], call) => call.host.point!.setGroup(name, true, call),
  ),
  points.general(
    'removefromgroup',
    ['void(string group)'],
    'Takes the point out of a group.',
    ([name], call) => call.host.point!.setGroup(name, false, call),
  ),
  points.general('deletepoint', ['void()'], 'Removes the point once the script has ended.', (_, { host }) =>
    host.point!.remove(),
  ),
];
