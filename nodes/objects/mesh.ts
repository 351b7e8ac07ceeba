import { MESH_FILE } from '../../engine/formats/asset-kinds.ts';
import { extensionsToRead } from '../../engine/formats/list.ts';
import { extractPart, mergeMeshes, transformMesh } from '../../engine/geometry/combine.ts';
import type { Mesh } from '../../engine/geometry/mesh.ts';
import { input } from '../../engine/graph/declare/ports.ts';
import { pathAtFrame } from '../../engine/graph/paths.ts';
import { SpindriftError } from '../../engine/problem.ts';
import { COLORINGS, defineObject, type ObjectValues } from '../../engine/scene/define.ts';
import { suggest } from '../../engine/suggest.ts';
import { fileFrame, sceneFromFile, sequenceInputs, spaceInputs } from '../files.ts';
import { axisCross, surface, SURFACE_INPUTS } from './shared.ts';

function requestFor(values: ObjectValues<typeof sequenceInputs> & { path: string }, frame: number) {
  return { kind: MESH_FILE, path: pathAtFrame(values.path, fileFrame(values, frame)) };
}

/** A file may have several parts of one name. */
function partNamed(mesh: Mesh, wanted: string, path: string): Mesh {
  const found = mesh.parts.filter(({ name }) => name === wanted);
  if (found.length === 0) {
    const names = new Set(mesh.parts.map(({ name }) => name));
    throw new SpindriftError(`${path} has no part "${wanted}". ${suggest(wanted, names)}`);
  }
  return mergeMeshes(
    found.map(({ name, firstTriangle, triangleCount }) =>
      extractPart(mesh, name, firstTriangle, triangleCount),
    ),
  );
}

export const mesh = defineObject({
  type: 'Mesh',
  category: 'Primitives',
  help: 'A mesh from a file, or a deforming one from a file for each frame.',
  inputs: {
    path: input.path('', 'An OBJ, STL, PLY, glTF or FBX file. #### is the frame.', {
      access: 'read',
      extensions: extensionsToRead('mesh'),
      section: 'File',
    }),
    part: input.text('', 'The name of the one part to use. Empty, all are used.', { section: 'File' }),
    upAxis: { ...spaceInputs.upAxis, section: 'File' },
    unitScale: { ...spaceInputs.unitScale, section: 'File' },
    coloring: input.choice(
      COLORINGS,
      'auto',
      'Auto shows its vertex colours, or else a hue for each of several materials, or else its colour.',
      { label: 'Colouring', section: 'Surface' },
    ),
    ...SURFACE_INPUTS,
    ...sequenceInputs,
  },
  assets: (values, frame) => (values.path === '' ? [] : [requestFor(values, frame)]),
  mesh(values, assets, frame) {
    const { path, part, upAxis, unitScale } = values;
    if (path === '') throw new SpindriftError('The mesh has no file yet. Choose one as its Path.');
    const whole = assets.get(requestFor(values, frame)).mesh;
    const chosen = part === '' ? whole : partNamed(whole, part, path);
    return upAxis === 'y' && unitScale === 1 ? chosen : transformMesh(chosen, sceneFromFile(values));
  },
  surface: (values) => ({ ...surface(values), coloring: values.coloring }),
  marker: () => axisCross(0.25),
});
