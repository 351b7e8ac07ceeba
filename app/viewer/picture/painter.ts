import {
  DepthTexture,
  HalfFloatType,
  UnsignedByteType,
  WebGLRenderer,
  WebGLRenderTarget,
  type Material,
  type Mesh,
  type Sphere,
  type Texture,
  type TextureDataType,
} from 'three';

import type { FullView } from '../../../engine/graph/document/look.ts';
import { colorFromHex, LUMINANCE } from '../../../engine/math/color.ts';
import { dot } from '../../../engine/math/vector.ts';
import { SpindriftError } from '../../../engine/problem.ts';
import type { Stage } from '../stage.ts';
import { FogMesh, withHidden } from '../volumes/fog-mesh.ts';
import type { Work } from '../volumes/work.ts';
import { AirPass, isClear } from './air-pass.ts';
import { Bloom } from './bloom.ts';
import { compositePass, copyPass, overlayPass, TONE_MAPPERS } from './composite.ts';
import { FogPass } from './fog-pass.ts';
import { AXIS_COLORS, gridAxes, gridPlacement, type ViewCamera } from './grid.ts';
import { backplateScale, type BackplateFit } from './images.ts';
import { Lines } from './lines.ts';
import type { Pacer } from './quality.ts';
import { WaterPass } from './water-pass.ts';

export interface Shot {
  camera: ViewCamera;
  /** What is being looked at. */
  focus: Sphere;
  width: number;
  height: number;
  pixelRatio: number;
  /** The scene's resolution, over the canvas's. The grid, lines and images are always at the canvas's own. */
  scale: number;
  /** The same for fog. */
  fog: number;
}

function createRenderer(): WebGLRenderer {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('webgl2', { alpha: false, antialias: false, depth: false });
  if (!context) {
    throw new SpindriftError(
      'This browser gives no WebGL 2. Turn on its graphics acceleration, or try another.',
    );
  }
  return new WebGLRenderer({ canvas, context, depth: false });
}

/** Draws a stage into a buffer of linear light, and from there into a picture, which `show` puts on the canvas. */
export class Painter {
  readonly renderer = createRenderer();
  /** Whether WebGL runs on the processor, where every pixel and triangle costs a hundred times as much. */
  readonly isSoftware: boolean;
  overlay?: Texture;
  backplate?: { texture: Texture<{ width: number; height: number }>; fit: BackplateFit };
  private readonly type: TextureDataType;
  /** One for supersampling and one for all else, so that starting and stopping allocates nothing. */
  private readonly targets: WebGLRenderTarget[];
  private readonly picture = new WebGLRenderTarget(1, 1, { depthBuffer: false });
  private isShown = true;
  private readonly copying = copyPass();
  private readonly composite = compositePass();
  private readonly overlaying = overlayPass();
  private readonly lines = new Lines();
  private readonly water: WaterPass;
  private bloom?: Bloom;
  private fog?: FogPass;
  private air?: AirPass;

  constructor() {
    const { renderer } = this;
    renderer.autoClear = false;
    renderer.shadowMap.enabled = true;
    const gl = renderer.getContext();
    const names = gl.getExtension('WEBGL_debug_renderer_info');
    const device = String(gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
    this.isSoftware = /swiftshader|llvmpipe|software|basic render/i.test(device);
    const holdsFloats = ['float', 'half_float'].some((kind) =>
      renderer.extensions.has(`EXT_color_buffer_${kind}`),
    );
    this.type = holdsFloats ? HalfFloatType : UnsignedByteType;
    this.water = new WaterPass(this.type);
    this.targets = [0, 1].map(
      () => new WebGLRenderTarget(1, 1, { type: this.type, depthTexture: new DepthTexture(1, 1) }),
    );
  }

  /** The picture changes only in the last step. */
  *draw(stage: Stage, shot: Shot, pacer?: Pacer): Work {
    const { renderer } = this;
    const { width, height } = shot;
    const scale = Math.min(shot.scale, renderer.capabilities.maxTextureSize / Math.max(width, height));
    let target = this.targets[scale > 1 ? 1 : 0];
    target.setSize(Math.ceil(width * scale), Math.ceil(height * scale));
    stage.lighting.focus(shot.focus);
    this.water.prepare(renderer, stage.root, shot, target);
    renderer.setRenderTarget(target);
    renderer.setClearColor(0, 0);
    renderer.clear();
    target = yield* this.drawScene(stage, shot, target, pacer);

    this.picture.setSize(width, height);
    this.finish(stage, shot, target);
    this.lines.draw(renderer, shot.camera, stage.outlines, target.depthTexture!, shot.pixelRatio);
    if (this.overlay) this.overlaying.draw(renderer, this.picture, { overlay: this.overlay, rows: height });
    this.isShown = false;
  }

  /** Says whether there was a new picture. */
  show(): boolean {
    if (this.isShown) return false;
    const { renderer } = this;
    const { width, height, texture } = this.picture;
    // Resizing clears the canvas, so it waits until there is a picture to put there.
    if (renderer.domElement.width !== width || renderer.domElement.height !== height)
      renderer.setSize(width, height, false);
    this.copying.draw(renderer, null, { picture: texture });
    this.isShown = true;
    return true;
  }

  /** What `show` has just put on the canvas. It must be read before the browser takes it. */
  read(): ImageData {
    const gl = this.renderer.getContext();
    const { width, height } = this.renderer.domElement;
    const upwards = new Uint8Array(width * height * 4);
    gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, upwards);
    const image = new ImageData(width, height);
    for (let row = 0; row < height; row++) {
      image.data.set(
        upwards.subarray(row * width * 4, (row + 1) * width * 4),
        (height - 1 - row) * width * 4,
      );
    }
    return image;
  }

