import { type ReactElement, type ReactNode, useCallback, useMemo } from 'react';
import type { ArtefactMap } from '../../core/eeg/artefact-map.ts';
import type { Page } from '../../core/review/page.ts';
import { drawPage } from '../../shared/figures/page/draw-page.ts';
import { type PageLayout, layOutPage, type Scale } from '../../shared/figures/page/geometry.ts';
import type { Overlay } from '../../shared/figures/page/overlays.ts';
import type { Box } from '../../shared/figures/pen.ts';
import { elapsedText } from '../../shared/time.ts';
import { useSize } from '../ui/use-size.ts';
import styles from './eeg.module.css';
import { type Paint, usePainting } from './use-painting.ts';
import { screenLines, type Sheet, useTracesAhead } from './use-traces-ahead.ts';

export interface EegCanvasProps extends Scale {
  page: Page;
  /** The page likely to be shown next. It must be the same object when it is. */
  next?: Page;
  overlays?: readonly Overlay[];
  artefacts?: ArtefactMap;
  /** For clock times; without it the axis shows elapsed time. */
  startTime?: string | null;
  /** Counts the axis in seconds from this moment: for an average, or a blinded clip. */
  zeroSeconds?: number;
  /** The room for labels, when it must not depend on which traces are shown. */
  gutter?: number;
  onPainted?(page: Page): void;
  /** What lies over the page, such as a cursor. */
  children?(layout: PageLayout): ReactNode;
}

const NO_OVERLAYS: readonly Overlay[] = [];

/** A page of EEG that fills its parent, which must have a height. */
export function EegCanvas(props: EegCanvasProps): ReactElement {
  const {
    page,
    overlays = NO_OVERLAYS,
    artefacts,
    startTime = null,
    zeroSeconds,
    pixelsPerUv,
    gains,
    gutter,
    onPainted,
  } = props;
  const [box, { width, height }] = useSize();
  const sheet = useMemo(
    (): Sheet => ({
      width,
      height,
      layOut: (any) => layOutPage(any, { left: 0, top: 0, width, height }, { pixelsPerUv, gains }, gutter),
    }),
    [width, height, pixelsPerUv, gains, gutter],
  );
  const layout = useMemo(() => sheet.layOut(page), [sheet, page]);
  const ahead = useTracesAhead(sheet, page, props.next);
  const hasRoom = layout.frame.width > 0 && layout.frame.height > 0;
  const paint = useCallback<Paint>(
    (pen, palette) => {
      if (!hasRoom) return;
      const scene = {
        layout,
        gaps: page.gaps,
        overlays,
        artefacts,
        startTime,
        zeroSeconds,
        ...screenLines(),
      };
      const traces = ahead.of(page, sheet, palette);
      drawPage(pen, scene, palette, traces && (() => pen.overlay(traces)));
    },
    [hasRoom, layout, page, sheet, ahead, overlays, artefacts, startTime, zeroSeconds],
  );
  const onShown = useCallback(
    (canvas: HTMLCanvasElement) => {
      const time = zeroSeconds === undefined ? ` from ${elapsedText(page.onset)}` : '';
      canvas.ariaLabel = `EEG${time}, ${page.montageTitle}`;
      onPainted?.(page);
    },
    [page, zeroSeconds, onPainted],
  );
  const canvas = usePainting(width, height, paint, onShown);
  return (
    <div ref={box} className={styles.page}>
      <canvas ref={canvas} role="img" aria-label="EEG" style={{ width, height }} />
      {hasRoom && props.children?.(layout)}
    </div>
  );
}

/** Places an absolutely positioned element over part of a canvas. */
export function boxStyle({ left, top, width, height }: Box): Box {
  return { left, top, width, height };
}
