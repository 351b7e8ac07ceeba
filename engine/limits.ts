/** Every limit on what a graph may ask for. `docs/graph-file.md` lists them for users. */
export const LIMITS = {
  /** Bytes in a graph file. */
  graphBytes: 64 * 2 ** 20,
  /** Bytes and files in a zip that the editor reads or writes, once it is unpacked. */
  zipBytes: 2 ** 31,
  zipFiles: 65_535,
  /** Bytes in a mesh or particle file, once it is unpacked. */
  fileBytes: 2 ** 31 - 1,
  /** Triangles in a mesh that is read or written, and corners in one of its polygons. */
  triangles: 50_000_000,
  polygonCorners: 20_000,
  /** Numbers for each particle in a file. */
  columns: 8192,
  /** Characters of a graph in a link. */
  linkLength: 500_000,
  /** Nodes in a graph, once its black boxes are opened out. */
  nodes: 20_000,
  /** Depth of nested sets, groups, objects, black boxes and rules. */
  nesting: 32,
  groups: 1024,
  /** Distance of the first and the last frame from frame 0. */
  frame: 1_000_000,
  /** Pieces around or along a primitive or a spline. */
  segments: 512,
  /** Pieces of a ribbon along one particle's path, and cells across or down a sprite sheet. */
  ribbonSegments: 128,
  sheetCells: 64,
  substeps: 1000,
  fps: 10_000,
  /** Living particles, in all groups together. */
  particles: 50_000_000,
  /** Births in a whole run: ids are 32-bit and never reused. */
  births: 2 ** 31 - 1,
  /** Births of one FlowEmitter in one frame. A slip in the raster size is refused here, not billions later. */
  flowPerFrame: 5_000_000,
  /** Pairs of particles that one node may have to look at in one step. */
  pairs: 2_000_000_000,
  /** From one object or shape. */
  chunks: 20_000,
  chunksAStep: 200_000,
  /** In one ShapeCollision. */
  bodies: 100_000,
  /** In an animated GLB: one for each shape on each frame. */
  poses: 10_000_000,
  /** In pixels. */
  pictureSide: 4096,
  sheetSide: 16_384,
  wedges: 1000,
  imagePixels: 2 ** 26,
  /** Each is a pass over the picture. Encoders write about ten. */
  jpegScans: 100,
  /** Cameras that are rendered or fused together, and the pixels in all their pictures. */
  views: 4096,
  viewPixels: 2 ** 27,
  /** In the leaves of one grid. */
  voxels: 2 ** 29,
  pagedVoxels: 2 ** 34,
  /** The coarsest level of detail. */
  levels: 16,
  /** That one smoke solver works on, at about 120 bytes each. */
  smokeVoxels: 25_000_000,
  /** Voxels that air crosses in a substep. Far less can be followed, and this keeps a runaway finite. */
  smokeSpeed: 100,
  /** Characters in a script, and the depth of its brackets, blocks and operators. */
  scriptLength: 200_000,
  scriptNesting: 200,
  /** In ME-L: inputs or outputs of a node, entries in all of a script's vectors, and in one that is used whole. */
  scriptPorts: 64,
  scriptEntries: 65_536,
  scriptVector: 1024,
  /** Of a script in a graph, which show as warnings. */
  printedLines: 20,
  /** Places in an ME-L script that keep or work out a string while it runs. */
  scriptStrings: 512,
  /** What an ME-L script's loops may hand to plain code for one element, in steps of a search. A write is four. */
  scriptEffort: 2 ** 22,
  /** Voxels in the boxes of all that one field output rasters in one step. */
  rasterVoxels: 2 ** 31,
  /** Visits of a particle to a leaf, when particles become a grid. */
  leafVisits: 2 ** 27,
  /** The mean count of neighbours of a liquid's particles. At rest it is about 30. */
  liquidNeighbors: 400,
  /** Loop iterations for one element of one rule. */
  loopSteps: 2 ** 24,
  /** What a script's loops may do for one element, in about the time of an addition each: under a second. */
  scriptWork: 2 ** 29,
  /** Bytes that AX's `hash`, `atoi` and `atof` may read for one element. */
  scriptReading: 2 ** 24,
  /** Operations that a script compiles to, and bytes in one of its strings. */
  scriptOperations: 100_000,
  stringBytes: 4096,
  /** Of all the different texts that particles and voxels have held, at 40 bytes more than its length for each. */
  textBytes: 2 ** 28,
  /** The shared heap: all that WebAssembly can address. */
  heapBytes: 2 ** 32,
  threads: 64,
} as const;
