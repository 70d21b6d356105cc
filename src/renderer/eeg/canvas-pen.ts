import { type Box, type Pen, type Stroke, TEXT_SIZE, type TextStyle } from '../../shared/figures/pen.ts';
import { FONT_FAMILY } from '../state/theme.ts';

const ALIGNMENTS = { start: 'left', middle: 'center', end: 'right' } as const;

export class CanvasPen implements Pen {
  private readonly context: CanvasRenderingContext2D;
  private fillColour?: string;

  /** Sizes the canvas for the screen's resolution and clears it. */
  constructor(canvas: HTMLCanvasElement, cssWidth: number, cssHeight: number) {
    const [width, height] = [cssWidth, cssHeight].map((length) => Math.round(length * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.context = canvas.getContext('2d')!;
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.context.clearRect(0, 0, cssWidth + 1, cssHeight + 1);
    this.context.lineJoin = 'bevel';
  }

  line(points: ArrayLike<number>, { colour, width = 1, dash = [], opacity = 1 }: Stroke): void {
    Object.assign(this.context, { strokeStyle: colour, lineWidth: width, globalAlpha: opacity });
    this.context.setLineDash(dash);
    this.trace(points);
    this.context.stroke();
  }

  polygon(points: readonly number[], colour: string): void {
    this.fillWith(colour);
    this.trace(points);
    this.context.fill();
  }

  box({ left, top, width, height }: Box, colour: string, opacity = 1): void {
    this.fillWith(colour, opacity);
    this.context.fillRect(left, top, width, height);
  }

  boxes(boxes: readonly Box[], colour: string): void {
    this.fillWith(colour);
    for (const { left, top, width, height } of boxes) this.context.fillRect(left, top, width, height);
  }

  /** Stretches rows of red, green, blue and opacity over a box. */
  pixels({ left, top, width, height }: Box, columns: number, rgba: Uint8ClampedArray<ArrayBuffer>): void {
    const image = new ImageData(rgba, columns);
    const source = new OffscreenCanvas(image.width, image.height);
    source.getContext('2d')!.putImageData(image, 0, 0);
    Object.assign(this.context, { globalAlpha: 1, imageSmoothingEnabled: false });
    this.context.drawImage(source, left, top, width, height);
  }

  /** Lays another canvas of the same size over this one, pixel on pixel. */
  overlay(picture: HTMLCanvasElement): void {
    this.context.globalAlpha = 1;
    this.context.drawImage(
      picture,
      0,
      0,
      picture.width / devicePixelRatio,
      picture.height / devicePixelRatio,
    );
  }

  text(
    text: string,
    x: number,
    y: number,
    { colour, size = TEXT_SIZE, anchor = 'start', bold }: TextStyle,
  ): void {
    const font = `${bold ? 650 : 500} ${size}px ${FONT_FAMILY}`;
    Object.assign(this.context, { font, textAlign: ALIGNMENTS[anchor] });
    this.fillWith(colour);
    this.context.fillText(text, x, y);
  }

  /** A lane has thousands of boxes of one colour, and the canvas would parse it for each. */
  private fillWith(colour: string, opacity = 1): void {
    if (colour !== this.fillColour) this.context.fillStyle = this.fillColour = colour;
    this.context.globalAlpha = opacity;
  }

  private trace(points: ArrayLike<number>): void {
    const { context } = this;
    let isDown = false;
    context.beginPath();
    for (let i = 0; i < points.length; i += 2) {
      const y = points[i + 1];
      const isDrawn = !Number.isNaN(y);
      if (isDrawn && isDown) context.lineTo(points[i], y);
      else if (isDrawn) context.moveTo(points[i], y);
      isDown = isDrawn;
    }
  }
}
