import { type RefObject, useLayoutEffect, useRef } from 'react';
import type { Palette } from '../../shared/figures/palette.ts';
import { usePalette } from '../state/theme.ts';
import { CanvasPen } from './canvas-pen.ts';

export type Paint = (pen: CanvasPen, palette: Palette) => void;

/**
 * Paints the canvas that is given the ref whenever `paint` is a new function. It does so at once, in the time
 * that would be spent waiting for the next frame, and calls `onShown` as that frame is made.
 */
export function usePainting(
  width: number,
  height: number,
  paint: Paint,
  onShown?: (canvas: HTMLCanvasElement) => void,
): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  const palette = usePalette();
  useLayoutEffect(() => {
    const canvas = ref.current;
    if (!canvas || width <= 0 || height <= 0) return undefined;
    const repaint = (): void => paint(new CanvasPen(canvas, width, height), palette);
    repaint();
    const frame = requestAnimationFrame(() => onShown?.(canvas));
    document.fonts.addEventListener('loadingdone', repaint);
    return () => {
      cancelAnimationFrame(frame);
      document.fonts.removeEventListener('loadingdone', repaint);
    };
  }, [width, height, paint, onShown, palette]);
  return ref;
}
