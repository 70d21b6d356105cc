import { type ReactElement, useMemo, useState } from 'react';
import { endOf, totalSeconds } from '../../core/eeg/events.ts';
import { identifiersOf } from '../../core/formats/anonymise.ts';
import { parseTimeCell } from '../../core/formats/events/numbers.ts';
import { eventsApi } from '../../shared/api/events.ts';
import { exchangeApi } from '../../shared/api/exchange.ts';
import { counted, formatDuration } from '../../shared/format.ts';
import { type StudyEvent, timelineOf } from '../../shared/study.ts';
import { momentText, parseClock } from '../../shared/time.ts';
import { saveWith } from '../files/choose.tsx';
import { call } from '../state/api.ts';
import type { Current } from '../state/current.ts';
import { useTimeLine } from '../state/time.ts';
import { Dialog, DialogActions, showDialog } from '../ui/dialog.tsx';
import { Checkbox, Select, TextField } from '../ui/fields.tsx';
import styles from './dialogs.module.css';
import { inScope, labelWithStatus, type Scope, SCOPES } from './export-scope.ts';
import { TextReviewTable, useTextReview } from './text-review.tsx';

const HALF_DAY_SECONDS = 43_200;

/** Seconds or `h:mm:ss`; `blank` for an empty field, and NaN for anything else. */
function secondsIn(text: string, blank: number): number {
  const cell = parseTimeCell(text.trim());
  return text.trim() === '' ? blank : cell && cell.form !== 'date' ? cell.value : NaN;
}

export async function exportRecording(current: Current): Promise<void> {
  const { events } = await call(eventsApi.list, { recordingId: timelineOf(current.recording) });
  await showDialog((close) => <ExportDialog {...current} events={events} close={() => close()} />);
}

function ExportDialog({
  study,
  recording,
  events,
  close,
}: Current & { events: StudyEvent[]; close(): void }): ReactElement {
  const { durationSeconds, segments } = recording.header;
  const hasGaps = durationSeconds - totalSeconds(segments) > 1e-3;
  const [fillGaps, setFillGaps] = useState(false);
  const [fromText, setFromText] = useState('');
  const [toText, setToText] = useState('');
  const [scope, setScope] = useState<Scope>('confirmed');
  const [anonymise, setAnonymise] = useState(false);
  const timeLine = useTimeLine();
  const { startTime } = timeLine;
  const kind = startTime === null ? 'elapsed' : 'time of day';
  // Without its day, a time of day is the first such after `after`.
  const momentIn = (text: string, blank: number, after: number): number =>
    startTime !== null && text.includes(':')
      ? (parseClock(text, startTime, durationSeconds, after + HALF_DAY_SECONDS) ?? NaN)
      : secondsIn(text, blank);
  const from = momentIn(fromText, 0, -1);
  const to = Math.min(momentIn(toText, durationSeconds, from), durationSeconds);
  const isWhole = from === 0 && to === durationSeconds;
  const isValid = from >= 0 && to > from;

  const annotations = useMemo(
    () =>
      inScope(events, scope)
        .filter((event) => isWhole || (event.onset < to && (event.onset >= from || endOf(event) > from)))
        .map((event) => ({ onset: event.onset, duration: event.duration, label: labelWithStatus(event) })),
    [events, scope, isWhole, from, to],
  );
  const identifying = useMemo(() => identifiersOf(study.patient, study.recordings), [study]);
  const review = useTextReview(annotations, identifying);

  const save = (): Promise<void> =>
    saveWith(
      {
        title: 'Export the recording',
        name: anonymise ? 'anonymous' : `${recording.name} export`,
        extensions: ['edf'],
      },
      async (path) => {
        close();
        const warnings = await call(exchangeApi.exportRecording, {
          recordingId: recording.id,
          path,
          span: isWhole ? undefined : { onset: from, duration: to - from },
          events: anonymise ? review.reviewed() : annotations,
          anonymise,
          fillGaps,
        });
        return { warnings };
      },
    );
  return (
    <Dialog
      title="Export the recording as EDF+"
      size={anonymise && annotations.length > 0 ? 'large' : 'medium'}
      onClose={close}
      onSubmit={() => void save()}
      actions={
        <>
          <span className="hint grow">
            {isValid
              ? `${formatDuration(to - from)}, ${counted(annotations.length, 'annotation')}`
              : 'Give a start before the end, in seconds or h:mm:ss.'}
          </span>
          <DialogActions action="Export…" disabled={!isValid} onCancel={close} />
        </>
      }
    >
      <p className="hint">
        Every channel is written unfiltered, with your corrections of electrode, unit and polarity.
      </p>
      <div className={styles.fields}>
        <TextField
          label={`From (${kind})`}
          placeholder={momentText(timeLine, 0)}
          value={fromText}
          aria-invalid={!(from >= 0 && from < durationSeconds)}
          onChange={setFromText}
        />
        <TextField
          label={`To (${kind})`}
          placeholder={momentText(timeLine, durationSeconds)}
          value={toText}
          aria-invalid={!(to > (from || 0))}
          onChange={setToText}
        />
      </div>
      <Select
        label="Events to write as annotations"
        choices={[SCOPES.confirmed, SCOPES['undecided too'], SCOPES.none]}
        value={scope}
        onChange={setScope}
      />
      {hasGaps && (
        <Checkbox
          label="Fill the gaps, for programs that cannot show them"
          value={fillGaps}
          onChange={setFillGaps}
        />
      )}
      <Checkbox
        label="Anonymise: leave out the name, number, sex, date of birth and date of recording"
        value={anonymise}
        onChange={setAnonymise}
      />
      {anonymise && annotations.length > 0 && <TextReviewTable review={review} />}
    </Dialog>
  );
}
