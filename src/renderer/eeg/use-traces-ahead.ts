import { useEffect, useState } from 'react';
import type { Page } from '../../core/review/page.ts';
import { drawTraces } from '../../shared/figures/page/draw-page.ts';
import type { PageLayout } from '../../shared/figures/page/geometry.ts';
import type { Palette } from '../../shared/figures/palette.ts';
import { usePalette } from '../state/theme.ts';
import { CanvasPen } from './canvas-pen.ts';

/** How pages are laid out on a canvas of some size. */
export interface Sheet {
  width: number;
  height: number;
  layOut(page: Page): PageLayout;
}

/** A line of one device pixel is drawn many times faster than a wider one, and is what EEG readers expect. */
export function screenLines(): { resolution: number; traceWidth: number } {
  return { resolution: devicePixelRatio, traceWidth: devicePixelRatio < 2 ? 1 / devicePixelRatio : 0.8 };
}

interface Picture {
  canvas: HTMLCanvasElement;
  page: Page;
  sheet: Sheet;
  palette: Palette;
  resolution: number;
}

/** The traces of the page that is shown and of the next, on two canvases that take turns. */
class TracePictures {
  private pictures: Picture[] = [];

  of(page: Page, sheet: Sheet, palette: Palette): HTMLCanvasElement | undefined {
    return this.pictures.find(
      (drawn) =>
        drawn.page === page &&
        drawn.sheet === sheet &&
        drawn.palette === palette &&
        drawn.resolution === devicePixelRatio,
    )?.canvas;
  }

  draw(page: Page, sheet: Sheet, palette: Palette, shown: Page): void {
    const scene = { layout: sheet.layOut(page), ...screenLines() };
    if (scene.layout.frame.width <= 0 || scene.layout.frame.height <= 0) return;
    const kept = this.pictures.find((drawn) => drawn.page === shown);
    const canvas = this.pictures.find((drawn) => drawn !== kept)?.canvas ?? document.createElement('canvas');
    drawTraces(new CanvasPen(canvas, sheet.width, sheet.height), scene, palette);
    this.pictures = [{ canvas, page, sheet, palette, resolution: scene.resolution }].concat(kept ?? []);
  }
}

/** Draws the traces of the next page while this one is being read, so that a turn has only to lay them down. */
export function useTracesAhead(sheet: Sheet, page: Page, next: Page | undefined): Pick<TracePictures, 'of'> {
  const palette = usePalette();
  const [pictures] = useState(() => new TracePictures());
  useEffect(() => {
    if (!next || next === page || pictures.of(next, sheet, palette)) return undefined;
    // After the frame that shows this page.
    let timer: number | undefined;
    const frame = requestAnimationFrame(
      () => (timer = window.setTimeout(() => pictures.draw(next, sheet, palette, page))),
    );
    return () => {
      cancelAnimationFrame(frame);
      clearTimeout(timer);
    };
  }, [pictures, sheet, palette, page, next]);
  return pictures;
}
