/** Figures leave the screen in the light palette, whatever the theme. */
import { reportApi } from '../../shared/api/report.ts';
import type { Figure, StillFigure } from '../../shared/figures/figure.ts';
import { LIGHT, type Palette } from '../../shared/figures/palette.ts';
import { saveFile } from '../files/choose.tsx';
import { call } from '../state/api.ts';
import { goTo } from '../state/place.ts';
import { notify } from '../ui/toast.tsx';

export interface Picture {
  title: string;
  caption?: string;
  draw(palette: Palette): Figure | Promise<Figure>;
}

/** Pixels of a saved PNG for each pixel on screen: about 300 dots an inch in print. */
const PNG_SCALE = 3;

async function still({ draw }: Picture): Promise<StillFigure> {
  const figure = await draw(LIGHT);
  return figure.kind === 'chart' ? (await import('../../shared/figures/still.ts')).stillOf(figure) : figure;
}

export async function addToReport(studyId: string, picture: Picture): Promise<void> {
  await call(reportApi.addFigure, {
    studyId,
    title: picture.title,
    caption: picture.caption ?? '',
    figure: await still(picture),
  });
  notify('Added to the report.', { label: 'Show', run: () => goTo('report') });
}

export async function savePicture(picture: Picture): Promise<void> {
  const figure = await still(picture);
  const extensions = figure.kind === 'svg' ? ['png', 'svg'] : ['png'];
  await saveFile({ title: 'Save picture', name: picture.title, extensions }, (path) =>
    figure.kind === 'svg' && /\.svg$/i.test(path) ? figure.svg : toPng(figure),
  );
}

async function toPng(figure: StillFigure): Promise<Uint8Array<ArrayBuffer>> {
  const image = new Image();
  image.src =
    figure.kind === 'image'
      ? figure.dataUrl
      : `data:image/svg+xml,${encodeURIComponent(figure.svg.replace('<svg ', '<svg font-family="sans-serif" '))}`;
  await image.decode();
  const canvas = new OffscreenCanvas(figure.width * PNG_SCALE, figure.height * PNG_SCALE);
  const context = canvas.getContext('2d')!;
  context.fillStyle = LIGHT.surface;
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}
