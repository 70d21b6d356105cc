import { ChevronLeft, ChevronRight, Minus, Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { EVENT_TYPES } from '../../../core/cohorts/agreement.ts';
import { endOf } from '../../../core/eeg/events.ts';
import { MONTAGE_NAMES, montageTitle } from '../../../core/eeg/montages.ts';
import { describeFilters } from '../../../core/review/display-filters.ts';
import { RATING_MONTAGES, type RoundStatus } from '../../../shared/cohorts/rating-api.ts';
import { xAt } from '../../../shared/figures/page/geometry.ts';
import { EegCanvas } from '../../eeg/eeg-canvas.tsx';
import { stepped, UV_PER_MM } from '../../eeg/steps.ts';
import { MONTAGE_KEYS } from '../../eeg/use-montage-keys.ts';
import { usePixelsPerMm } from '../../eeg/use-view.ts';
import { useKeys } from '../../state/keys.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Banner } from '../../ui/layout.tsx';
import styles from './cohorts.module.css';
import { useRating } from './use-rating.ts';

const SUBJECT_KEYS = [...'QWERTYUIOPAS'];
const EVENT_KEYS = [...'1234567890N'];
const RATING_MONTAGE_KEYS = RATING_MONTAGES.map((name) => MONTAGE_KEYS[MONTAGE_NAMES.indexOf(name)]);
const FIRST_UV_PER_MM = 15;
/** A spike is a moment, and is underlined this far to both sides. */
const INSTANT_REACH_SECONDS = 0.1;

interface ChoicesProps {
  label: string;
  choices: readonly string[];
  keys: readonly string[];
  value: string | undefined;
  onChoose(value: string): void;
}

function Choices({ label, choices, keys, value, onChoose }: ChoicesProps): ReactElement {
  const bindings = choices.map((choice, index) => ({
    keys: [keys[index]],
    label: choice,
    isOnce: true,
    run: () => onChoose(choice),
  }));
  useKeys(label, bindings);
  return (
    <div className={styles.choices} role="group" aria-label={label}>
      <span className="hint">{label}</span>
      {choices.map((choice, index) => (
        <Button
          key={choice}
          variant={choice === value ? 'primary' : 'plain'}
          aria-pressed={choice === value}
          onClick={() => onChoose(choice)}
        >
          <kbd>{keys[index]}</kbd> {choice}
        </Button>
      ))}
    </div>
  );
}

export function RatingScreen({
  round,
  rater,
  close,
}: {
  round: RoundStatus;
  rater: number;
  close(): void;
}): ReactElement {
  const [montageIndex, setMontageIndex] = useState(0);
  const [uvPerMm, setUvPerMm] = useState(FIRST_UV_PER_MM);
  const [pixelsPerMm] = usePixelsPerMm();
  const montage = RATING_MONTAGES[montageIndex];
  const { turn, total, clip, isReady, answer, choose, step } = useRating(round, rater, montage, close);
  const enlarge = (by: 1 | -1): void => setUvPerMm(stepped(UV_PER_MM, uvPerMm, by > 0 ? -1 : 1));
  const nextMontage = (): void => setMontageIndex((montageIndex + 1) % RATING_MONTAGES.length);

  useKeys('Rating', [
    {
      keys: ['ArrowLeft', 'ArrowRight'],
      label: 'Previous or next event',
      run: (key) => step(key === 'ArrowLeft' ? -1 : 1),
    },
    {
      keys: ['ArrowUp', 'ArrowDown'],
      label: 'Larger or smaller traces',
      run: (key) => enlarge(key === 'ArrowUp' ? 1 : -1),
    },
    { keys: ['M'], label: 'Next montage', run: nextMontage },
    {
      keys: RATING_MONTAGE_KEYS,
      label: 'Montages',
      run: (key) => setMontageIndex(RATING_MONTAGE_KEYS.indexOf(key)),
    },
  ]);

  return (
    <Dialog
      title={`${round.raters[rater].name}: event ${turn + 1} of ${total}`}
      size="full"
      onClose={() => close()}
    >
      <div className="row">
        <IconButton icon={ChevronLeft} label="Previous event (←)" onClick={() => step(-1)} />
        <IconButton icon={ChevronRight} label="Next event (→)" onClick={() => step(1)} />
        <Button onClick={nextMontage}>
          <kbd>M</kbd> {montageTitle(montage)}
        </Button>
        <IconButton icon={Minus} label="Smaller traces (↓)" onClick={() => enlarge(-1)} />
        <span>{uvPerMm} µV/mm</span>
        <IconButton icon={Plus} label="Larger traces (↑)" onClick={() => enlarge(1)} />
        <span className="hint grow">{clip && describeFilters(clip.page.filters)}</span>
        <span className="hint">Judge the underlined event. Two keys answer it; Esc stops.</span>
      </div>
      <div className={styles.clip} aria-busy={!isReady}>
        {clip === null && (
          <Banner tone="danger">The recording of this event is out of reach. Go on to the next.</Banner>
        )}
        {clip && (
          <EegCanvas page={clip.page} zeroSeconds={clip.event.onset} pixelsPerUv={pixelsPerMm / uvPerMm}>
            {({ frame }) => {
              const reach = clip.event.duration > 0 ? 0 : INSTANT_REACH_SECONDS;
              const [left, right] = [
                clip.event.onset - reach,
                Math.min(endOf(clip.event) + reach, endOf(frame)),
              ].map((seconds) => xAt(frame, seconds));
              return (
                <div
                  className={styles.extent}
                  style={{ left, width: right - left, top: frame.top, height: frame.height }}
                />
              );
            }}
          </EegCanvas>
        )}
      </div>
      <Choices
        label="Subject"
        choices={round.groups}
        keys={SUBJECT_KEYS}
        value={answer.subjectType}
        onChoose={(subjectType) => choose({ subjectType })}
      />
      <Choices
        label="Event"
        choices={EVENT_TYPES}
        keys={EVENT_KEYS}
        value={answer.eventType}
        onChoose={(eventType) => choose({ eventType })}
      />
    </Dialog>
  );
}
