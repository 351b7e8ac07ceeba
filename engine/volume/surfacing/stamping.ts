// The kernels that stamp points on one leaf. Their four lanes are voxels in a row along Z, and all is in voxels.
import type { KernelBuilder } from '../../kernel/builder.ts';
import { gatherVectorAlike } from '../../kernel/library/triples.ts';
import { Vector } from '../../kernel/library/vector.ts';
import { Routine, routines } from '../../kernel/routine.ts';
import type { Value } from '../../kernel/value.ts';
import { STAMP } from '../transfer/stamps.ts';
import { LEAF, NODE } from '../tree/layout.ts';

export const SURFACE_METHODS = ['spheres', 'smooth', 'ellipsoids'] as const;
export type SurfaceMethod = (typeof SURFACE_METHODS)[number];

/** A ball's payload is its radius. An ellipsoid's is its three axes, each over the square of its length. */
export const PAYLOAD_WORDS: Record<SurfaceMethod, number> = { spheres: 1, smooth: 1, ellipsoids: 9 };

/** Words of what one call is to do. All but the first three are floats, and the box is counted from the origin. */
export const CALL = { list: 0, count: 1, leaf: 2, margin: 3, origin: 4, box: 7, words: 13 };

/** The planes of a leaf's working memory, of a word for each voxel. Only smooth spheres use the last five. */
export const PLANE = { distance: 0, closest: 1, weight: 2, radius: 3, offset: 4, count: 7 };

const bytesTo = (plane: number): number => 4 * LEAF.entries * plane;

/** Gets a row's offset along X and Z from the stamp's centre, and gives what does the four voxels at an offset along Y. */
type Brush = (x: Value, z: Value) => (y: Value, voxels: Value) => void;

interface Canvas {
  kernel: KernelBuilder;
  stamp: Value;
  /** How far the stamp reaches along each axis. */
  reach: Vector;
  /** Keeps a distance where it is the least so far. */
  offer(voxels: Value, distance: Value): void;
}

function sphere({ kernel, stamp, offer }: Canvas): Brush {
  const radius = kernel.gatherAlike('f32', stamp, 4 * STAMP.payload);
  return (x, z) => {
    const rest = x.square().add(z.square());
    return (y, voxels) => offer(voxels, rest.add(y.square()).sqrt().subtract(radius));
  };
}

/** Sums what gives the weighted mean of the centres and the radii around each voxel (Zhu and Bridson, 2005). */
function smoothSphere({ kernel, stamp, reach, offer }: Canvas): Brush {
  const radius = kernel.gatherAlike('f32', stamp, 4 * STAMP.payload);
  const inverse = kernel.float(1).divide(reach.x.square());
  return (x, z) => {
    const rest = x.square().add(z.square());
    return (y, voxels) => {
      const squared = rest.add(y.square());
      const left = kernel.float(1).subtract(squared.multiply(inverse)).max(0);
      const weight = left.square().multiply(left);
      [weight, ...[radius, x, y, z].map((part) => part.multiply(weight))].forEach((amount, index) => {
        const plane = bytesTo(PLANE.weight + index);
        kernel.storeRun(voxels, kernel.loadRun('f32', voxels, plane).add(amount), plane);
      });
      offer(voxels, left.greater(0).select(squared.sqrt().subtract(radius), Infinity));
    };
  };
}

/** Stands in for the squared offset of a voxel that is right at the centre, which then gets the shortest radius. */
const NEXT_TO_CENTRE = 1e-12;

/**
 * The distance to the plane that touches the ellipsoid where a line from its centre to the voxel leaves it. That
 * is exact on the surface and for a ball, and too short elsewhere: see `shortfallOf`.
 */
function ellipsoid({ stamp, reach, offer }: Canvas): Brush {
  const axes = [0, 1, 2].map((axis) => gatherVectorAlike(stamp, 4 * (STAMP.payload + 3 * axis)));
  const [alongX, alongY, alongZ] = [0, 1, 2].map((part) => Vector.from(axes.map(({ parts }) => parts[part])));
  const curvatures = Vector.from(axes.map((axis) => axis.lengthSquared()));
  const leastSlope = curvatures.x.max(curvatures.y).max(curvatures.z).multiply(NEXT_TO_CENTRE);
  return (x, z) => {
    const rest = alongX.scale(x).add(alongZ.scale(z));
    // Without this, how far a stamp shows would depend on where the rows of four begin.
    const start = z.abs().lessOrEqual(reach.z).select(NEXT_TO_CENTRE, NaN);
    return (y, voxels) => {
      const onBall = rest.add(alongY.scale(y));
      const squares = onBall.multiply(onBall);
      const squared = squares.x.add(squares.y).add(squares.z.add(start));
      const slope = squares.dot(curvatures).add(leastSlope).sqrt();
      offer(voxels, squared.subtract(squared.sqrt()).divide(slope));
    };
  };
}

/** How many times farther a point may be from an ellipsoid than its stamp says, given its shortest radius over its longest. */
export function shortfallOf(ratio: number): number {
  return (ratio + 1 / ratio) / 2;
}

const BRUSHES = { spheres: sphere, smooth: smoothSphere, ellipsoids: ellipsoid };

