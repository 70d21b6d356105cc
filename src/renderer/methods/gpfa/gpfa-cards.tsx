/** The pictures that sum up a GPFA run. */
import { Brain } from 'lucide-react';
import { type ReactElement, useCallback, useState } from 'react';
import { type Burden, burdenOverTime } from '../../../core/gpfa/burden.ts';
import type { default as gpfa, GpfaResult } from '../../../core/gpfa/gpfa.analysis.ts';
import { splitLabel } from '../../../core/gpfa/labels.ts';
import type { GpfaVerdicts } from '../../../shared/gpfa/verdicts.ts';
import { bandsText, marksText } from '../../../shared/gpfa/wording.ts';
import { burdenFigure } from '../../../shared/gpfa/figures/burden.ts';
import { profileFigure } from '../../../shared/gpfa/figures/profile.ts';
import { fastFieldFigure, signatureFigure } from '../../../shared/gpfa/figures/signature.ts';
import type { DrawFigure } from '../../../shared/figures/figure.ts';
import { counted } from '../../../shared/format.ts';
import type { RunOf } from '../../analysis/use-analysis.ts';
import { FigureCard } from '../../figures/figure-view.tsx';
import { useEvents } from '../../state/events.ts';
import { goTo } from '../../state/place.ts';
import { useTimeLine } from '../../state/time.ts';
import { Button } from '../../ui/button.tsx';
import { Segmented } from '../../ui/fields.tsx';
import { Card } from '../../ui/layout.tsx';
import { notify } from '../../ui/toast.tsx';

const MEASURES = [
  { value: 'secondsPerHour', label: 'Seconds' },
  { value: 'perHour', label: 'Events' },
] as const;

export function SignatureCards({ result }: { result: GpfaResult }): ReactElement | null {
  const { signature, againstMarks } = result;
  const drawSpectrogram = useCallback<DrawFigure>(
    (palette, width) => signatureFigure(signature!, palette, width),
    [signature],
  );
  const drawField = useCallback<DrawFigure>((palette) => fastFieldFigure(signature!, palette), [signature]);
  if (!signature) return null;
  const around = counted(signature.eventCount, againstMarks ? 'marked or accepted event' : 'proposed event');
  const bands = signature.bands
    ? `The boxes are the patient's own bands, ${bandsText(signature.bands)}.`
    : 'No fast rhythm gains power after the onset.';
  return (
    <>
      <FigureCard
        title="Mean spectrogram"
        span={8}
        caption={`Around ${around}, at ${signature.electrode}. ${bands}`}
        draw={drawSpectrogram}
      />
      <FigureCard
        title="Fast power gained"
        span={4}
        caption="The second after the onset less the second before, as recorded."
        draw={drawField}
      />
    </>
  );
}

export function BurdenCard(props: {
  result: GpfaResult;
  review: GpfaVerdicts;
  onPick(seconds: number): void;
}): ReactElement {
  const {
    review,
    result: { searched },
  } = props;
  const { startTime } = useTimeLine();
  const [measure, setMeasure] = useState<keyof Burden>('secondsPerHour');
  const draw = useCallback<DrawFigure>(
    (palette, width) => burdenFigure({ ...review, searched, startTime, measure }, palette, width),
    [review, searched, startTime, measure],
  );
  return (
    <FigureCard
      title="GPFA burden"
      span={6}
      caption="For each hour of searched EEG. Rejected events, gaps, artefact and seizures are left out."
      actions={
        <Segmented<keyof Burden>
          label="Measure of burden"
          value={measure}
          choices={MEASURES}
          onChange={setMeasure}
        />
      }
      draw={draw}
      onPick={({ dataIndex }) => props.onPick(burdenOverTime([], searched)[dataIndex].onset)}
    />
  );
}

export function ProfileCard({ run: { id, result } }: { run: RunOf<typeof gpfa> }): ReactElement {
  const { propose } = useEvents();
  const draw = useCallback<DrawFigure>((palette, width) => profileFigure(result, palette, width), [result]);
  const title = 'Detection profile';
  if (!result.againstMarks) {
    return (
      <Card title={title} span={6}>
        <p className="hint">
          Mark some GPFA in Review, or accept some proposals, and find GPFA again. This then shows how many of
          them each threshold finds, and how much else.
        </p>
      </Card>
    );
  }
  const sendToFmri = async (): Promise<void> => {
    const events = result.events.map((event) => ({
      ...event,
      label: splitLabel(event.matchesMark === true),
    }));
    await propose({ proposalSet: 'gpfa-conditions', runId: id, events });
    notify('True and false positives now have labels of their own, which fMRI offers as conditions.', {
      label: 'Open fMRI',
      run: () => goTo('fmri'),
    });
  };
  const send = (
    <Button icon={Brain} variant="quiet" onClick={() => void sendToFmri()}>
      Send to fMRI
    </Button>
  );
  return (
    <FigureCard
      title={title}
      span={6}
      caption={`${marksText(result.againstMarks)}.`}
      actions={send}
      draw={draw}
    />
  );
}
