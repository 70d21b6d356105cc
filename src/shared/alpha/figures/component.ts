import type { Component } from '../../../core/alpha/components.ts';
import { WINDOW_SECONDS } from '../../../core/alpha/windows.ts';
import { type Figure, svgFigure } from '../../figures/figure.ts';
import type { Palette } from '../../figures/palette.ts';
import { SvgPen } from '../../figures/pen.ts';

const HEIGHT = 104;
const FOOT = 16;

/** Ten seconds of a component, negative up, with a second's grid and its size. */
export function componentTraceFigure(
  { example: { traceUv }, removed }: Component,
  palette: Palette,
  width = 300,
): Figure {
  const pen = new SvgPen();
  const [low, high] = [Math.min(...traceUv), Math.max(...traceUv)];
  for (let second = 0; second <= WINDOW_SECONDS; second++) {
    const x = (second * width) / WINDOW_SECONDS;
    pen.line([x, 0, x, HEIGHT - FOOT], { colour: palette.grid });
  }
  const points = [...traceUv].flatMap((value, index) => [
    (index * width) / traceUv.length,
    2 + ((value - low) / (high - low)) * (HEIGHT - FOOT - 4),
  ]);
  pen.line(points, { colour: removed ? palette.danger : palette.text, width: 0.8 });
  pen.text(
    `${WINDOW_SECONDS} s, ${Number((high - low).toPrecision(2))} µV from top to bottom`,
    0,
    HEIGHT - 3,
    { colour: palette.textMuted },
  );
  return svgFigure(width, HEIGHT, pen.elements);
}
