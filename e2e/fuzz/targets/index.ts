// A target is `{ samples, run }`. `run` takes a file's bytes as far as a user's first look at it would, and throws
// if the result is not sound. Each is loaded only when it is wanted.
const from = (module, ...names) =>
  names.map((name) => [name, async () => (await import(`./${module}.ts`))[name]()]);

export const TARGETS = Object.fromEntries([
  ...from('volumes', 'vdb', 'points', 'nvdb', 'f3d'),
  ...from('meshes', 'obj', 'stl', 'ply', 'fbx', 'gltf'),
  ...from('particles', 'prt', 'geo', 'csv', 'splats'),
  ...from('pictures', 'views', 'images'),
  ...from('documents', 'graph', 'box', 'pack'),
  ...from('states', 'recording', 'checkpoint'),
  ...from('scripts', 'mel', 'ax'),
]);
