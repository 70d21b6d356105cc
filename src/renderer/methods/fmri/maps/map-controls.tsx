import type { ReactElement } from 'react';
import { ALL_CONDITIONS, STATISTICS } from '../../../../core/fmri/maps/maps.ts';
import { setTitle } from '../../../../shared/fmri/event-sets.ts';
import { SIDES_ASSUMED, STATISTIC_TITLES, voxelPText } from '../../../../shared/fmri/wording.ts';
import { Segmented, Select, Slider } from '../../../ui/fields.tsx';
import { Banner } from '../../../ui/layout.tsx';
import { type LoadedModel, type ShownMap, type Slot, useFmriReading, useMapChoice } from '../use-maps.ts';

const VOXEL_PS = [0.01, 0.005, 0.001, 0.0005, 0.0001, 0.00001, 0.000001];

interface MapControlProps {
  shown: ShownMap;
  slot: Slot;
}

export function MapSelect({
  label,
  models,
  shown,
  slot,
}: MapControlProps & { label: string; models: LoadedModel[] }): ReactElement {
  const [, choose] = useMapChoice(slot);
  const choices = models.flatMap(({ key, model: { fit } }) =>
    [...fit.conditions.map(({ name }) => name), ...(fit.jointF ? [ALL_CONDITIONS] : [])].map((condition) => ({
      value: {
        modelKey: key,
        condition,
        statistic: condition === ALL_CONDITIONS ? 'F' : shown.map.statistic,
      },
      label:
        models.length > 1 && key !== condition
          ? `${setTitle(condition)} (in ${key.split(' + ').map(setTitle).join(' + ')})`
          : setTitle(condition),
    })),
  );
  const current = choices.find(
    ({ value }) => value.modelKey === shown.key && value.condition === shown.map.condition,
  )!;
  return <Select label={label} layout="inline" value={current.value} choices={choices} onChange={choose} />;
}

export function StatisticSwitch({ shown: { key, map }, slot }: MapControlProps): ReactElement {
  const [, choose] = useMapChoice(slot);
  const choices = STATISTICS.slice(0, map.tested.length > 1 ? 1 : undefined).map((value) => ({
    value,
    label: STATISTIC_TITLES[value],
  }));
  return (
    <Segmented
      label="Statistic"
      value={map.statistic}
      choices={choices}
      onChange={(statistic) => choose({ modelKey: key, condition: map.condition, statistic })}
    />
  );
}

export function ThresholdControls(): ReactElement {
  const [{ rule }, read] = useFmriReading();
  return (
    <>
      <Slider
        label="Voxel p"
        layout="inline"
        min={0}
        max={VOXEL_PS.length - 1}
        step={1}
        value={VOXEL_PS.indexOf(rule.voxelP)}
        text={`< ${voxelPText(rule.voxelP)}`}
        onChange={(index) => read({ rule: { ...rule, voxelP: VOXEL_PS[index] } })}
      />
      <Select<typeof rule.clusterRule>
        label="Clusters"
        layout="inline"
        value={rule.clusterRule}
        choices={[
          { value: 'calibrated', label: `p < ${rule.clusterP} against chance` },
          { value: 'corrected', label: `p < ${rule.clusterP}, random field` },
          { value: 'size', label: `${rule.minVoxels} voxels or more` },
        ]}
        onChange={(clusterRule) => read({ rule: { ...rule, clusterRule } })}
      />
    </>
  );
}

/** What must be known before a map is trusted. */
export function MapBanners({ shown }: { shown: ShownMap }): ReactElement {
  const [{ rule }] = useFmriReading();
  return (
    <>
      {shown.map.rule.clusterRule !== rule.clusterRule && (
        <Banner tone="warning">
          {shown.model.fit.chance
            ? 'These events are too regular, or too long, to be tested against chance.'
            : 'These maps were made without the test against chance; make them again under Set up.'}{' '}
          Random field theory stands in, which passes more chance clusters.
        </Banner>
      )}
      {shown.isOutdated && (
        <Banner tone="warning">
          The events or images have changed since these maps were made. Make them again under Set up.
        </Banner>
      )}
      {shown.model.areSidesAssumed && <Banner tone="warning">{SIDES_ASSUMED}</Banner>}
    </>
  );
}
