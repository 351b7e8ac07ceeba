// What drawing and baking both work out about sprites and ribbons.
import type { Key } from '../graph/document/types.ts';
import { samplerOf } from '../graph/values.ts';
import type { RibbonShape, SpriteShape } from '../particles/shapes.ts';

type Profile = (along: number) => number[];

function profile(type: 'scalar' | 'color', keys: Key[] = [[0, type === 'color' ? '#ffffff' : 1]]): Profile {
  return samplerOf({ type, help: '' }, { keys });
}

/** Each takes 0 to 1: a sprite's life, or the way from a ribbon's head to its tail. */
export function profilesOf(shape: SpriteShape | RibbonShape): Record<'fade' | 'tint' | 'taper', Profile> {
  const ribbon = shape.kind === 'ribbon' ? shape : undefined;
  return {
    fade: profile('scalar', shape.fade),
    tint: profile('color', ribbon?.gradient),
    taper: profile('scalar', ribbon?.taper),
  };
}

/** A cell's width and height, the longer being 1. */
export function proportionsOf(
  { columns, rows }: SpriteShape,
  picture?: { width: number; height: number },
): number[] {
  const cell = picture ? [picture.width / columns, picture.height / rows] : [1, 1];
  return cell.map((side) => side / Math.max(...cell));
}
