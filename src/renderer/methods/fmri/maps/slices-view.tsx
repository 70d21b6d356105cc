import { type PointerEvent, type ReactElement, useEffect, useMemo, useRef } from 'react';
import type { Point } from '../../../../core/space/affine.ts';
import { MRI_COLOURS } from '../../../../shared/fmri/figures/layers.ts';
import { layoutOf, type MapView } from '../../../../shared/fmri/figures/map-figures.ts';
import { type SliceLayers, slicePixels } from '../../../../shared/fmri/figures/pixels.ts';
import {
  crosshairIn,
  positionAt,
  sliceBox,
  type SliceLayout,
  type Tile,
} from '../../../../shared/fmri/figures/tiles.ts';
import { mapTitle } from '../../../../shared/fmri/wording.ts';
import { SvgPen } from '../../../../shared/figures/pen.ts';
import { useSize } from '../../../ui/use-size.ts';
import styles from '../fmri.module.css';

/** More pixels than this for each voxel cost time and show nothing more. */
const MOST_PIXELS_A_VOXEL = 3;

const percent = (share: number): string => `${100 * share}%`;

/** Slices that a click or a drag moves the crosshair over. */
export function SlicesView({
  layers,
  onMove,
  ...view
}: MapView & { layers: SliceLayers; onMove(mm: Point): void }): ReactElement {
  const { model, map, atMm, isMosaic, isRadiological, closeToMm } = view;
  const [ref, { width }] = useSize();
  const layout = useMemo(
    () => layoutOf({ model, map, atMm, isMosaic, isRadiological, closeToMm }),
    [model, map, atMm, isMosaic, isRadiological, closeToMm],
  );
  const zoom = Math.min(MOST_PIXELS_A_VOXEL, (width * devicePixelRatio) / layout.width);
  const pick = ({ buttons, clientX, clientY, currentTarget }: PointerEvent): void => {
    if (buttons !== 1) return;
    const box = currentTarget.getBoundingClientRect();
    const scale = layout.width / box.width;
    const mm = positionAt(layout, scale * (clientX - box.left), scale * (clientY - box.top));
    if (mm) onMove(mm);
  };
  const pen = new SvgPen();
  for (const tile of layout.tiles.filter(({ axis, mm }) => Math.abs(mm - atMm[axis]) < 1))
    pen.line(crosshairIn(layout, tile, atMm, 1), { colour: MRI_COLOURS.crosshair, width: 0.5, opacity: 0.6 });
  return (
    <div
      ref={ref}
      className={styles.slices}
      style={{ aspectRatio: layout.width / layout.height }}
      role="img"
      aria-label={`${mapTitle(map)}, over the anatomy. Arrow and page keys move the crosshair.`}
      aria-busy={width === 0}
      onPointerDown={pick}
      onPointerMove={pick}
    >
      {width > 0 &&
        layout.tiles.map((tile, index) => <Slice key={index} {...{ layers, layout, tile, zoom }} />)}
      {/* Our own drawing code makes this markup, which holds no text. */}
      <svg
        viewBox={`0 0 ${layout.width} ${layout.height}`}
        dangerouslySetInnerHTML={{ __html: pen.elements }}
      />
    </div>
  );
}

function Slice({
  layers,
  layout,
  tile,
  zoom,
}: {
  layers: SliceLayers;
  layout: SliceLayout;
  tile: Tile;
  zoom: number;
}): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const box = sliceBox(layout, tile, 1);
  const [width, height] = [box.width, box.height].map((voxels) => Math.max(1, Math.round(zoom * voxels)));
  useEffect(() => {
    const rgb = slicePixels(layers, layout.frame, tile, width, height);
    const picture = new ImageData(width, height);
    picture.data.fill(255);
    for (let at = 0; at < rgb.length; at++) picture.data[at + Math.floor(at / 3)] = rgb[at];
    canvas.current!.getContext('2d')!.putImageData(picture, 0, 0);
  }, [layers, layout, tile, width, height]);
  const across = { left: percent(box.left / layout.width), width: percent(box.width / layout.width) };
  return (
    <>
      <canvas
        ref={canvas}
        width={width}
        height={height}
        style={{ ...across, top: percent(box.top / layout.height) }}
      />
      <p style={{ ...across, top: percent((tile.top + tile.height) / layout.height) }}>
        <b>{tile.sides[0]}</b> {tile.caption} <b>{tile.sides[1]}</b>
      </p>
    </>
  );
}
