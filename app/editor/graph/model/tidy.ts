import type { Rectangle } from '../../../../engine/graph/document/types.ts';
import { arrange, type Link, type Piece } from './arrange.ts';
import { frameAround, unionOf } from './geometry.ts';
import {
  boundsOf,
  frameKey,
  itemsOf,
  linksOf,
  piecesOf,
  withFrameContents,
  type ItemKey,
  type Scene,
} from './scene.ts';

/** New bounds for the items, tidied. A frame among them is tidied inside, and then moves as one piece. */
export function tidied(scene: Scene, keys: readonly ItemKey[]): Map<ItemKey, Rectangle> {
  const chosen = new Set(withFrameContents(scene, keys));
  const [left, top] = boundsOf(scene, chosen) ?? [0, 0];
  const blocks = new Map<ItemKey, Map<ItemKey, Rectangle>>();
  const blockOf = new Map<ItemKey, ItemKey>();
  const area = (key: ItemKey): number => scene.bounds.get(key)![2] * scene.bounds.get(key)![3];
  const frameKeys = itemsOf(chosen).frames.map(frameKey);
  for (const key of frameKeys.sort((a, b) => area(b) - area(a))) {
    if (blockOf.has(key)) continue;
    const inside = withFrameContents(scene, [key]).filter((other) => other !== key && !blockOf.has(other));
    const rest = new Map(inside.map((other) => [other, scene.bounds.get(other)!]));
    const block = tidied({ ...scene, bounds: rest }, inside);
    block.set(key, inside.length > 0 ? frameAround(unionOf(block.values())!) : scene.bounds.get(key)!);
    blocks.set(key, block);
    for (const member of block.keys()) blockOf.set(member, key);
  }

  const loose = piecesOf(scene, scene.bounds).filter(({ id }) => chosen.has(id) && !blockOf.has(id));
  for (const { id, width, height } of loose) blocks.set(id, new Map([[id, [0, 0, width, height]]]));
  const framed = frameKeys.filter((key) => blocks.has(key));
  const sizeOfBlock = (id: string): Piece => {
    const [, , width, height] = blocks.get(id)!.get(id)!;
    return { id, width, height };
  };
  const links = linksOf(scene.wires).map(([from, to]): Link => [
    blockOf.get(from) ?? from,
    blockOf.get(to) ?? to,
  ]);

  const result = new Map<ItemKey, Rectangle>();
  for (const [id, [x, y]] of arrange([...loose, ...framed.map(sizeOfBlock)], links, [left, top])) {
    const [oldX, oldY] = blocks.get(id)!.get(id)!;
    for (const [key, [memberX, memberY, width, height]] of blocks.get(id)!) {
      result.set(key, [memberX - oldX + x, memberY - oldY + y, width, height]);
    }
  }
  return result;
}
