import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

import { sampleMesh } from '../../engine/formats/testing/files.ts';
import { expect, ROOT, test } from '../headless/command.ts';
import { blender } from './outside.ts';

/** Gives the facts of the scene's meshes. glTF and FBX have Y up, and Blender has Z. */
const MEASURE = `
import bmesh
def measure(y_up):
    whole = bmesh.new()
    objects = [item for item in bpy.context.scene.objects if item.type == 'MESH']
    bpy.context.view_layer.update()
    for item in objects:
        copy = item.data.copy()
        copy.transform(item.matrix_world)
        whole.from_mesh(copy)
    points = [(x, z, -y) if y_up else (x, y, z) for x, y, z in (vertex.co for vertex in whole.verts)]
    return {
        'area': sum(face.calc_area() for face in whole.faces),
        'volume': whole.calc_volume(signed=True),
        'min': [min(axis) for axis in zip(*points)],
        'max': [max(axis) for axis in zip(*points)],
        'names': sorted(item.name for item in objects),
        'uvSets': len(objects[0].data.uv_layers),
        'colors': len(objects[0].data.color_attributes) > 0,
        'materials': len({slot.name.split('.')[0] for item in objects for slot in item.material_slots}),
    }
`;

const near = (values) => values.map((value) => expect.closeTo(value, 3));

test('Blender imports the meshes that we write', async ({ folder }) => {
  const { saveFile } = await import(pathToFileURL(join(ROOT, 'dist/index.js')).href);
  for (const extension of ['obj', 'ply', 'stl', 'glb'])
    await saveFile(join(folder.path, `a.${extension}`), sampleMesh());
  const found = blender(
    folder.path,
    `${MEASURE}
result = {}
for name, y_up in [('obj', True), ('ply', False), ('stl', False), ('glb', True)]:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    ops = bpy.ops
    {'obj': ops.wm.obj_import, 'ply': ops.import_mesh.ply, 'stl': ops.import_mesh.stl, 'glb': ops.import_scene.gltf}[name](filepath='./a.' + name)
    result[name] = measure(y_up)`,
  );
  const shape = {
    area: expect.closeTo(28, 3),
    volume: expect.closeTo(7, 3),
    min: near([-0.5, -1, -1.5]),
    max: near([3.5, 1, 1.5]),
  };
  const named = { ...shape, names: ['cube', 'tall böx'], colors: true, materials: 3 };
  expect(found).toMatchObject({
    obj: { ...named, uvSets: 1 },
    ply: { ...shape, colors: true, uvSets: 1 },
    stl: shape,
    glb: { ...named, uvSets: 2 },
  });
});

test('we read a nested scene as Blender exports it', ({ folder }) => {
  const wanted = blender(
    folder.path,
    `${MEASURE}
bpy.ops.mesh.primitive_cube_add(location=(1, 2, 3), rotation=(0.3, 0.7, 1.1))
parent = bpy.context.object
parent.scale = (2, 2, 2)
bpy.ops.mesh.primitive_cone_add(location=(0, 3, 1), rotation=(1, 0.2, 0.5))
child = bpy.context.object
child.scale = (1, 0.5, 2)
child.parent = parent
for item in (parent, child):
    item.data.materials.append(bpy.data.materials.new(item.name + 'Paint'))
    item.data.color_attributes.new('tint', 'BYTE_COLOR', 'CORNER')
bpy.ops.export_scene.fbx(filepath='./a.fbx')
bpy.ops.export_scene.gltf(filepath='./a.gltf', export_format='GLTF_SEPARATE')
bpy.ops.export_scene.gltf(filepath='./b.gltf', export_format='GLTF_EMBEDDED')
result = measure(True)`,
  );
  for (const file of ['a.fbx', 'a.gltf', 'b.gltf']) {
    const found = JSON.parse(folder.spindrift('info', file, '--json').stdout);
    const { area, min, max, metersPerUnit = 1 } = found;
    expect(area * metersPerUnit ** 2, file).toBeCloseTo(wanted.area, 2);
    expect([...min, ...max].map((value) => value * metersPerUnit)).toEqual(
      near([...wanted.min, ...wanted.max]),
    );
    expect(found.parts.map(({ name }) => name).sort()).toEqual(wanted.names);
    expect(found.materials.map(({ name }) => name).sort()).toEqual(['ConePaint', 'CubePaint']);
    expect(found).toMatchObject({ normals: true, colors: true, uvSets: 1 });
  }
});
