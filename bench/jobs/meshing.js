// Meshes a ball's level set, and may voxelise that mesh again. Arguments: its width in voxels, and `back`.
import { GraphBuilder, Simulation } from 'spindrift';

const [width, back] = [Number(process.argv[2]), process.argv[3]];
// As vdb_tool has it: the width counts the band on both sides.
const voxelSize = 2 / (width - 6);

const graph = new GraphBuilder();
const set = graph.set('main');
const { field } = set.add('FieldShape', { position: [0, 0, 0], voxelSize });
const { mesh } = set.add('FieldToMesh', { field, show: false });
if (back) set.add('FieldToMesh', { field: set.add('MeshToField', { mesh, voxelSize }).field, on: false });

const simulation = await Simulation.create(graph.build());
await simulation.seek(1);
const { rules } = simulation.displayFrame();
const [toMesh, toField] = ['FieldToMesh2', 'MeshToField3'].map(
  (id) => rules.find(({ node }) => node === id)?.milliseconds,
);
console.log('RESULT', JSON.stringify({ toMesh, toField }));
simulation.dispose();
