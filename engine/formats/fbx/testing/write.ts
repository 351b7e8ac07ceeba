// Small FBX files, from records of the form [name, values, ...children].
import { deflateSync } from 'node:zlib';

const ARRAY_CODES = { Float64Array: 'd', Int32Array: 'i' };

/** The properties of a model or of the settings, by their names. */
export function propertiesOf(properties) {
  const lines = Object.entries(properties).map(([name, value]) => ['P', [name, '', '', '', value].flat()]);
  return ['Properties70', [], ...lines];
}

export function geometryOf(id, points, corners, ...layers) {
  return [
    'Geometry',
    [BigInt(id), 'shape', 'Mesh'],
    ['Vertices', [Float64Array.from(points)]],
    ['PolygonVertexIndex', [Int32Array.from(corners)]],
    ...layers,
  ];
}

export const modelOf = (id, name, properties = {}) => [
  'Model',
  [BigInt(id), name, 'Mesh'],
  propertiesOf(properties),
];

/** `links` are pairs of a child's id and its parent's, where the scene's is 0. */
export function sceneOf(objects, links, settings = {}) {
  return [
    ['FBXHeaderExtension', [], ['FBXVersion', [7400]]],
    ['GlobalSettings', [], propertiesOf(settings)],
    ['Objects', [], ...objects],
    ['Connections', [], ...links.map((ids) => ['C', ['OO', ...ids.map(BigInt)]])],
  ];
}

export function textFbx(records) {
  const valueText = (value) => {
    if (ArrayBuffer.isView(value)) return `*${value.length} { a: ${value.join()} }`;
    return typeof value === 'string' ? `"${value}"` : String(value);
  };
  const textOf = ([name, values, ...children]) =>
    `${name}: ${values.map(valueText).join(', ')}${children.length > 0 ? ` {\n${children.map(textOf).join('')}}` : ''}\n`;
  return Buffer.from(`; FBX 7.4.0 project file\n${records.map(textOf).join('')}`);
}

export function binaryFbx(records, { version = 7400, isPacked = false } = {}) {
  const bytesOf = ({ buffer }) => Buffer.from(buffer);
  const words = (...numbers) => bytesOf(Uint32Array.from(numbers));
  const sizes = (...numbers) =>
    version < 7500 ? words(...numbers) : words(...numbers.flatMap((low) => [low, 0]));
  const valuePieces = (value) => {
    if (typeof value === 'string') return ['S', words(Buffer.byteLength(value)), value];
    if (typeof value === 'bigint') return ['L', bytesOf(BigInt64Array.of(value))];
    if (typeof value === 'number') return ['D', bytesOf(Float64Array.of(value))];
    const stored = isPacked ? deflateSync(bytesOf(value)) : bytesOf(value);
    return [
      ARRAY_CODES[value.constructor.name],
      words(value.length, Number(isPacked), stored.length),
      stored,
    ];
  };
  const joined = (pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  const ending = joined([sizes(0, 0, 0), [0]]);
  const listAt = (start, list) => {
    const pieces = list.map(([name, values, ...children]) => {
      const own = joined(values.flatMap(valuePieces));
      start += ending.length + name.length + own.length;
      const inner = children.length > 0 ? listAt(start, children) : [];
      start += inner.length;
      return joined([sizes(start, values.length, own.length), [name.length], name, own, inner]);
    });
    return joined([...pieces, ending]);
  };
  const header = joined(['Kaydara FBX Binary  \0\x1a\0', words(version)]);
  return joined([header, listAt(header.length, records)]);
}
