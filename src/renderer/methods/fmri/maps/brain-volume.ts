/**
 * All use of niivue, which draws the 3D view. It compiles dozens of shaders on the window's own thread, for
 * seconds on a busy computer without a graphics card, so it starts only when that view is asked for.
 */
import { Niivue, NVImage, SLICE_TYPE } from '@niivue/niivue';
import { encodeNifti } from '../../../../core/formats/nifti/write.ts';
import { type Image, interpolate } from '../../../../core/space/grid.ts';
import { nearest, resample, uprightGrid } from '../../../../core/space/resample.ts';
import { colourAt } from '../../../../shared/figures/palette.ts';
import { brainBox, type ClusterOverlay, MRI_COLOURS } from '../../../../shared/fmri/figures/layers.ts';
import type { MapView } from '../../../../shared/fmri/figures/map-figures.ts';

const COLOUR_STOPS = [0, 1, 64, 128, 192, 255];
const VOXEL_MM = 2;
/** Greys below the first are clear, which opens the sulci. */
const GREY_RANGE = [60, 255];

export class BrainVolume {
  private readonly niivue = new Niivue({
    logLevel: 'error',
    loadingText: '',
    dragAndDropEnabled: false,
    viewModeHotKey: '',
    sliceType: SLICE_TYPE.RENDER,
    isOrientCube: true,
    show3Dcrosshair: false,
  });
  private latest?: ClusterOverlay;

  /** Rejects where there is no WebGL 2. */
  async attach(canvas: HTMLCanvasElement): Promise<void> {
    await this.niivue.attachToCanvas(canvas, false);
  }

  /** The brain without the scalp, turned so that the side of the global maximum faces the reader. */
  async show(
    { backdrop, brain }: MapView['model'],
    overlay: ClusterOverlay,
    isFromRight: boolean,
  ): Promise<void> {
    this.latest = overlay;
    const grid = uprightGrid(brainBox(brain), VOXEL_MM, VOXEL_MM);
    const inside = resample(brain.mask, grid, interpolate);
    const greys = resample(backdrop, grid, interpolate).map((grey, voxel) => grey * inside[voxel]);
    const signed = resample(overlay, grid, nearest);
    // The first hundredth of niivue's scale is clear, so the scale starts just below the threshold.
    const range = [overlay.low - (overlay.high - overlay.low) / 100, overlay.high];
    const volumes = await Promise.all([
      volumeOf({ grid, values: greys }, 'gray', GREY_RANGE),
      ...overlay.changes.map((change) => {
        const values = signed.map((value) => Math.max(0, change === 'increase' ? value : -value));
        return volumeOf({ grid, values }, this.colourMap(MRI_COLOURS[change]), range);
      }),
    ]);
    if (overlay !== this.latest) return;
    // Set together: adding them one by one would redraw every texture each time.
    this.niivue.volumes = volumes;
    this.niivue.scene.renderAzimuth = isFromRight ? 250 : 110;
    this.niivue.scene.volScaleMultiplier = 1.4;
    this.niivue.setVolume(volumes[0], 0);
  }

  /** A page may hold only a few WebGL contexts, so this one is given up at once. */
  dispose(): void {
    this.latest = undefined;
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

/** niivue is given images as bytes, so it never asks for a file. */
async function volumeOf({ grid, values }: Image, colormap: string, [low, high]: number[]): Promise<NVImage> {
  const volume = await NVImage.loadFromUrl({
    url: encodeNifti(grid, values).buffer,
    name: 'layer.nii',
    colormap,
  });
  return Object.assign(volume, { cal_min: low, cal_max: high });
}
