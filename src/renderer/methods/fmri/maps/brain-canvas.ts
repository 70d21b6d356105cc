/** All use of niivue. It is given images as bytes, so it never asks for a file. */
import { DRAG_MODE, Niivue, type NiiVueLocation, NVImage, SLICE_TYPE } from '@niivue/niivue';
import type { Backdrop } from '../../../../core/fmri/prepare/backdrop.ts';
import { point, type Point } from '../../../../core/space/affine.ts';
import { type Image, stridesOf } from '../../../../core/space/grid.ts';
import { encodeNifti } from '../../../../core/formats/nifti/write.ts';
import { MRI_COLOURS, type Overlay } from '../../../../shared/fmri/figures/layers.ts';
import type { Layout } from '../../../../shared/fmri/figures/tiles.ts';
import { colourAt } from '../../../../shared/figures/palette.ts';

export interface BrainLayers {
  backdrop: Backdrop;
  zone: Image<Uint8Array> | null;
  overlay: Overlay;
}

const COLOUR_STOPS = [0, 1, 64, 128, 192, 255];

const SLICE_TYPES = [SLICE_TYPE.SAGITTAL, SLICE_TYPE.CORONAL, SLICE_TYPE.AXIAL];
/** niivue refuses tiles that touch after rounding. */
const TILE_GAP = 1e-4;

export class BrainCanvas {
  private readonly niivue = new Niivue({
    logLevel: 'error',
    loadingText: '',
    dragAndDropEnabled: false,
    dragMode: DRAG_MODE.pan,
    viewModeHotKey: '',
    isNearestInterpolation: true,
    isRadiologicalConvention: false,
    // Its letters would fall on the bright scalp, so the page labels the sides under each slice.
    isOrientationTextVisible: false,
    crosshairColor: [1, 1, 1, 0.6],
    crosshairWidth: 0.5,
    crosshairGap: 10,
  });
  private latestLayers?: BrainLayers;
  private atMm?: Point;

  /** Rejects where there is no WebGL 2. */
  async attach(canvas: HTMLCanvasElement, onMove: (mm: Point) => void): Promise<void> {
    await this.niivue.attachToCanvas(canvas, false);
    this.niivue.onLocationChange = (location) =>
      onMove(point((axis) => (location as NiiVueLocation).mm[axis]));
  }

  async show(layers: BrainLayers): Promise<void> {
    this.latestLayers = layers;
    const { backdrop, zone, overlay } = layers;
    const volumes = await Promise.all([
      volumeOf(backdrop, 'gray', 0, 255),

      // The first hundredth of niivue's scale is clear, so the scale starts just below the threshold.
      volumeOf(
        overlay,
        this.colourMap(overlay.scale),
        overlay.low - (overlay.high - overlay.low) / 100,
        overlay.high,
      ),
      ...(zone
        ? [volumeOf(shellOf(zone), this.colourMap([MRI_COLOURS.outline, MRI_COLOURS.outline]), 0.5, 1)]
        : []),
    ]);
    if (layers !== this.latestLayers) return;
    // Set together: adding them one by one would redraw every texture each time.
    this.niivue.volumes = volumes;
    this.niivue.setVolume(volumes[0], 0);
    if (this.atMm) this.moveTo(this.atMm);
  }

  moveTo(mm: Point): void {
    this.atMm = mm;
    if (this.niivue.volumes.length === 0) return;
    this.niivue.scene.crosshairPos = this.niivue.mm2frac(mm);
    this.niivue.drawScene();
  }

  /** Tiles follow the crosshair, unless they are fixed at their own positions. */
  layOut({ tiles, width, height }: Layout, areFixed: boolean): void {
    this.niivue.setCustomLayout(
      tiles.map((tile) => ({
        sliceType: SLICE_TYPES[tile.axis],
        position: [tile.left / width, tile.top / height, tile.width / width - TILE_GAP, tile.height / height],
        sliceMM: areFixed ? tile.mm : undefined,
      })),
    );
  }

  /** A page may hold only a few WebGL contexts, so this one is given up at once. */
  dispose(): void {
    this.latestLayers = undefined;
    this.niivue.cleanup();
    this.niivue.canvas?.getContext('webgl2')?.getExtension('WEBGL_lose_context')?.loseContext();
  }

  private colourMap(scale: readonly string[]): string {
    const name = scale.join('');
    const [R, G, B] = [0, 1, 2].map((channel) =>
      COLOUR_STOPS.map((stop) => colourAt(scale, stop / 255)[channel]),
    );
    this.niivue.addColormap(name, {
      R,
      G,
      B,
      A: COLOUR_STOPS.map((stop) => (stop === 0 ? 0 : 255)),
      I: COLOUR_STOPS,
    });
    return name;
  }
}

/** The outermost voxels, which every slice shows as a line that hides little of the map under it. */
function shellOf({ grid, values }: Image<Uint8Array>): Image<Uint8Array> {
  const steps = stridesOf(grid).flatMap((stride) => [-stride, stride]);
  return {
    grid,
    values: values.map((inside, voxel) => inside && Number(steps.some((step) => !values[voxel + step]))),
  };
}

async function volumeOf(
  { grid, values }: Image<Float32Array | Uint8Array>,
  colormap: string,
  low: number,
  high: number,
): Promise<NVImage> {
  const volume = await NVImage.loadFromUrl({
    url: encodeNifti(grid, values).buffer,
    name: 'layer.nii',
    colormap,
  });
  return Object.assign(volume, { cal_min: low, cal_max: high });
}
