import { defineNode } from '../../engine/graph/declare/node.ts';
import { input, looks } from '../../engine/graph/declare/ports.ts';
import { FINISHES } from '../../engine/graph/document/look.ts';
import { hexFromColor } from '../../engine/math/color.ts';
import {
  DEFAULT_FIELD_LOOK as LOOK,
  FIELD_MODES,
  GLOWS,
  SLICE_AXES,
  TREE_BOXES,
} from '../../engine/scene/field-look.ts';
import { requirePlain } from '../../engine/volume/grid.ts';
import { levelWithin } from '../../engine/volume/tools/levels.ts';
import { LEAF } from '../../engine/volume/tree/layout.ts';
import { isPlainType } from '../../engine/volume/tree/values.ts';
import { fieldInput } from './shared.ts';

const shaded = { when: { mode: ['auto', 'fog', 'surface'] } };
const fog = { section: 'Fog', when: { mode: ['auto', 'fog'] } };
const emission = { ...fog, section: 'Emission' };
const surface = { section: 'Surface', when: { mode: ['auto', 'surface'] } };
const slice = { section: 'Slice', when: { mode: ['slice'] } };

export const FieldDisplay = defineNode({
  type: 'FieldDisplay',
  category: 'Fields',
  role: 'data',
  help: 'Shows a field in the viewport.',
  details:
    'Left as it is, it draws a density as lit fog, a level set as a surface, and a field of only vectors as ' +
    'lines. Changing its look simulates nothing again.',
  keywords: ['show', 'view', 'render', 'volume visualization', 'fog', 'smoke', 'fire', 'slice'],
  inputs: {
    field: fieldInput,
    ...looks({
      mode: input.mode(FIELD_MODES, LOOK.mode, 'How grids are drawn. Auto goes by what each one holds.'),
      grids: input.text(
        LOOK.grids,
        'The names of the grids to draw, in which * is any text. Empty, the likeliest.',
      ),
      color: input.color(hexFromColor(LOOK.color), 'Of the fog or the surface.', {
        ...shaded,
        label: 'Colour',
      }),
      colorGrid: input.text(LOOK.colorGrid, 'The first of these grids that the field has gives colours.', {
        ...shaded,
        label: 'Colour Grid',
      }),
      boxes: input.mode(
        TREE_BOXES,
        LOOK.boxes,
        "Draws the box of the active voxels, or the tree's boxes too.",
      ),
      density: input.scalar(LOOK.density, 'Multiplies the density.', { ...fog, min: 0, softMax: 5 }),
      fitDensity: input.bool(
        LOOK.fitDensity,
        'Scales a fog that would be too faint or too thick to see well, and its emission. Off, a metre of ' +
          'density 1 lets 37% through, and smoke can fade away.',
        fog,
      ),
      cutoff: input.scalar(LOOK.cutoff, "Is taken from the grid's values, which sharpens the edge.", {
        ...fog,
        min: 0,
        softMax: 1,
      }),
      shadow: input.scalar(LOOK.shadow, 'How strongly the fog shades itself.', {
        ...fog,
        min: 0,
        softMax: 3,
      }),
      emissionGrid: input.text(
        LOOK.emissionGrid,
        'The first of these grids that the field has glows.',
        emission,
      ),
      emission: input.scalar(LOOK.emission, 'How brightly.', { ...emission, min: 0, softMax: 10 }),
      emissionPeak: input.scalar(
        LOOK.emissionPeak,
        'The value that glows fully. At 0, it is found for each frame.',
        {
          ...emission,
          min: 0,
          softMax: 10,
        },
      ),
      glow: input.mode(
        GLOWS,
        LOOK.glow,
        'As hot things do, from dull red upwards, or in one colour.',
        emission,
      ),
      temperature: input.scalar(LOOK.temperature, 'At the peak.', {
        ...emission,
        when: { ...fog.when, glow: ['blackBody'] },
        unit: 'K',
        min: 800,
        max: 40000,
        softMax: 8000,
      }),
      emissionColor: input.color(hexFromColor(LOOK.emissionColor), 'That colour.', {
        ...emission,
        when: { ...fog.when, glow: ['color'] },
        label: 'Emission Colour',
      }),
      finish: input.mode(FINISHES, LOOK.finish, 'How the surface takes light.', surface),
      level: input.scalar(LOOK.level, "Where a fog's surface is, as a share of its greatest value.", {
        ...surface,
        when: { mode: ['surface'] },
        min: 0,
        max: 1,
      }),
      sliceAxis: input.mode(SLICE_AXES, LOOK.sliceAxis, "The grid's axis that the slice cuts across.", slice),
      slicePosition: input.scalar(LOOK.slicePosition, 'From the first active voxel to the last.', {
        ...slice,
        min: 0,
        max: 1,
      }),
      vectorLength: input.scalar(LOOK.vectorLength, 'At 1, the longest line spans two gaps between lines.', {
        section: 'Vectors',
        when: { mode: ['auto', 'vectors'] },
        min: 0,
        softMax: 5,
      }),
    }),
    detailLimit: input.scalar(
      64,
      'Millions of voxels. A larger grid is drawn at a coarser level of detail.',
      { min: 0.01, softMax: 256, fixed: true },
    ),
  },
  actsAlone: true,
  takesPagedFields: true,
  run({ field, detailLimit }, step) {
    const drawn = field.filter(({ tree }) => isPlainType(tree.type));
    if (drawn.length === 0 && field.length > 0) requirePlain(field[0]);
    const grids = drawn.map((given) => {
      const { pages } = given.tree;
      const most = Math.min(
        (detailLimit * 1e6) / LEAF.entries,
        pages ? pages.pager.capBytes / pages.blockBytes : Infinity,
      );
      const { grid, level } = levelWithin(step.machine, given, most);
      return level === 0 ? grid : { ...grid, shownLevel: level };
    });
    step.show({ kind: 'field', grids, look: LOOK });
  },
});
