// Random changes to a file: to its bytes, to its words, or to its JSON.
import { combineHash, unitFromHash } from '../../engine/math/random.ts';

/** So that a case stays quick, yet is long enough for a cost that grows with the square to show. */
const LONGEST = 400_000;

const WHOLES = [
  0,
  1,
  2,
  3,
  8,
  64,
  127,
  128,
  255,
  256,
  4096,
  32_767,
  65_535,
  2 ** 20,
  2 ** 24,
  4e7,
  2 ** 31 - 1,
];
const REALS = [0, -0, 0.5, 1e-45, 1e-320, 1e-9, 1e9, 3e38, 1e300, Infinity, NaN];
const ODD_WORDS = ['', ' ', '\n', '"', '\\', '#', '/', '..', '\0', 'é', '\ud83d', 'constructor', '__proto__'];
const ODD_VALUES = [null, true, false, [], {}, [[]], [0, 0, 0], ...ODD_WORDS];

export function randomFrom(seed) {
  let draws = 0;
  const below = (count) => Math.floor(count * unitFromHash(combineHash(combineHash(7, seed), draws++)));
  return { below, pick: (choices) => choices[below(choices.length)] };
}

function oddNumber({ below, pick }, near = 0) {
  const sign = below(4) === 0 ? -1 : 1;
  return pick([sign * pick(WHOLES), sign * pick(REALS), near + pick([-1, 1]), near * pick([2, -1, 1000])]);
}

/** Headers matter most, and most of a small volume is the zeros of its masks. */
function placeIn(bytes, { below, pick }) {
  let at = below(
    pick([Math.min(bytes.length, 128), Math.min(bytes.length, 1200), bytes.length, bytes.length]),
  );
  if (below(2) === 0) while (at < bytes.length - 1 && bytes[at] === 0) at++;
  return at;
}

const timesFor = (length, { pick }) =>
  Math.min(pick([2, 2, 2, 3, 40, 3000, 1e5]), Math.ceil(LONGEST / length));

function mutateBytes(bytes, random, other) {
  const { below, pick } = random;
  const at = placeIn(bytes, random);
  const length = 1 + below(pick([4, 16, 256]));
  const spliced = (removed, added) =>
    Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
  const written = (added) => spliced(added.length, added);
  const number = () => {
    const Type = pick([Int16Array, Int32Array, Int32Array, Int32Array, Float32Array, Float64Array]);
    const old = new Type(new Uint8Array(8).map((_, part) => bytes[at + part]).buffer)[0];
    const patch = Buffer.from(Type.of(oddNumber(random, old)).buffer);
    return written(below(5) === 0 ? patch.reverse() : patch);
  };
  const flip = () => written(Buffer.of(bytes[at] ^ (1 << below(8))));
  const span = bytes.subarray(at, at + length);
  return pick([
    ...[number, number, number, number, flip, flip],
    () => written(Buffer.of(below(256))),
    () => written(Buffer.alloc(length, pick([0, 255]))),
    () => written(other.subarray(placeIn(other, random)).subarray(0, length)),
    pick([
      () => spliced(length, Buffer.of()),
      () => spliced(0, Buffer.alloc(span.length * timesFor(length, random), span)),
      () => bytes.subarray(0, at),
    ]),
  ])();
}

function mutateWords(bytes, random, other) {
  const { below, pick } = random;
  const pattern = pick([/-?\d[\d.]*|\w+|\s+|[^]/g, /-?\d[\d.]*|\w+|\s+|[^]/g, /[^\n]*\n|[^\n]+/g]);
  const [words, others] = [bytes, other].map((text) => text.toString('latin1').match(pattern) ?? ['']);
  const numbers = [...words.keys()].filter((index) => /^-?\d[\d.]*$/.test(words[index]));
  const at = below(pick([Math.min(words.length, 100), words.length]));
  const span = words.slice(at, at + 1 + below(4)).join('');
  const changeNumber = (index = pick(numbers) ?? at) =>
    (words[index] = oddNumber(random, Number(words[index])));
  pick([
    changeNumber,
    changeNumber,
    () => (words[at] = pick(others)),
    () => (words[at] += pick(others)),
    () => (words[at] = pick(ODD_WORDS)),
    () => words.splice(at, 1 + below(4)),
    () => words.splice(at, 0, span.repeat(timesFor(span.length + 1, random))),
  ])();
  return Buffer.from(words.join(''), 'latin1');
}

/** Every place that holds a value, as its holder and its key. */
function slotsIn(holder) {
  if (typeof holder !== 'object' || holder === null) return [];
  return Object.keys(holder).flatMap((key) => [[holder, key], ...slotsIn(holder[key])]);
}

function mutateJson(json, random, otherJson = json) {
  const { pick } = random;
  const root = [json];
  const [holder, key] = pick(slotsIn(root));
  const slots = slotsIn([otherJson]);
  const from = ([place, name]) => structuredClone(place[name]);
  const [old, [, otherKey]] = [holder[key], pick(slots)];
  const alike = () => from(pick(slots.filter(([, name]) => name === key)) ?? pick(slots));
  const copies = () => new Array(timesFor(JSON.stringify(old ?? 0).length, random)).fill(old);
  const changes = [
    () => (holder[key] = typeof old === 'number' ? oddNumber(random, old) : alike()),
    () => (holder[key] = alike()),
    () => (holder[key] = pick([oddNumber(random), pick(ODD_VALUES), from(pick(slots))])),
    () => (Array.isArray(holder) ? holder.splice(Number(key), 1) : delete holder[key]),
    () => (Array.isArray(holder) ? holder.push(...copies().slice(0, 50_000)) : (holder[otherKey] = old)),
  ];
  pick([changes[0], ...changes])();
  return Buffer.from(JSON.stringify(root[0] ?? null));
}

function jsonIn(bytes) {
  try {
    return /^\s*[[{]/.test(bytes.toString('latin1', 0, 8)) ? JSON.parse(bytes) : undefined;
  } catch {
    return undefined;
  }
}

/** `other` is a like file, from which pieces may be taken. */
export function mutate(bytes, random, other) {
  const json = random.below(8) > 0 ? jsonIn(bytes) : undefined;
  if (json !== undefined) return mutateJson(json, random, jsonIn(other));
  const isText = !bytes.subarray(0, 64).includes(0) && bytes.length < LONGEST;
  return (isText && random.below(4) > 0 ? mutateWords : mutateBytes)(bytes, random, other);
}
