// Bricks packed side by side in one 3D texture, and a table that says where each is. Empty space takes no room.
import { DataUtils } from 'three';

import type { Vector3 } from '../../../engine/math/vector.ts';
import type { Bricks } from './bricks.ts';
import type { Work } from './work.ts';

/** A slot also holds the first voxels of the bricks beyond it, so that the GPU can interpolate within it alone. */
export const SLOT_SIDE = 9;

export interface Atlas {
  /** Four bytes for each cell of the bricks' table: its slot's X, Y and Z, and 255 unless it is empty. */
  table: Uint8Array;
  /** Half floats: one for each texel, or four for colours, of which the last is 1 where there is a colour. */
  texels: Uint16Array;
  channels: 1 | 4;
  size: Vector3;
}

/** Values are divided by `unit`, to suit half floats, and negative ones become 0. A vector may give its length. */
export function* buildAtlas(bricks: Bricks, unit: number, channels: 1 | 4): Work<Atlas> {
  const { components, constants } = bricks;
  const cube = new Float32Array(SLOT_SIDE ** 3);
  const cubes = Array.from({ length: components }, () => cube.slice());
  /** The cell that each slot is filled from. Slot 0 stays empty. */
  const sources: Vector3[] = [[0, 0, 0]];
  const slots = new Int32Array(bricks.table.length);
  // Cells that lie in or beside tiles are many, and mostly alike.
  const shared = new Map<string, number>();
  const keyOf = (x: number, y: number, z: number, corners: number): string | undefined => {
    let key = '';
    for (let corner = 0; corner < corners; corner++) {
      const cell = bricks.cellAt(x + (corner & 1), y + ((corner >> 1) & 1), z + (corner >> 2));
      if (bricks.table[cell] >= 0) return undefined;
      for (let part = 0; part < components; part++) key += `${constants[cell * components + part]} `;
    }
    return key;
  };
  yield* bricks.eachCell((x, y, z, isVaried) => {
    const cell = bricks.cellAt(x, y, z);
    if (!isVaried && components === 1 && !(constants[cell] > 0)) return;
    const key = keyOf(x, y, z, isVaried ? 8 : 1);
    slots[cell] = (key === undefined ? undefined : shared.get(key)) ?? sources.push([x, y, z]) - 1;
    if (key !== undefined) shared.set(key, slots[cell]);
  });

  const across = Math.ceil(Math.cbrt(sources.length));
  const size = [across, across, Math.ceil(sources.length / across ** 2)].map((count) => count * SLOT_SIDE);
  const placeOf = (slot: number): Vector3 => [
    slot % across,
    Math.floor(slot / across) % across,
    Math.floor(slot / across ** 2),
  ];
  const texels = new Uint16Array(size[0] * size[1] * size[2] * channels);
  const entries = new Uint8Array(4 * sources.length);
  for (let slot = 1; slot < sources.length; slot++) {
    const corner = sources[slot].map((cell) => 8 * cell) as Vector3;
    cubes.forEach((values, part) => bricks.copyCube(corner, SLOT_SIDE, part, values));
    const isLength = components === 3 && channels === 1;
    if (isLength) cube.forEach((_, at) => (cube[at] = Math.hypot(cubes[0][at], cubes[1][at], cubes[2][at])));
    const [left, bottom, back] = placeOf(slot).map((part) => part * SLOT_SIDE);
    let isFilled = false;
    for (let channel = 0; channel < Math.min(channels, 3); channel++) {
      const values = isLength ? cube : cubes[channel % components];
      for (let row = 0, at = 0; row < SLOT_SIDE ** 2; row++) {
        const first =
          left + size[0] * (bottom + (row % SLOT_SIDE) + size[1] * (back + Math.floor(row / SLOT_SIDE)));
        for (let x = first; x < first + SLOT_SIDE; x++, at++) {
          if (values[at] <= 0) continue;
          texels[x * channels + channel] = DataUtils.toHalfFloat(Math.min(values[at] / unit, 6e4));
          if (channels === 4) texels[x * channels + 3] = DataUtils.toHalfFloat(1);
          isFilled = true;
        }
      }
    }
    if (isFilled) entries.set([...placeOf(slot), 255], 4 * slot);
    yield;
  }
  const words = new Int32Array(entries.buffer);
  for (let cell = 0; cell < slots.length; cell++) slots[cell] = words[slots[cell]];
  return { table: new Uint8Array(slots.buffer), texels, channels, size: size as Vector3 };
}
