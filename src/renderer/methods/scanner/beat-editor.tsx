import { ChevronLeft, ChevronRight, Undo2 } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { LABELS } from '../../../core/eeg/events.ts';
import { DEFAULT_FILTERS } from '../../../core/review/display-filters.ts';
import { irregularBeats } from '../../../core/scanner/heartbeats/beat-train.ts';
import { clamp } from '../../../core/stats/descriptive.ts';
import { pagesApi } from '../../../shared/api/pages.ts';
import { secondsAt, xAt } from '../../../shared/figures/page/geometry.ts';
import { intervalsFigure } from '../../../shared/scanner/figures/charts.ts';
import { counted } from '../../../shared/format.ts';
import { heartbeatsIn } from '../../../shared/scanner/beats.ts';
import type { StudyRecording } from '../../../shared/study.ts';
import { boxStyle, EegCanvas } from '../../eeg/eeg-canvas.tsx';
import { useSamples } from '../../eeg/use-samples.ts';
import { FigureView } from '../../figures/figure-view.tsx';
import { useEvents } from '../../state/events.ts';
import { useKeys } from '../../state/keys.ts';
import { usePalette } from '../../state/theme.ts';
import { useTimeLine } from '../../state/time.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Banner } from '../../ui/layout.tsx';
import { beatNear, snapped, stripOf } from './beat-strip.ts';
import styles from './scanner.module.css';

const PAGE_SECONDS = 10;
const CURSOR_STEP_SECONDS = 0.05;
/** As on a page at 7 µV/mm. */
const PIXELS_PER_UV = 0.54;
const VIEW = { montage: 'recorded', filters: DEFAULT_FILTERS } as const;
const EDITS = { add: 'Add a heartbeat', remove: 'Remove a heartbeat' };

/** The intervals of the whole recording, over a strip on which a click adds or removes a beat. */
export function BeatEditor({
  copy,
  filled,
}: {
  copy: StudyRecording;
  filled: readonly number[];
}): ReactElement {
  const { events, edit, history, undo } = useEvents();
  const palette = usePalette();
  const beats = useMemo(() => heartbeatsIn(events), [events]);
  const times = useMemo(() => beats.map(({ onset }) => onset), [beats]);
  const doubtful = useMemo(
    () => new Set([...irregularBeats(times), ...filled.filter((time) => times.includes(time))]),
    [times, filled],
  );
  const [cursor, setCursor] = useState(PAGE_SECONDS / 2);
  const [onset, setOnset] = useState(0);
  const { durationSeconds } = copy.header;
  const { startTime } = useTimeLine();
  const span = { onset, duration: PAGE_SECONDS };
  const { data, error } = useSamples(
    pagesApi.read,
    { recordingId: copy.id, view: VIEW, span },
    { steady: true },
  );
  const page = useMemo(() => data && stripOf(data), [data]);

  const centreOn = (seconds: number): void => {
    setCursor(clamp(seconds, 0, durationSeconds));
    setOnset(
      clamp(
        Math.round(seconds - PAGE_SECONDS / 2),
        0,
        Math.max(0, Math.ceil(durationSeconds) - PAGE_SECONDS),
      ),
    );
  };
  const turn = (pages: number): void => centreOn(onset + (pages + 0.5) * PAGE_SECONDS);
  const nudge = (steps: number): void =>
    setCursor(clamp(cursor + steps * CURSOR_STEP_SECONDS, onset, onset + PAGE_SECONDS));
  const toNextDoubt = (): void => {
    const sorted = [...doubtful].sort((a, b) => a - b);
    centreOn(sorted.find((time) => time > cursor) ?? sorted[0] ?? cursor);
  };
  const toggle = (seconds: number): void => {
    if (!page || seconds >= durationSeconds) return;
    const beat = beatNear(beats, seconds);
    const add = [{ onset: snapped(page, beats, seconds), duration: 0, label: LABELS.heartbeat }];
    setCursor(seconds);
    void edit(beat ? { description: EDITS.remove, remove: [beat.id] } : { description: EDITS.add, add });
  };
  const canUndo = Object.values(EDITS).includes(history.undo ?? '');
  useKeys('Heartbeats', [
    { keys: ['PageUp', 'PageDown'], label: 'Turn the page', run: (key) => turn(key === 'PageUp' ? -1 : 1) },
    {
      keys: ['ArrowLeft', 'ArrowRight'],
      label: 'Move the cursor',
      run: (key) => nudge(key === 'ArrowLeft' ? -1 : 1),
    },
    { keys: ['B'], label: 'Add or remove a beat at the cursor', isOnce: true, run: () => toggle(cursor) },
    { keys: ['N'], label: 'Next beat to check', run: toNextDoubt },
    { keys: ['Ctrl+Z'], label: 'Undo', run: () => void (canUndo && undo()) },
  ]);

  const overlays = beats
    .filter((beat) => beat.onset >= onset && beat.onset <= onset + PAGE_SECONDS)
    .map((beat) => ({
      onset: beat.onset,
      duration: 0,
      label: '',
      colour: palette.series[doubtful.has(beat.onset) ? 1 : 0],
    }));
  return (
    <>
      <FigureView
        title="Intervals between heartbeats"
        draw={(colours) =>
          intervalsFigure(times, doubtful, [onset, onset + PAGE_SECONDS], colours, startTime)
        }
        onPick={({ value }) => centreOn((value as number[])[0])}
      />
      <div className="row">
        <IconButton icon={ChevronLeft} label="Previous page" onClick={() => turn(-1)} />
        <IconButton icon={ChevronRight} label="Next page" onClick={() => turn(1)} />
        <Button disabled={doubtful.size === 0} onClick={toNextDoubt}>
          Next to check
        </Button>
        <span role="status">
          {counted(beats.length, 'heartbeat')},{' '}
          {doubtful.size === 0 ? 'all regular' : `${doubtful.size} to check`}
        </span>
        <span className={`hint grow ${styles.help}`}>
          Click a beat to remove it, or an R peak to add one. Keys: ← → cursor, B beat, N next.
        </span>
        <IconButton icon={Undo2} label="Undo" disabled={!canUndo} onClick={() => void undo()} />
      </div>
      {error && <Banner tone="danger">{error.message}</Banner>}
      <div className={styles.strip}>
        {page && (
          <EegCanvas page={page} startTime={startTime} overlays={overlays} pixelsPerUv={PIXELS_PER_UV}>
            {({ frame }) => (
              <div
                className={styles.pick}
                data-testid="beat-strip"
                tabIndex={-1}
                style={boxStyle(frame)}
                onClick={({ nativeEvent }) => toggle(secondsAt(frame, frame.left + nativeEvent.offsetX))}
              >
                <div className={styles.cursor} style={{ left: xAt(frame, cursor) - frame.left }} />
              </div>
            )}
          </EegCanvas>
        )}
      </div>
    </>
  );
}
