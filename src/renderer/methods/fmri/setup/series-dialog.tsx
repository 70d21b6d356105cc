/** The series in a folder from the scanner or a CD, to pick the runs and the T1 from. */
import { type ReactElement, useEffect, useState } from 'react';
import { CancelledError, messageOf } from '../../../../core/errors.ts';
import type { SeriesKind } from '../../../../core/formats/dicom/series.ts';
import { dicomApi, dicomTag, type ListedSeries, type SeriesListing } from '../../../../shared/api/dicom.ts';
import { jobsApi } from '../../../../shared/api/runs.ts';
import { counted, formatDate, formatNumber } from '../../../../shared/format.ts';
import { isOtherPatient, patientLine } from '../../../../shared/other-patient.ts';
import { JobProgress } from '../../../analysis/job-progress.tsx';
import { chooseFiles } from '../../../files/choose.tsx';
import { call } from '../../../state/api.ts';
import { useCurrent } from '../../../state/current.ts';
import { useJob } from '../../../state/jobs.ts';
import { Dialog, DialogActions, showDialog } from '../../../ui/dialog.tsx';
import { Select } from '../../../ui/fields.tsx';
import { Badge, Banner, Warnings } from '../../../ui/layout.tsx';
import styles from './series.module.css';
import { arePatientsMixed, firstUses, type SeriesUses, withUse } from './series-uses.ts';

const USE_LABELS = { other: 'Leave out', bold: 'BOLD run', t1: 'T1' };

export async function chooseSeries(studyId: string): Promise<void> {
  const [folder] = await chooseFiles({ title: 'A folder from the scanner, or a CD', mode: 'folder' });
  if (!folder) return;
  const listed = call(dicomApi.list, { studyId, folder });
  await showDialog((close) => <SeriesDialog folder={folder} listed={listed} close={() => close()} />);
}

function SeriesDialog({
  folder,
  listed,
  close,
}: {
  folder: string;
  listed: Promise<SeriesListing>;
  close(): void;
}): ReactElement {
  const { study } = useCurrent();
  const studyId = study.id;
  const job = useJob(dicomTag(studyId));
  const [listing, setListing] = useState<SeriesListing>();
  const [chosen, setUses] = useState<SeriesUses>();
  const [error, setError] = useState<string>();
  useEffect(() => {
    listed.then(setListing, (failure: unknown) => setError(messageOf(failure)));
  }, [listed]);

  const series = listing?.series ?? [];
  const uses = chosen ?? firstUses(series, study);
  const choices = series.flatMap(({ id }) =>
    uses[id] && uses[id] !== 'other' ? [{ id, kind: uses[id] }] : [],
  );
  const add = async (): Promise<void> => {
    setError(undefined);
    try {
      await call(dicomApi.add, { studyId, folder, choices });
      close();
    } catch (failure) {
      if (!(failure instanceof CancelledError)) setError(messageOf(failure));
    }
  };
  const cancel = (): void => {
    if (job) void call(jobsApi.cancel, { id: job.id });
    close();
  };
  const runs = choices.filter(({ kind }) => kind === 'bold').length;
  const added = [runs > 0 && counted(runs, 'run'), runs < choices.length && 'the T1'].filter(Boolean);
  const others = series.filter(({ patient }) => isOtherPatient(study, patient));
  const strangers = new Set(others.map(({ patient }) => patientLine(patient, ', ')));
  return (
    <Dialog
      title="Choose the runs and the T1"
      size="large"
      onClose={cancel}
      onSubmit={() => void add()}
      actions={
        job ? (
          <JobProgress job={job} />
        ) : (
          <DialogActions
            action={`Add ${added.join(' and ')}`.trim()}
            disabled={choices.length === 0}
            onCancel={cancel}
          />
        )
      }
    >
      {error && <Banner tone="danger">{error}</Banner>}
      {others.length > 0 && (
        <Banner tone="warning">
          {others.length} of these series may be another patient’s. This study is of{' '}
          {patientLine(study.patient, ', ') || 'the patient named in its EEG'}; the scanner’s files name{' '}
          {[...strangers].join('; ')}.
        </Banner>
      )}
      {arePatientsMixed(series, study) && (
        <Banner tone="warning">
          This folder holds more than one patient. Check the name on each series.
        </Banner>
      )}
      <Warnings warnings={listing?.warnings} />
      {!listing && !error && <p className="hint">Looking through {folder}…</p>}
      <ul className={styles.list} aria-label="Series">
        {series.map((each) => (
          <SeriesCard
            key={each.id}
            series={each}
            isStranger={others.includes(each)}
            use={uses[each.id] ?? 'other'}
            onUse={(use) => setUses(withUse(uses, each.id, use))}
          />
        ))}
      </ul>
      {listing && (
        <p className="hint">The study keeps its own copy of what you add, so the CD can be put away.</p>
      )}
    </Dialog>
  );
}

function SeriesCard({
  series: { title, picture, shape, volumes, trSeconds, date, patient, problem, warnings },
  isStranger,
  use,
  onUse,
}: {
  series: ListedSeries;
  isStranger: boolean;
  use: SeriesKind;
  onUse(use: SeriesKind): void;
}): ReactElement {
  const timing =
    volumes > 1 && `${counted(volumes, 'volume')}${trSeconds ? `, TR ${formatNumber(trSeconds, 3)} s` : ''}`;
  const offered = ['other', volumes > 1 ? 'bold' : 't1'] as const;
  return (
    <li className={styles.series} data-chosen={use !== 'other'}>
      {picture ? (
        <img className={styles.picture} src={picture} alt={`The middle slice of ${title}`} />
      ) : (
        <div className={styles.picture}>No picture</div>
      )}
      <div className={styles.facts}>
        <strong>{title}</strong>
        <span className="hint">{[shape?.join(' × '), timing].filter(Boolean).join(', ')}</span>
        <span className="hint">
          {[patient.name || patient.code, date && formatDate(date)].filter(Boolean).join(', ')}
        </span>
        {isStranger && <Badge tone="warning">Another patient?</Badge>}
        {warnings.map((warning) => (
          <span key={warning}>{warning}</span>
        ))}
        {problem ? (
          <span className={styles.problem}>{problem}</span>
        ) : (
          <Select
            label={`Use of ${title}`}
            layout="bare"
            value={use}
            choices={offered.map((value) => ({ value, label: USE_LABELS[value] }))}
            onChange={onUse}
          />
        )}
      </div>
    </li>
  );
}
