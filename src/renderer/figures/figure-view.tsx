import type { ECElementEvent } from 'echarts';
import { Download, FilePlus2 } from 'lucide-react';
import { lazy, type ReactElement, type ReactNode, Suspense, use, useMemo } from 'react';
import type { DrawFigure } from '../../shared/figures/figure.ts';
import { CurrentContext } from '../state/current.ts';
import { usePalette } from '../state/theme.ts';
import { IconButton } from '../ui/button.tsx';
import { Card, type CardProps } from '../ui/layout.tsx';
import { useSize } from '../ui/use-size.ts';
import { addToReport, type Picture, savePicture } from './keep-figure.ts';

const Chart = lazy(() => import('./chart.tsx'));

interface FigureViewProps {
  /** What a screen reader says. */
  title: string;
  /** Called again whenever it is a new function, so wrap a costly one in `useCallback`. */
  draw: DrawFigure;
  /** A click on a chart's point, bar or line. */
  onPick?(event: ECElementEvent): void;
}

/** A figure in the current theme. A chart fills the width; others shrink to fit it. */
export function FigureView({ title, draw, onPick }: FigureViewProps): ReactElement {
  const palette = usePalette();
  const [ref, { width }] = useSize();
  const figure = useMemo(() => (width > 0 ? draw(palette, width) : undefined), [draw, palette, width]);
  return (
    <div ref={ref} className="figure" role="img" aria-label={title}>
      {figure?.kind === 'chart' && (
        <Suspense fallback={<div style={{ height: figure.height }} />}>
          <Chart option={figure.option} width={width} height={figure.height} onPick={onPick} />
        </Suspense>
      )}
      {/* Our own drawing code makes this markup, and escapes all text in it. */}
      {figure?.kind === 'svg' && <div dangerouslySetInnerHTML={{ __html: figure.svg }} />}
      {figure?.kind === 'image' && <img src={figure.dataUrl} width={figure.width} alt="" />}
    </div>
  );
}

/** "Add to report" and "Save picture". */
export function FigureActions({
  inReport = true,
  ...picture
}: Picture & { inReport?: boolean }): ReactElement {
  const current = use(CurrentContext);
  return (
    <>
      {inReport && current && (
        <IconButton
          icon={FilePlus2}
          label="Add to report"
          onClick={() => void addToReport(current.study.id, picture)}
        />
      )}
      <IconButton icon={Download} label="Save picture" onClick={() => void savePicture(picture)} />
    </>
  );
}

/** A titled figure with its buttons. Pass `inReport={false}` for one that is not about the open study. */
export function FigureCard({
  draw,
  onPick,
  actions,
  inReport,
  children,
  ...card
}: CardProps & FigureViewProps & { inReport?: boolean; children?: ReactNode }): ReactElement {
  const buttons = <FigureActions title={card.title} caption={card.caption} draw={draw} inReport={inReport} />;
  return (
    <Card
      {...card}
      actions={
        <>
          {actions}
          {buttons}
        </>
      }
    >
      <FigureView title={card.title} draw={draw} onPick={onPick} />
      {children}
    </Card>
  );
}
