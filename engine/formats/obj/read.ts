import { tableFrom } from '../attributes.ts';
import type { Contents, Reading } from '../format.ts';
import { Growing } from '../growing.ts';
import { withMaterials } from '../materials.ts';
import { meshFromPolygons, type Layer, type Polygons } from '../polygons.ts';
import { asUtf8 } from '../text.ts';
import { Words } from '../words.ts';

const HASH = 35;

/** The `v`, `vt` or `vn` lines, and which of them each corner uses. */
class Entries {
  readonly values = new Growing(Float32Array);
  readonly indices = new Growing(Int32Array);
  isUsed = false;

  constructor(
    readonly size: number,
    readonly what: string,
  ) {}

  get layer(): Layer | undefined {
    const isThere = this.isUsed && this.values.length > 0;
    return isThere ? { values: this.values.toArray(), indices: this.indices.toArray() } : undefined;
  }
}

class ObjReader {
  private readonly points = new Entries(3, 'vertex');
  private readonly uvs = new Entries(2, 'UV');
  private readonly normals = new Entries(3, 'normal');
  private readonly colors = new Growing(Float32Array);
  private readonly sizes = new Growing(Int32Array);
  private readonly materialIds = new Growing(Int32Array);
  private readonly materials = new Map<string, number>();
  private readonly starts: Record<'o' | 'g', Polygons['parts']> = { o: [], g: [] };
  private material = 'default';
  private namesMaterials = false;
  private hasLonePoints = false;

  constructor(
    private readonly words: Words,
    private readonly reading: Reading,
  ) {}

  read(): Contents {
    const { words } = this;
    for (; words.seekWord(); words.skipLine()) this.statement(words.word());
    const points = this.points.values.toArray();
    const colors = this.vertexColors();
    if (this.sizes.length === 0 && points.length > 0) return this.asParticles(points, colors);
    if (this.hasLonePoints) this.reading.warn('Its points that are in no face are left out.');
    const { o, g } = this.starts;
    const uvs = this.uvs.layer;
    const mesh = meshFromPolygons({
      points,
      corners: this.points.indices.toArray(),
      sizes: this.sizes.toArray(),
      normals: this.normals.layer,
      colors: colors && { values: colors },
      uvSets: uvs ? [uvs] : [],
      materialIds: this.materialIds.toArray(),
      parts: o.length > 1 || (o.length === 1 && g.length <= 1) ? o : g,
    });
    return { kind: 'mesh', mesh: withMaterials(mesh, this.namesMaterials ? [...this.materials.keys()] : []) };
  }

  private hasMore(): boolean {
    return this.words.hasWord() && this.words.bytes[this.words.at] !== HASH;
  }

  private statement(keyword: string): void {
    const { words } = this;
    switch (keyword) {
      case 'v':
        return this.vertex();
      case 'vn':
        for (let axis = 0; axis < 3; axis++) this.normals.values.push(words.number('#'));
        return;
      case 'vt':
        this.uvs.values.push(words.number('#'));
        return this.uvs.values.push(this.hasMore() ? words.number('#') : 0);
      case 'f':
        return this.face();
      case 'o':
      case 'g':
        return void this.starts[keyword].push({ name: words.restOfLine(), firstPolygon: this.sizes.length });
      case 'usemtl':
        this.material = words.restOfLine();
        this.namesMaterials = true;
        return;
      case '#MRGB':
        return this.polypaint(words.word());
      case 'p':
        this.hasLonePoints = true;
        return;
      case 'l':
      case 'curv':
      case 'surf':
        return this.reading.warn('Its lines, curves and free-form surfaces are left out.');
    }
  }

  private vertex(): void {
    const { words, colors } = this;
    const { values } = this.points;
    for (let axis = 0; axis < 3; axis++) values.push(words.number('#'));
    if (!this.hasMore()) return;
    const extra: number[] = [];
    while (this.hasMore() && extra.length < 3) extra.push(words.number('#'));
    if (extra.length < 3) return;
    while (colors.length < values.length - 3) colors.push(1);
    for (const part of extra) colors.push(part);
  }

  /** ZBrush keeps colours in comments: for each vertex a mask, red, green and blue, in hexadecimal. */
  private polypaint(digits: string): void {
    for (const [entry] of digits.matchAll(/[0-9a-f]{8}/gi)) {
      for (const at of [2, 4, 6]) this.colors.push(parseInt(entry.slice(at, at + 2), 16) / 255);
    }
  }

  private vertexColors(): Float32Array | undefined {
    if (this.colors.length === 0) return undefined;
    while (this.colors.length < this.points.values.length) this.colors.push(1);
    const colors = this.colors.toArray();
    const isBytes = colors.some((value) => value > 1) && colors.every(Number.isInteger);
    return isBytes ? colors.map((value) => value / 255) : colors;
  }

  private face(): void {
    const { words, materials } = this;
    let size = 0;
    for (; this.hasMore(); size++) {
      this.index(this.points, true);
      this.index(this.uvs, words.accept('/') && this.isAtIndex());
      this.index(this.normals, words.accept('/') && this.isAtIndex());
    }
    if (size < 3) {
      if (!words.seekWord()) throw words.fault('The file is cut short: its last face has too few corners.');
      words.at--;
      this.reading.warn('Faces with fewer than three corners are left out.');
    }
    this.sizes.push(size);
    if (!materials.has(this.material)) materials.set(this.material, materials.size);
    this.materialIds.push(materials.get(this.material)!);
  }

  private isAtIndex(): boolean {
    const next = this.words.bytes[this.words.at];
    return next > 32 && next !== '/'.charCodeAt(0);
  }

  /** Indices count from 1, or back from the last entry so far. */
  private index(entries: Entries, isGiven: boolean): void {
    if (!isGiven) return entries.indices.push(-1);
    const given = this.words.number('/#');
    const count = entries.values.length / entries.size;
    if (
      !Number.isInteger(given) ||
      given < -count ||
      given >= 2 ** 31 ||
      (given === 0 && entries === this.points)
    ) {
      throw this.words.fault(`There is no ${entries.what} ${given}.`);
    }
    entries.indices.push(given < 0 ? count + given : given - 1);
    entries.isUsed = true;
  }

  private asParticles(points: Float32Array, colors: Float32Array | undefined): Contents {
    const count = points.length / 3;
    const attribute = (name: string, values: Float32Array) => ({
      name,
      isWhole: false,
      columns: [0, 1, 2].map((part) => new Float32Array(count).map((_, row) => values[3 * row + part])),
    });
    const attributes = [attribute('position', points), ...(colors ? [attribute('color', colors)] : [])];
    this.reading.warn('It has no faces, so its vertices are read as particles.');
    return { kind: 'particles', particles: tableFrom(count, attributes, this.reading) };
  }
}

export function readObj(bytes: Uint8Array, reading: Reading): Contents {
  return new ObjReader(new Words(asUtf8(bytes)), reading).read();
}