  /** Frees all that is on the GPU. The next `draw` makes it again. */
  release(): void {
    const images = [this.overlay, this.backplate?.texture];
    const passes = [
      this.composite,
      this.overlaying,
      this.lines,
      this.copying,
      this.bloom,
      this.fog,
      this.air,
      this.water,
    ];
    for (const part of [...images, ...passes, ...this.targets, this.picture]) part?.dispose();
    this.isShown = true;
  }

  dispose(): void {
    this.release();
    this.renderer.dispose();
    // A page may hold only a few contexts, and the browser is slow to collect one.
    if (!this.renderer.getContext().isContextLost()) this.renderer.forceContextLoss();
  }

  /** The air's work goes on the solids, fog over that, and sprites over all. Gives the buffer that has the result. */
  private *drawScene(
    stage: Stage,
    shot: Shot,
    first: WebGLRenderTarget,
    pacer?: Pacer,
  ): Work<WebGLRenderTarget> {
    const { renderer } = this;
    const {
      root,
      view,
      exhibits: { fogs },
      lighting: { sun },
    } = stage;
    const drawn: Mesh[] = [];
    root.traverseVisible((object) => {
      if ('material' in object && !(object instanceof FogMesh)) drawn.push(object as Mesh);
    });
    const solids = drawn.filter(({ material }) => (material as Material).depthWrite);
    const films = drawn.filter((mesh) => !solids.includes(mesh));
    const air = { view, sun, hasSky: this.hasSky(view), fogs: sun && solids.length > 0 ? fogs : [] };
    const isPlain = isClear(air) && fogs.length === 0;
    withHidden(isPlain ? [] : [...films, ...fogs], () => renderer.render(root, shot.camera));
    if (isPlain) return first;

    let target = first;
    if (!isClear(air)) target = (this.air ??= new AirPass(this.type)).draw(renderer, air, shot, target);
    if (fogs.length > 0) {
      this.fog ??= new FogPass(this.type);
      target = yield* this.fog.draw(
        renderer,
        { solids, fogs, target, shadow: sun?.lamp.shadow },
        shot,
        pacer,
      );
    }
    if (films.length > 0) {
      renderer.shadowMap.autoUpdate = false;
      withHidden([...solids, ...fogs], () => renderer.render(root, shot.camera));
      renderer.shadowMap.autoUpdate = true;
    }
    return target;
  }

  private hasSky({ horizon, haze }: FullView): boolean {
    return !this.backplate && (horizon !== undefined || haze > 0);
  }

  private finish(
    { view, isEmpty }: Stage,
    { camera, focus, pixelRatio }: Shot,
    target: WebGLRenderTarget,
  ): void {
    const { renderer, backplate } = this;
    renderer.toneMappingExposure = 2 ** view.exposure;
    if (view.bloom > 0) this.bloom ??= new Bloom(this.type);
    const background = colorFromHex(view.background)!;
    const lineInk = dot(background, LUMINANCE) > 0.5 ? '#000000' : '#c4d0e6';
    const inks = [
      ...gridAxes(camera)
        .slice(0, 2)
        .map((axis) => AXIS_COLORS[axis]),
      lineInk,
    ];
    this.composite.define({
      TONE_MAPPER: TONE_MAPPERS[view.toneMapping],
      SCENE: !isEmpty || this.hasSky(view),
      GRID: view.grid,
      GLOW: view.bloom > 0,
      BACKPLATE: Boolean(backplate),
    });
    this.composite.draw(renderer, this.picture, {
      ...gridPlacement(camera, focus),
      gridInks: inks.flatMap((ink) => colorFromHex(ink)!),
      pixelRatio,
      viewFromClip: camera.projectionMatrixInverse,
      scene: target.texture,
      sceneDepth: target.depthTexture,
      glow: view.bloom > 0 ? this.bloom!.draw(renderer, target, 2 ** -view.exposure) : null,
      glowStrength: view.bloom * 0.3,
      background,
      backplate: backplate?.texture ?? null,
      backplateScale: backplate
        ? backplateScale(backplate.texture.image, this.picture, backplate.fit)
        : [1, 1],
    });
  }
}
