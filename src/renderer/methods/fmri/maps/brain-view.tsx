import { Fragment, type ReactElement, useMemo } from 'react';
import { siteAt } from '../../../../core/anatomy/anatomy.ts';
import { placeAt } from '../../../../core/fmri/maps/response.ts';
import type { Point } from '../../../../core/space/affine.ts';
import { MRI_COLOURS } from '../../../../shared/fmri/figures/layers.ts';
import { layersOf, type MapView } from '../../../../shared/fmri/figures/map-figures.ts';
import { positionText, siteText, statisticSymbol } from '../../../../shared/fmri/wording.ts';
import { formatNumber } from '../../../../shared/format.ts';
import styles from '../fmri.module.css';
import { SlicesView } from './slices-view.tsx';
import { VolumeView } from './volume-view.tsx';

function crosshairText({ model, map, atMm }: MapView): string {
  const place = placeAt(map.fit, atMm);
  if (place === null) return `${positionText(atMm)} mm: not analysed`;
  const site = siteAt(model.brain, atMm);
  const name = map.fit.inBrain?.[place] === 0 ? 'outside the brain' : siteText(site);
  const mni = site.mniMm ? `, MNI ${positionText(site.mniMm)}` : '';
  return `${positionText(atMm)} mm: ${statisticSymbol(map)} = ${formatNumber(map.values[place])}, ${name}${mni}`;
}

/** A map over the anatomy, with its colour bars and what lies at the crosshair. */
export function BrainView({
  isVolume,
  ...view
}: MapView & { isVolume?: boolean; onMove(mm: Point): void }): ReactElement {
  const { model, map } = view;
  const layers = useMemo(() => layersOf(model, map), [model, map]);
  const overlay = layers.overlay!;
  return (
    <div className={styles.brain}>
      {isVolume ? (
        <VolumeView model={model} map={map} overlay={overlay} />
      ) : (
        <SlicesView {...view} layers={layers} />
      )}
      <div className={styles.legend}>
        <span className="grow" role="status">
          {isVolume ? 'Drag to turn. The cube shows the sides.' : crosshairText(view)}
        </span>
        <span className={styles.bars}>
          {overlay.changes.map((change) => (
            <Fragment key={change}>
              {change === 'increase' ? 'Up' : 'Down'}
              <span
                className={styles.bar}
                style={{ background: `linear-gradient(to right, ${MRI_COLOURS[change].join(', ')})` }}
              />
            </Fragment>
          ))}
          {overlay.symbol} {formatNumber(overlay.low)} to {formatNumber(overlay.high)}
        </span>
      </div>
    </div>
  );
}
