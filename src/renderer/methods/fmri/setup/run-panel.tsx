import { SlidersHorizontal } from 'lucide-react';
import type { ReactElement } from 'react';
import {
  type EegStretch,
  fmriApi,
  type ImageView,
  type RunSettings,
  type RunView,
} from '../../../../shared/fmri/api.ts';
import { alignmentFigure, type AlignmentRows } from '../../../../shared/fmri/figures/charts.ts';
import { counted, formatNumber } from '../../../../shared/format.ts';
import { readableVersionOf } from '../../../../shared/scanner/copy.ts';
import { FigureView } from '../../../figures/figure-view.tsx';
import { call } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { useMomentText, useTimeLine } from '../../../state/time.ts';
import { Button } from '../../../ui/button.tsx';
import { showDialog } from '../../../ui/dialog.tsx';
import { Checkbox } from '../../../ui/fields.tsx';
import { Badge, Banner } from '../../../ui/layout.tsx';
import styles from '../fmri.module.css';
import { showInEeg } from '../use-maps.ts';
import { ImageBanners, RemoveImageButton } from './image-buttons.tsx';
import { RunDialog } from './run-dialog.tsx';

export function geometryText({ shape, voxelMm }: ImageView): string {
  return `${shape.join(' × ')} voxels of ${voxelMm.map((mm) => formatNumber(mm)).join(' × ')} mm`;
}

/** Until it is aligned, a run is drawn from the first marker, which shows by how much the counts differ. */
function imageTimes({ alignment, stretch, scans }: RunView, trSeconds: number | null): number[] {
  const start = alignment?.startSeconds ?? stretch?.volumeOnsets[0];
  if (start === undefined || !trSeconds) return [];
  return Array.from({ length: scans }, (_, scan) => start + scan * trSeconds * (alignment?.clockRatio ?? 1));
}

export function RunPanel({
  run,
  stretches,
  events,
}: {
  run: RunView;
  stretches: EegStretch[];
  events: AlignmentRows['events'];
}): ReactElement {
  const { study } = useCurrent();
  const { settings, stretch, alignment } = run;
  const timeLine = useTimeLine(stretch?.recordingId);
  const momentText = useMomentText(stretch?.recordingId);
  const trSeconds = settings.trSeconds ?? run.trSeconds;
  const save = (changed: RunSettings): Promise<void> =>
    call(fmriApi.setRun, { studyId: study.id, id: run.id, settings: changed });
  const adjust = async (): Promise<void> => {
    const changed = await showDialog<RunSettings>((close) => (
      <RunDialog run={run} stretches={stretches} close={close} />
    ));
    if (changed) await save(changed);
  };
  const cleanest = stretch && readableVersionOf(study, stretch.recordingId);
  return (
    <div className={styles.run} role="group" aria-label={run.name}>
      <div className="row">
        <Checkbox
          label={run.name}
          hint="Include this run"
          value={settings.included}
          onChange={(included) => void save({ ...settings, included })}
        />
        {alignment && <Badge>Aligned</Badge>}
        <span className="grow" />
        <Button icon={SlidersHorizontal} variant="quiet" onClick={() => void adjust()}>
          Adjust…
        </Button>
        <RemoveImageButton image={run} />
      </div>
      <p className="hint">
        {counted(run.scans, 'volume')}, TR {trSeconds ? `${trSeconds} s` : 'unknown'}, {geometryText(run)}.
        {alignment &&
          ` Starts at ${momentText(alignment.startSeconds, 2)} in ${stretch?.recordingName}, with ${run.heartbeats > 0 ? counted(run.heartbeats, 'heartbeat') : 'no heartbeats marked'}.`}
      </p>
      <ImageBanners image={run} />
      {run.problem && (
        <Banner tone="warning" actions={<Button onClick={() => void adjust()}>Adjust…</Button>}>
          {run.problem}
        </Banner>
      )}
      {stretch && cleanest && (
        <FigureView
          title={`${run.name} on the EEG's time line`}
          draw={(palette, width) =>
            alignmentFigure(
              {
                timeLine,
                marks: stretch.volumeOnsets,
                images: imageTimes(run, trSeconds),
                dropped: settings.dropVolumes,
                events,
              },
              palette,
              width,
            )
          }
          onPick={({ value }) => void showInEeg(cleanest.id, (value as number[])[0])}
        />
      )}
    </div>
  );
}
