// Level sets made again from their own surface, which gives true distances whatever was done to the values.
import type { Machine } from '../../memory/tasks.ts';
import type { Grid } from '../grid.ts';
import { hasCubicVoxels, uniformMapping, type Mapping } from '../mapping.ts';
import { halfWidthOf, isLevelSet, sideOf, USUAL_HALF_WIDTH } from './band.ts';
import { contour } from './meshing/contour.ts';
import { checkMove } from './topology.ts';
import { solidLevelSet } from './voxelizing/level-set.ts';

/** The most voxels that a surface is moved by at a time. The cost of one move grows with the cube of this. */
const LONGEST_MOVE = 4;

export interface Rebuilding {
  /** The value whose surface it is. */
  level?: number;
  mapping?: Mapping;
  halfWidth?: number;
  /** Metres to move the surface outwards. */
  offset?: number;
}

/** Works on any grid of numbers. */
export function rebuild(machine: Machine, grid: Grid, options: Rebuilding = {}): Grid {
  const own = hasCubicVoxels(grid.mapping) ? grid.mapping : uniformMapping(sideOf(grid.mapping));
  const {
    level = 0,
    mapping = own,
    halfWidth = isLevelSet(grid) ? halfWidthOf(grid) : USUAL_HALF_WIDTH,
    offset = 0,
  } = options;
  checkMove(Math.abs(offset) / sideOf(mapping), 'move the surface by');
  const moves = Math.max(1, Math.ceil(Math.abs(offset) / sideOf(mapping) / LONGEST_MOVE));
  let result = grid;
  for (let move = 0; move < moves; move++) {
    const shell = { ...contour(machine, result, move === 0 ? level : 0), isOriented: true, caps: 0 };
    if (result !== grid) result.tree.free();
    result = solidLevelSet(machine, shell, mapping, move === moves - 1 ? halfWidth : 1.5, offset / moves);
  }
  return { ...grid, gridClass: 'level set', mapping, tree: result.tree };
}

/** A level set with cubic voxels and a band. One from a file may have neither: Blender's liquids have a background of 0. */
export function asRegular(machine: Machine, grid: Grid): Grid {
  return hasCubicVoxels(grid.mapping) && grid.tree.background[0] > 0 ? grid : rebuild(machine, grid);
}