export interface StampingVariant {
  method: SurfaceMethod;
  findsClosest: boolean;
  /** For balls of one radius, it keeps the least square of the distance to a centre: see `takeRoots`. */
  keepsSquares: boolean;
}

export const stamping = routines<StampingVariant, 'call' | 'planes'>(
  ({ method, findsClosest, keepsSquares }, { kernel, int }) => {
    const call = int('call');
    const [origin, boxMin, boxMax] = [CALL.origin, CALL.box, CALL.box + 3].map((word) =>
      gatherVectorAlike(call, 4 * word),
    );
    const margin = Vector.splat(kernel.gatherAlike('f32', call, 4 * CALL.margin));
    const list = kernel.gatherAlike('i32', call, 4 * CALL.list);
    const lane = kernel.element.to('f32');

    /** Steps an offset from the centre and the address of the voxels together. */
    const along = (
      count: Value,
      offset: Value,
      voxels: Value,
      [step, bytes]: number[],
      visit: (offset: Value, voxels: Value) => void,
    ): void => {
      const cells = [kernel.cell(offset), kernel.cell(voxels)];
      kernel.repeatAlike(count, () => {
        const [at, address] = cells.map((cell) => cell.get());
        visit(at, address);
        cells[0].set(at.add(step));
        cells[1].set(address.add(bytes));
      });
    };

    kernel.repeatAlike(kernel.gatherAlike('i32', call, 4 * CALL.count), (entry) => {
      const stamp = kernel.gatherAlike('i32', list.add(entry.shiftLeft(2)));
      const centre = gatherVectorAlike(stamp, 4 * STAMP.centre).subtract(origin);
      const reach = gatherVectorAlike(stamp, 4 * STAMP.extent).add(margin);
      const [low, high] = [
        centre.subtract(reach).map((part, axis) => part.ceil().max(boxMin.parts[axis])),
        centre.add(reach).map((part, axis) => part.floor().min(boxMax.parts[axis])),
      ];
      const first = new Vector(low.x, keepsSquares ? low.y.like(0) : low.y, low.z.less(4).select(0, 4));
      const counts = high.subtract(first).map((part) => part.to('i32'));
      const corner = first
        .dot(Vector.of(kernel, 256, 32, 4))
        .to('i32')
        .add(int('planes'));
      const offset = first.subtract(centre);

      const offer = (voxels: Value, distance: Value): void => {
        if (method === 'smooth' && !findsClosest) return;
        const least = kernel.loadRun('f32', voxels);
        kernel.storeRun(voxels, least.min(distance));
        if (!findsClosest) return;
        const closest = kernel.loadRun('i32', voxels, bytesTo(PLANE.closest));
        kernel.storeRun(voxels, distance.less(least).select(stamp, closest), bytesTo(PLANE.closest));
      };
      const brush = BRUSHES[method]({ kernel, stamp, reach, offer });
      const squaresOfY = Array.from({ length: LEAF.span }, (_, y) => offset.y.add(y).square());
      // With so little to do for each, all eight rows cost less than a loop whose end cannot be foreseen.
      const drawSquares = (x: Value, z: Value, row: Value): void => {
        const rest = x.square().add(z.square());
        squaresOfY.forEach((square, y) =>
          kernel.storeRun(row, kernel.loadRun('f32', row, 32 * y).min(rest.add(square)), 32 * y),
        );
      };
      along(counts.z.shiftRight(2).add(1), offset.z.add(lane), corner, [4, 16], (z, slab) =>
        along(counts.x.add(1), offset.x, slab, [1, 256], (x, row) =>
          keepsSquares ? drawSquares(x, z, row) : along(counts.y.add(1), offset.y, row, [1, 32], brush(x, z)),
        ),
      );
    });
  },
);

/** From the squares at one address to distances at another. */
export const takeRoots = new Routine<'squares' | 'planes' | 'radius'>(({ float, load, store }) =>
  store('planes', load('squares').sqrt().subtract(float('radius'))),
);

/** Turns the sums of smooth spheres into distances. Its elements are the leaf's voxels, as those of the next are. */
export const blendSmooth = new Routine<'planes'>(({ kernel, int, store }) => {
  const voxels = int('planes').add(kernel.element.shiftLeft(2));
  const [weight, radius, ...offset] = [0, 1, 2, 3, 4].map((index) =>
    kernel.loadRun('f32', voxels, bytesTo(PLANE.weight + index)),
  );
  const distance = Vector.from(offset.map((part) => part.divide(weight)))
    .length()
    .subtract(radius.divide(weight));
  store('planes', weight.greater(0).select(distance, Infinity));
});

/** Writes the distances to the call's leaf, in the world and cut off at the band. */
export const writeBand = new Routine<'call' | 'planes' | 'halfWidth' | 'voxelSize' | 'background'>(
  ({ kernel, int, float, load }) => {
    const leaf = kernel.gatherAlike('i32', int('call'), 4 * CALL.leaf);
    const distance = load('planes');
    const isActive = distance.abs().less(float('halfWidth'));
    const beyond = distance.less(0).select(float('background').negate(), float('background'));
    kernel.storeRun(
      leaf.add(kernel.element.shiftLeft(2)),
      isActive.select(distance.multiply(float('voxelSize')), beyond),
      LEAF.values,
    );
    kernel.storeBit(leaf.add(kernel.element.shiftRight(3)).add(NODE.mask), isActive);
  },
);
