// A script that runs for each object, face, vertex or edge of its first input, or for points spread over them.
import { formatCount } from '../../../count.ts';
import { boundsOf } from '../../../geometry/measure.ts';
import type { Mesh } from '../../../geometry/mesh.ts';
import type { SurfacePlace } from '../../../geometry/surface.ts';
import { EDGE } from '../../../geometry/topology.ts';
import { combineHash, randomSource } from '../../../kernel/library/random.ts';
import { Vector } from '../../../kernel/library/vector.ts';
import type { Value } from '../../../kernel/value.ts';
import { LIMITS } from '../../../limits.ts';
import * as plain from '../../../math/random.ts';
import { SpindriftError } from '../../../problem.ts';
import type { Run } from '../host.ts';
import type { Session } from '../session.ts';
import { shareOfBounds, type Elements } from './elements.ts';
import type { Port } from './list.ts';
import { attribute, COUNTERS, ListedObject, placeAlong } from './object-list.ts';
import { pickBySize, placeIn } from './object-spread.ts';
import { readParallel, type Parallel } from './parallel.ts';

/** What an element is not has the number -1. */
export interface Component {
  object: Value;
  face: Value;
  vertex: Value;
  edge: Value;
  /** The weights of the face's three corners. */
  weights: Vector;
  /** How far along its edge it is. */
  along: Value;
}

const knownBounds = new WeakMap<Mesh, number[]>();

/** In the object's own space: the least corner, and then the greatest. */
export const BOUNDS = attribute('f32', 6, ({ mesh }) => {
  if (!knownBounds.has(mesh)) {
    const { min = [0, 0, 0], max = min } = boundsOf(mesh.positions) ?? {};
    knownBounds.set(mesh, [...min, ...max]);
  }
  return knownBounds.get(mesh)!;
});

/** For each object, how many elements it and those before it have. */
function runningCounts(run: Run, port: Port, { id, kind }: Parallel): number[] {
  let sum = 0;
  return run.objects(port.name).map(({ mesh }, index) => {
    const isChosen = id === -1 || id === index;
    return (sum += !isChosen ? 0 : kind === 'object' ? 1 : COUNTERS[kind](mesh));
  });
}

/** Rounding starts halfway, so that a total is the nearest whole number to the rate times the time. */
function pointsDue(run: Run, { countInput, rate }: Parallel): number {
  const amount = Math.max(0, run.number(countInput!));
  const { stepsDone, substeps, dt } = run;
  if (rate === 'once' || rate === 'subsample')
    return rate === 'once' && stepsDone > 0 ? 0 : Math.round(amount);
  const each = rate === 'frame' ? amount / substeps : amount * dt;
  return Math.round(each * (stepsDone + 1)) - Math.round(each * stepsDone);
}

/** The object that an element belongs to, and its index there. */
function locate({ kernel, host }: Session, port: Port, parallel: Parallel): { object: Value; item: Value } {
  const starts = host.table((run) =>
    run.arena.store(Int32Array.from([0, ...runningCounts(run, port, parallel)])),
  );
  const startOf = (object: Value): Value => kernel.gather('i32', starts.add(object.shiftLeft(2)));
  const [low, high] = [
    kernel.cell(kernel.int(0)),
    kernel.cell(host.int((run) => run.objects(port.name).length)),
  ];
  kernel.loop((exit) => {
    const middle = low.get().add(high.get()).shiftRight(1);
    kernel.when(middle.equal(low.get()), exit);
    const isAfter = startOf(middle).lessOrEqual(kernel.element);
    low.set(isAfter.select(middle, low.get()));
    high.set(isAfter.select(high.get(), middle));
  });
  return { object: low.get(), item: kernel.element.subtract(startOf(low.get())) };
}

function hasSurface(run: Run, port: Port, parallel: Parallel): boolean {
  return Boolean(runningCounts(run, port, parallel).at(-1));
}

export function overComponents(session: Session, port: Port): Elements {
  const { kernel, host } = session;
  const parallel = readParallel(session, port);
  const { kind, countInput, declaration } = parallel;
  const none = kernel.int(-1);
  const seed = countInput ? host.int((run) => plain.combineHash(run.seed, ~run.stepsDone)) : none;
  const random = randomSource(combineHash(seed, kernel.element));
  const picked =
    countInput &&
    kind !== 'object' &&
    kind !== 'vertex' &&
    pickBySize(session, port, kind, kernel.int(parallel.id), none, random());
  const { object: id, item } = picked || locate(session, port, parallel);
  const object = new ListedObject(session, port, id);

  // Until the script is sure to run, the object may have nothing to read.
  const isActive = picked ? picked.found : undefined;
  const along = kind !== 'edge' ? kernel.float(0) : picked ? random() : kernel.float(0.5);
  const inFace = picked
    ? placeIn(item, random(), random())
    : { triangle: item, u: kernel.float(1 / 3), v: kernel.float(1 / 3) };
  const corner = (): Value =>
    (kind === 'vertex' ? object.lookUp('pointCorners', item) : object.lookUp('edges', item, EDGE.words))[0];
  const placeOf = (): SurfacePlace => (kind === 'face' ? inFace : placeAlong(corner(), along));
  const local = (): Vector => {
    if (kind === 'object') return Vector.of(kernel, 0, 0, 0);
    return kind === 'vertex' ? object.localVertex(item) : object.at(placeOf()).local;
  };
  let counted = 0;
  return {
    declaration,
    countInput,
    isActive,
    identity: kernel.element,
    component: {
      object: id,
      vertex: kind === 'vertex' ? item : none,
      edge: kind === 'edge' ? item : none,
      along,
      get face() {
        if (kind === 'object' || kind === 'face') return kind === 'face' ? item : none;
        return corner().less(0).select(none, placeOf().triangle);
      },
      get weights() {
        const { u, v } = kind === 'object' ? inFace : placeOf();
        return new Vector(u.like(1).subtract(u).subtract(v), u, v);
      },
    },
    places: {
      world: () => object.placement.point(local()),
      object: local,
      inBounds() {
        const bounds = object.read(BOUNDS);
        return shareOfBounds(local(), Vector.from(bounds), Vector.from(bounds.slice(3)));
      },
    },
    count(run) {
      const { length } = run.objects(port.name);
      if (parallel.id >= length)
        throw new SpindriftError(
          `The script asks for object ${parallel.id}, but "${port.name}" lists ${length}, counted from 0.`,
        );
      if (!countInput) return (counted = runningCounts(run, port, parallel).at(-1) ?? 0);
      counted = hasSurface(run, port, parallel) ? pointsDue(run, parallel) : 0;
      if (counted <= LIMITS.particles) return counted;
      throw new SpindriftError(
        `"${countInput}" asks for more than ${formatCount(LIMITS.particles)} points in one step.`,
      );
    },
    capacity: () => counted,
  };
}
