import { type ReactElement, useCallback } from 'react';
import type { ThresholdedMap } from '../../../../core/fmri/maps/clusters.ts';
import { placeAt, responsesAt, strongestAt } from '../../../../core/fmri/maps/response.ts';
import type { Point } from '../../../../core/space/affine.ts';
import type { DrawFigure } from '../../../../shared/figures/figure.ts';
import { setTitle } from '../../../../shared/fmri/event-sets.ts';
import { responseFigure } from '../../../../shared/fmri/figures/charts.ts';
import { headPlotFigure } from '../../../../shared/figures/head-plot.ts';
import { positionText } from '../../../../shared/fmri/wording.ts';
import { FigureCard } from '../../../figures/figure-view.tsx';
import { Card } from '../../../ui/layout.tsx';
import type { ShownMap } from '../use-maps.ts';

export function ResponseCard({ map, atMm }: { map: ThresholdedMap; atMm: Point }): ReactElement {
  const place = placeAt(map.fit, atMm);
  const card = { title: 'Fitted response', span: 5 };
  if (place === null) {
    return (
      <Card {...card}>
        <p className="hint">The crosshair is outside the analysed voxels.</p>
      </Card>
    );
  }
  return (
    <FigureCard
      {...card}
      caption={`To one event, at ${positionText(atMm)} mm, with its 95% confidence band.`}
      draw={(palette, width) => responseFigure(responsesAt(map, place), palette, width)}
    />
  );
}

/** A map over several conditions shows the field of the one that responds most at the crosshair. */
export function FieldCard({ shown: { map, model }, atMm }: { shown: ShownMap; atMm: Point }): ReactElement {
  const { name } = strongestAt(map.tested, placeAt(map.fit, atMm) ?? 0);
  const field = model.fields.find(({ condition }) => condition === name);
  const draw = useCallback<DrawFigure>(
    (palette) => headPlotFigure({ ...field!, scale: 'voltage', unit: 'µV' }, palette, { size: 200 }),
    [field],
  );
  const card = { title: 'Scalp field', span: 3 };
  if (field) return <FigureCard {...card} caption={`Mean at the peak of “${setTitle(name)}”.`} draw={draw} />;
  return (
    <Card {...card}>
      <p className="hint">A head plot needs the EEG's file, with named electrodes against one reference.</p>
    </Card>
  );
}
