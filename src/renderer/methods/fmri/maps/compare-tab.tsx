import { type ReactElement, useMemo } from 'react';
import { compareMaps, type Comparison } from '../../../../core/fmri/maps/compare.ts';
import { concordanceOf } from '../../../../core/fmri/maps/concordance.ts';
import type { ModelEntry } from '../../../../shared/fmri/api.ts';
import { mapFigure } from '../../../../shared/fmri/figures/map-figures.ts';
import { zoneSpheres } from '../../../../shared/fmri/model.ts';
import { mapTitle, ruleText } from '../../../../shared/fmri/wording.ts';
import { counted, formatNumber } from '../../../../shared/format.ts';
import { FigureActions } from '../../../figures/figure-view.tsx';
import { Banner, Card, type Stat, Stats } from '../../../ui/layout.tsx';
import { useModels, useReading, useShownMap } from '../use-maps.ts';
import { BrainView } from './brain-view.tsx';
import { ClustersCard } from './clusters-card.tsx';
import { MapBanners, MapSelect, StatisticSwitch, ThresholdControls } from './map-controls.tsx';
import { useCrosshair } from './use-crosshair.ts';

function statsOf({ correlation, thresholdedCorrelation, dice, peakDistanceMm }: Comparison): Stat[] {
  return [
    { label: 'Correlation', value: formatNumber(correlation, 2), note: 'whole maps' },
    { label: 'After thresholding', value: formatNumber(thresholdedCorrelation, 2) },
    { label: 'Overlap', value: formatNumber(dice, 2), note: 'Dice' },
    { label: 'Between the peaks', value: formatNumber(peakDistanceMm, 0), note: 'mm' },
  ];
}

export function CompareTab({ models: entries }: { models: ModelEntry[] }): ReactElement {
  const models = useModels(entries);
  const first = useShownMap(models, 'shown');
  const second = useShownMap(models, 'compared');
  const [reading] = useReading();
  const zone = useMemo(() => zoneSpheres(reading.zone), [reading.zone]);
  const [atMm, moveTo] = useCrosshair(first.map);
  const comparison = useMemo(() => compareMaps(first.map, second.map), [first.map, second.map]);
  const isSameMap = first.key === second.key && mapTitle(first.map) === mapTitle(second.map);
  const sides = [
    { label: 'First map', slot: 'shown', shown: first },
    { label: 'Second map', slot: 'compared', shown: second },
  ] as const;
  return (
    <>
      <Card>
        <div className="row wrap">
          <div className="grow">
            {isSameMap ? (
              <Banner>
                Both sides show the same map. Choose another below, or make the maps of other conditions under
                Set up.
              </Banner>
            ) : comparison ? (
              <Stats stats={statsOf(comparison)} />
            ) : (
              <Banner tone="warning">
                These maps come from runs on different grids, so they cannot be compared voxel by voxel.
              </Banner>
            )}
          </div>
          <ThresholdControls />
        </div>
      </Card>
      {sides.map(({ label, slot, shown }) => {
        const { map, model } = shown;
        const view = { backdrop: model.backdrop, map, zone, atMm };
        const concordance = concordanceOf(map, zone, reading.rulings);
        return (
          <Card
            key={slot}
            title={label}
            span={6}
            caption={`${counted(map.clusters.length, 'cluster')}${concordance ? `, concordance ${concordance.class}` : ''}. The two crosshairs move together.`}
            actions={
              <FigureActions
                title={mapTitle(map)}
                caption={`Thresholded at ${ruleText(reading.rule)}.`}
                draw={() => mapFigure(view)}
              />
            }
          >
            <div className="row wrap">
              <MapSelect label="Map" models={models} shown={shown} slot={slot} />
              <StatisticSwitch shown={shown} slot={slot} />
            </div>
            <MapBanners shown={shown} />
            <BrainView {...view} onMove={moveTo} />
          </Card>
        );
      })}
      {sides.map(({ slot, shown: { map } }) => (
        <ClustersCard
          key={slot}
          span={6}
          map={map}
          concordance={concordanceOf(map, zone, reading.rulings)}
          atMm={atMm}
          onPick={moveTo}
        />
      ))}
    </>
  );
}
