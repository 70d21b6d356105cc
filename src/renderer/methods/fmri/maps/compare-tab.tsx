import { type ReactElement, useMemo } from 'react';
import { compareMaps, type MapComparison } from '../../../../core/fmri/maps/compare.ts';
import type { ModelEntry } from '../../../../shared/fmri/api.ts';
import { mapFigure } from '../../../../shared/fmri/figures/map-figures.ts';
import { isAt } from '../../../../shared/fmri/findings.ts';
import type { MapAddress } from '../../../../shared/fmri/model.ts';
import { mapTitle, ruleText } from '../../../../shared/fmri/wording.ts';
import { counted, formatNumber } from '../../../../shared/format.ts';
import { FigureActions } from '../../../figures/figure-view.tsx';
import { Banner, Card, type Stat, Stats } from '../../../ui/layout.tsx';
import { Checkbox } from '../../../ui/fields.tsx';
import { type ShownMap, useFmriReading, useModels, useShownMap } from '../use-maps.ts';
import { BrainView } from './brain-view.tsx';
import { ClustersCard } from './clusters-card.tsx';
import { MapBanners, MapSelect, StatisticSwitch, ThresholdControls } from './map-controls.tsx';
import { useCrosshair } from './use-crosshair.ts';

function statsOf({ correlation, thresholdedCorrelation, dice, peakDistanceMm }: MapComparison): Stat[] {
  return [
    { label: 'Correlation', value: formatNumber(correlation, 2), note: 'whole maps' },
    { label: 'After thresholding', value: formatNumber(thresholdedCorrelation, 2) },
    { label: 'Overlap', value: formatNumber(dice, 2), note: 'Dice' },
    { label: 'Between the peaks', value: formatNumber(peakDistanceMm, 0), note: 'mm' },
  ];
}

/** The report compares the sets of one kind of discharge unasked. */
function InReport({ pair }: { pair: [ShownMap, ShownMap] }): ReactElement | null {
  const [{ comparisons = [] }, read] = useFmriReading();
  if (pair[0].map.kind === pair[1].map.kind || pair.some(({ map }) => map.tested.length > 1)) return null;
  const [first, second] = pair.map(({ key, map }): MapAddress => ({
    modelKey: key,
    condition: map.condition,
  }));
  const others = comparisons.filter(
    (listed) => !listed.every((each) => isAt(each, first) || isAt(each, second)),
  );
  return (
    <Checkbox
      label="In the report"
      hint="Adds the comparison of these two F maps"
      value={others.length < comparisons.length}
      onChange={(isListed) => read({ comparisons: isListed ? [...others, [first, second]] : others })}
    />
  );
}

export function CompareTab({ models: entries }: { models: ModelEntry[] }): ReactElement {
  const models = useModels(entries);
  const first = useShownMap(models, 'shown');
  const second = useShownMap(models, 'compared');
  const [{ isRadiological }] = useFmriReading();
  const [atMm, moveTo] = useCrosshair(first.map, isRadiological);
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
          {comparison && !isSameMap && <InReport pair={[first, second]} />}
          <ThresholdControls />
        </div>
      </Card>
      {sides.map(({ label, slot, shown }) => {
        const { map, model } = shown;
        const view = { model, map, atMm, isRadiological };
        return (
          <Card
            key={slot}
            title={label}
            span={6}
            caption={`${counted(map.clusters.length, 'cluster')}.${map.zone.length > 0 ? ' The irritative zone is green.' : ''} The two crosshairs move together.`}
            actions={
              <FigureActions
                title={mapTitle(map)}
                caption={`Thresholded at ${ruleText(map.rule)}.`}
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
      {sides.map(({ slot, shown }) => (
        <ClustersCard key={slot} span={6} shown={shown} atMm={atMm} onPick={moveTo} />
      ))}
    </>
  );
}
