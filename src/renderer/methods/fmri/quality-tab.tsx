import { type ReactElement, useCallback, useState } from 'react';
import { stepsMm } from '../../../core/fmri/model/confounds.ts';
import { voxelSizesMm } from '../../../core/space/grid.ts';
import type { ModelEntry } from '../../../shared/fmri/api.ts';
import { setTitle } from '../../../shared/fmri/event-sets.ts';
import { largestMovement, motionFigure } from '../../../shared/fmri/figures/charts.ts';
import { designFigure } from '../../../shared/fmri/figures/design.ts';
import { coverageFigure, namingFigure } from '../../../shared/fmri/figures/map-figures.ts';
import type { StudyModel } from '../../../shared/fmri/model.ts';
import { eventsText, namingText, stepsSentences, unmappedSentences } from '../../../shared/fmri/wording.ts';
import { counted, formatNumber } from '../../../shared/format.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { Select } from '../../ui/fields.tsx';
import { Card, type Stat, Stats, Warnings } from '../../ui/layout.tsx';
import { MapSelect } from './maps/map-controls.tsx';
import { showInEeg, useFmriReading, useModels, useShownMap } from './use-maps.ts';

function statsOf({ fit, runs }: StudyModel, run: number): Stat[] {
  const { scans, trSeconds, motion, isSliceTimed } = runs[run];
  const largest = motion && largestMovement(motion);
  const fwhmMm = voxelSizesMm(fit.grid).map((sizeMm, axis) => formatNumber(sizeMm * fit.fwhmVoxels[axis], 0));
  return [
    { label: 'Volumes', value: formatNumber(scans), note: `TR ${trSeconds} s` },
    { label: 'Largest shift', value: formatNumber(largest?.mm, 2), note: 'mm' },
    { label: 'Largest turn', value: formatNumber(largest?.degrees, 2), note: 'degrees' },
    { label: 'Largest step', value: formatNumber(motion && Math.max(...stepsMm(motion)), 2), note: 'mm' },
    { label: 'Slice timing', value: isSliceTimed ? 'Corrected' : 'As acquired' },
    { label: 'Smoothness', value: fwhmMm.join(' × '), note: 'mm' },
    { label: 'Serial correlation', value: formatNumber(fit.designs[run].lag1, 2), note: 'lag 1' },
    { label: 'Degrees of freedom', value: formatNumber(fit.errorDf) },
  ];
}

export function QualityTab({ models: entries }: { models: ModelEntry[] }): ReactElement {
  const models = useModels(entries);
  const shown = useShownMap(models, 'shown');
  const { model } = shown;
  const [chosenRun, setRun] = useState(0);
  const run = Math.min(chosenRun, model.runs.length - 1);
  const { motion, trSeconds } = model.runs[run];
  const { columns, driftCount } = model.fit.designs[run];
  const drawDesign = useCallback<DrawFigure>(
    (palette, width) => designFigure(columns, palette, width),
    [columns],
  );
  const [{ isRadiological }] = useFmriReading();
  const drawCoverage = useCallback(() => coverageFigure(model, isRadiological), [model, isRadiological]);
  const drawNaming = useCallback(() => namingFigure(model, isRadiological), [model, isRadiological]);
  const counts = model.fit.conditions.map(
    ({ name, spans }) => `“${setTitle(name)}”: ${eventsText(name, spans.flat().length, model.leftOut)}.`,
  );
  const showVolume = (scan: number): void => {
    const { recordingId, startSeconds, clockRatio } = model.moments[run];
    void showInEeg(recordingId, startSeconds + scan * trSeconds * clockRatio);
  };
  return (
    <>
      <Card>
        {(models.length > 1 || model.runs.length > 1) && (
          <div className="row wrap">
            <MapSelect label="Model of" models={models} shown={shown} slot="shown" />
            <Select
              label="Run"
              layout="inline"
              value={run}
              choices={model.runs.map(({ name }, value) => ({ value, label: name }))}
              onChange={setRun}
            />
          </div>
        )}
        <Stats stats={statsOf(model, run)} />
        <p className="hint">{[...counts, ...unmappedSentences(model), ...stepsSentences(model)].join(' ')}</p>
        <Warnings warnings={model.warnings} />
      </Card>
      {motion && (
        <FigureCard
          title="Head motion"
          span={6}
          caption="Each volume's position against the run's first. Click a line to see that moment in the EEG."
          draw={(palette, width) => motionFigure(motion, palette, width)}
          onPick={({ dataIndex }) => showVolume(dataIndex)}
        />
      )}
      <FigureCard
        title={model.toT1 ? 'Coregistration and coverage' : 'Coverage'}
        span={6}
        caption={`The green line encloses the analysed brain, over the ${model.toT1 ? 'T1' : 'mean BOLD image'}. It should follow the brain's edge. No response can be found outside it.`}
        draw={drawCoverage}
      />
      <FigureCard
        title={model.brain.parcels ? 'Fit of the labels' : 'Lobes'}
        span={6}
        caption={`${namingText(model.brain)} The colours should follow the ${model.brain.parcels ? 'grey matter' : 'lobes'}.`}
        draw={drawNaming}
      />
      <FigureCard
        title="Design matrix"
        span={motion ? 6 : undefined}
        caption={`One row for each column of the model, from its lowest value (black) to its highest (white). The constant and ${counted(driftCount, 'slow drift')} are not shown.`}
        draw={drawDesign}
      />
    </>
  );
}
