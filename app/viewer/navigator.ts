import { MathUtils, MOUSE, OrthographicCamera, PerspectiveCamera, Sphere, Vector3, type Box3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

import type { Transform } from '../../engine/geometry/transform.ts';
import { DEFAULT_FIELD_OF_VIEW, type CameraPose } from '../../engine/graph/document/look.ts';
import type { Lens } from '../../engine/scene/define.ts';
import { vectorOf } from './convert.ts';
import type { ViewCamera } from './picture/grid.ts';

/** For each view, the direction from the target to the camera. */
export const AXIS_VIEWS = {
  right: [1, 0, 0],
  left: [-1, 0, 0],
  top: [0, 1, 0],
  bottom: [0, -1, 0],
  front: [0, 0, 1],
  back: [0, 0, -1],
} as const;

export type AxisView = keyof typeof AXIS_VIEWS;

export const HOME_POSE: CameraPose = { position: [5.2, 3.6, 6.4], target: [0, 0.8, 0] };

/**
 * The camera, and the mouse's hold on it. The controls always move a perspective camera; the parallel one
 * follows it, and shows the same at the target's depth.
 */
export class Navigator {
  private readonly free = new PerspectiveCamera();
  private readonly parallel = new OrthographicCamera();
  /** Unlike the free camera, it can roll. */
  private readonly mounted = new PerspectiveCamera();
  private readonly controls: OrbitControls;
  private projection: 'perspective' | 'parallel' | 'parallel until turned' | 'mounted' = 'perspective';
  private isPlacing = false;

  constructor(
    element: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.controls = new OrbitControls(this.free, element);
    this.controls.mouseButtons.MIDDLE = MOUSE.PAN;
    this.controls.zoomToCursor = true;
    this.controls.zoomSpeed = 2;
    this.controls.rotateSpeed = 0.6;
    this.controls.minDistance = 1e-3;
    this.controls.maxDistance = 1e6;
    this.controls.addEventListener('change', () => {
      if (!this.isPlacing) this.moved();
    });
  }

  get camera(): ViewCamera {
    if (this.projection === 'mounted') return this.mounted;
    return this.projection === 'perspective' ? this.free : this.parallel;
  }

  get pose(): Required<CameraPose> {
    const { position, fov: fieldOfView } = this.free;
    const orthographic = this.camera === this.parallel;
    return {
      position: position.toArray(),
      target: this.controls.target.toArray(),
      fieldOfView,
      orthographic,
    };
  }

  /** The axis that the camera looks along, if any. */
  get axisView(): AxisView | undefined {
    const back = this.back;
    const views = Object.keys(AXIS_VIEWS) as AxisView[];
    return views.find((view) => back.dot(vectorOf(AXIS_VIEWS[view])) > 1 - 1e-8);
  }

  /** A ball around the target that covers the picture. */
  get focus(): Sphere {
    return new Sphere(this.controls.target.clone(), this.halfHeight * Math.hypot(1, this.free.aspect));
  }

  setAspect(aspect: number): void {
    this.free.aspect = aspect;
    this.project();
  }

  setPose({ position, target, fieldOfView = DEFAULT_FIELD_OF_VIEW, orthographic }: CameraPose): void {
    this.free.fov = fieldOfView;
    this.projection = orthographic ? 'parallel' : 'perspective';
    this.place(vectorOf(position), vectorOf(target));
    this.moved();
  }

  /** The view is parallel until it is turned off the axis. */
  viewAlong(view: AxisView): void {
    const { target } = this.controls;
    // A hair towards +Z settles which way is up when looking along Y.
    const back = vectorOf(AXIS_VIEWS[view]).add(
      new Vector3(0, 0, view === 'top' || view === 'bottom' ? 1e-6 : 0),
    );
    if (this.projection !== 'parallel') this.projection = 'parallel until turned';
    this.place(back.multiplyScalar(this.controls.getDistance()).add(target), target);
    this.moved();
  }

  /** Turns about the target by degrees, as dragging right and down would, and multiplies the distance. */
  orbit(right: number, down: number, distanceFactor = 1): void {
    const { target } = this.controls;
    const polar = this.controls.getPolarAngle() - MathUtils.degToRad(down);
    const offset = new Vector3().setFromSphericalCoords(
      this.controls.getDistance() * distanceFactor,
      MathUtils.clamp(polar, 1e-6, Math.PI - 1e-6),
      this.controls.getAzimuthalAngle() - MathUtils.degToRad(right),
    );
    this.place(offset.add(target), target);
    this.moved();
  }

  /** Keeps the direction, and comes as close as shows all of the box. */
  fit(box: Box3): void {
    const center = box.getCenter(new Vector3());
    const half = box.getSize(new Vector3()).multiplyScalar(0.5);
    const viewFromWorld = this.free.quaternion.clone().invert();
    const slope = Math.tan(MathUtils.degToRad(this.free.fov / 2)) * 0.85;
    let distance = half.length() > 0 ? 0 : 2;
    for (let corner = 0; corner < 8; corner++) {
      const signs = vectorOf([1, 2, 4].map((bit) => (corner & bit ? 1 : -1)));
      const { x, y, z } = signs.multiply(half).applyQuaternion(viewFromWorld);
      const nearer = this.camera === this.parallel ? 0 : z;
      distance = Math.max(distance, nearer + Math.max(Math.abs(x) / this.free.aspect, Math.abs(y)) / slope);
    }
    this.place(this.back.multiplyScalar(distance).add(center), center);
    this.moved();
  }

  /** Looks through a scene camera. Moving by hand then carries on from there, and leaves that camera be. */
  mount({ origin, y, z }: Transform, lens: Lens): void {
    const position = vectorOf(origin);
    const back = vectorOf(z).normalize();
    const target = position.clone().addScaledVector(back, -Math.max(1, position.dot(back)));
    this.mounted.position.copy(position);
    this.mounted.up.fromArray(y).normalize();
    this.mounted.lookAt(target);
    this.free.fov = lens.fieldOfView;
    this.projection = 'mounted';
    this.place(position, target);
    this.project();
  }

  dispose(): void {
    this.controls.dispose();
  }

  private get back(): Vector3 {
    return this.free.position.clone().sub(this.controls.target).normalize();
  }

  private get halfHeight(): number {
    return this.controls.getDistance() * Math.tan(MathUtils.degToRad(this.free.fov / 2));
  }

  private place(position: Vector3, target: Vector3): void {
    this.free.position.copy(position);
    this.controls.target.copy(target);
    if (position.equals(target)) this.free.position.z += 1;
    this.isPlacing = true;
    this.controls.update();
    this.isPlacing = false;
  }

  private moved(): void {
    const hasTurned = this.projection === 'parallel until turned' && !this.axisView;
    if (hasTurned || this.projection === 'mounted') this.projection = 'perspective';
    this.project();
    this.onChange();
  }

  private project(): void {
    const { free, parallel, mounted, halfHeight } = this;
    const { aspect, fov } = free;
    const distance = this.controls.getDistance();
    const depths = { near: distance / 200, far: Math.max(distance * 1000, 1000) };
    Object.assign(free, depths);
    Object.assign(mounted, depths, { aspect, fov });
    const halfWidth = halfHeight * aspect;
    const reach = Math.max(distance * 50, 100);
    Object.assign(parallel, { left: -halfWidth, right: halfWidth, bottom: -halfHeight, top: halfHeight });
    Object.assign(parallel, { near: -reach, far: reach });
    parallel.position.copy(free.position);
    parallel.quaternion.copy(free.quaternion);
    for (const camera of [free, parallel, mounted]) {
      camera.updateProjectionMatrix();
      camera.updateMatrixWorld();
    }
  }
}
