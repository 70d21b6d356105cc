import { Activity } from 'lucide-react';
import { memo, type ReactElement, useState } from 'react';
import type alpha from '../../../core/alpha/alpha.analysis.ts';
import type { BackgroundSettings } from '../../../core/alpha/background.ts';
import type { Component } from '../../../core/alpha/components.ts';
import { WINDOW_SECONDS } from '../../../core/alpha/windows.ts';
import { backgroundApi, cleanedCopyTag } from '../../../shared/alpha/api.ts';
import { componentTraceFigure } from '../../../shared/alpha/figures/component.ts';
import { headPlotFigure } from '../../../shared/figures/head-plot.ts';
import { formatPercent } from '../../../shared/format.ts';
import { JobProgress } from '../../analysis/job-progress.tsx';
import type { RunOf } from '../../analysis/use-analysis.ts';
import { FigureView } from '../../figures/figure-view.tsx';
import { call } from '../../state/api.ts';
import { useJob } from '../../state/jobs.ts';
import { selectRecording, showMoment, usePlace } from '../../state/place.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Checkbox } from '../../ui/fields.tsx';
import { Badge, Banner, Card } from '../../ui/layout.tsx';
import { notify } from '../../ui/toast.tsx';
import styles from './background.module.css';

interface ComponentsViewProps {
  run: RunOf<typeof alpha>;
  isBusy: boolean;
  /** Absent for a run of an earlier version, whose components another run would number differently. */
  onApply?(overrules: Partial<BackgroundSettings>): void;
}

async function reviewCleaned(recordingId: string): Promise<void> {
  const copy = await call(backgroundApi.cleanedCopy, { recordingId });
  // The reader may have gone on to another patient meanwhile.
  if (usePlace.getState().recordingId !== recordingId)
    return notify('The copy after ICA has joined its study.');
  await selectRecording(copy.recordingId, 'review');
  notify('This is the copy after ICA. Press O to flip between it and the original.');
}

export function ComponentsView({ run, isBusy, onApply }: ComponentsViewProps): ReactElement {
  const { components, measures } = run.result;
  const [removed, setRemoved] = useState(components.map((component) => component.removed));
  const copying = useJob(cleanedCopyTag(run.recordingId!));
  if (components.length === 0)
    return (
      <Banner>
        There are no components: ICA is turned off in the settings, or there are fewer than eight electrodes.
      </Banner>
    );

  const isEdited = components.some((component, index) => component.removed !== removed[index]);
  const numbers = (isArtefact: boolean): string[] =>
    components.flatMap(({ kind }, index) =>
      (kind !== 'other') === isArtefact && removed[index] !== isArtefact ? [String(index + 1)] : [],
    );
  const actions = copying ? (
    <JobProgress job={copying} />
  ) : (
    <div className="row">
      <Button
        variant={isEdited ? 'primary' : 'plain'}
        disabled={!isEdited || isBusy || !onApply}
        onClick={() => onApply?.({ removeComponents: numbers(false), keepComponents: numbers(true) })}
      >
        Apply changes
      </Button>
      <Button
        icon={Activity}
        disabled={isEdited || isBusy || !removed.includes(true)}
        onClick={() => void reviewCleaned(run.recordingId!)}
      >
        Page the cleaned EEG
      </Button>
    </div>
  );
  return (
    <Card title="Independent components" actions={actions}>
      {isEdited && !onApply && (
        <Banner>
          An earlier version found these components. Measure the background again, then choose among the new
          ones.
        </Banner>
      )}
      <p className="hint">
        Each shows its field (red positive, blue negative) and its strongest {WINDOW_SECONDS} s. Check those
        that are removed: frontal slow waves can pass for eye movements.
      </p>
      <div className={styles.components}>
        {components.map((component, index) => (
          <div
            key={index}
            role="group"
            aria-label={`Component ${index + 1}`}
            className={styles.component}
            data-removed={removed[index]}
          >
            <div className="row">
              <strong>{index + 1}</strong>
              {component.kind !== 'other' && <Badge tone="warning">{component.kind}</Badge>}
              <span className="hint grow">{formatPercent(component.varianceShare, 1)} of the variance</span>
              <Checkbox
                label="Remove"
                value={removed[index]}
                onChange={(value) => setRemoved(removed.with(index, value))}
              />
              <IconButton
                icon={Activity}
                label="Show in Review"
                onClick={() => showMoment(component.example.onset + WINDOW_SECONDS / 2)}
              />
            </div>
            <Pictures component={component} electrodes={measures.electrodes} />
          </div>
        ))}
      </div>
    </Card>
  );
}

const Pictures = memo(function Pictures({
  component,
  electrodes,
}: {
  component: Component;
  electrodes: string[];
}): ReactElement {
  return (
    <div className={styles.pictures}>
      <FigureView
        title="Field"
        draw={(palette) =>
          headPlotFigure({ electrodes, values: component.field, scale: 'voltage', unit: 'µV' }, palette, {
            compact: true,
          })
        }
      />
      <FigureView title="Trace" draw={(palette, width) => componentTraceFigure(component, palette, width)} />
    </div>
  );
});
