import {
  AudioLines,
  ChevronLeft,
  ChevronRight,
  Clock,
  PanelBottom,
  PanelRight,
  Pause,
  Play,
  Highlighter,
} from 'lucide-react';
import { memo, type ReactElement, type ReactNode, useEffect } from 'react';
import { valueAt } from '../../../../core/review/measure.ts';
import { LIBRARY } from '../../../../shared/api/session.ts';
import { artefactUnder } from '../../../../shared/figures/page/artefact-shading.ts';
import { unitText } from '../../../../shared/figures/page/draw-page.ts';
import { formatNumber } from '../../../../shared/format.ts';
import { elapsedText } from '../../../../shared/time.ts';
import { useShownArtefacts, useShowsArtefacts } from '../../../state/artefacts.ts';
import { useCurrent } from '../../../state/current.ts';
import { type KeyBinding, useKeys } from '../../../state/keys.ts';
import { useSetting } from '../../../state/settings.ts';
import { useIsElapsed, useMomentText, useTimeLine } from '../../../state/time.ts';
import { Button, IconButton } from '../../../ui/button.tsx';
import { Select } from '../../../ui/fields.tsx';
import { stepped } from '../../../eeg/steps.ts';
import { useReview, useReviewStore } from '../../../state/review.ts';
import { showHeadPlots, showSpectrum } from '../fields/show-plots.ts';
import { useFullTrends, usePanels } from '../panels.ts';
import { showGoToDialog } from './go-to-dialog.tsx';
import { NotchOffer } from './notch-offer.tsx';
import styles from './page.module.css';
import { useNavigation } from '../use-navigation.ts';

const PAGES_A_SECOND = [0.1, 0.2, 0.5, 1, 2, 3, 5, 10];
const RATE_CHOICES = PAGES_A_SECOND.map((value) => ({
  value,
  label: value < 1 ? `${1 / value} s a page` : `${value} ${value > 1 ? 'pages' : 'page'}/s`,
}));

/** The bar under the page: paging, the time, the reading under the mouse, and the page's own buttons. */
export function Transport({ children }: { children: ReactNode }): ReactElement {
  return (
    <div className={styles.transport}>
      <Paging />
      <Position />
      <PointerReading />
      <NotchOffer />
      <Tools />
      {children}
      <PanelButtons />
    </div>
  );
}

const Paging = memo(() => {
  const { durationSeconds } = useCurrent().recording.header;
  const review = useReviewStore();
  const navigation = useNavigation();
  const isPlaying = useReview((state) => state.isPlaying);
  const [rate, setRate] = useSetting(LIBRARY, 'review.pagesASecond', 1);
  const togglePlaying = (): void => review.setState({ isPlaying: !isPlaying });

  // Neither the timer nor a held key runs ahead of the screen, so no page goes by unseen.
  useEffect(() => {
    if (!isPlaying) return undefined;
    const turn = (): unknown =>
      navigation.isSettled() && !navigation.turn(1) && review.setState({ isPlaying: false });
    const timer = setInterval(turn, 1000 / rate);
    return () => clearInterval(timer);
  }, [review, navigation, isPlaying, rate]);
  const paced =
    (move: (direction: 1 | -1) => unknown): KeyBinding['run'] =>
    (key, { repeat }) => {
      if (!repeat || navigation.isSettled()) move(/Left|Up/.test(key) ? -1 : 1);
    };

  useKeys('Paging', [
    {
      keys: ['ArrowLeft', 'ArrowRight', 'PageUp', 'PageDown'],
      label: 'Turn a page',
      run: paced(navigation.turn),
    },
    {
      keys: ['Shift+ArrowLeft', 'Shift+ArrowRight'],
      label: 'Move by a second',
      run: paced(navigation.shift),
    },
    {
      keys: ['Home', 'End'],
      label: 'First and last page',
      run: (key) => navigation.startAt(key === 'Home' ? 0 : durationSeconds),
    },
    { keys: ['Space'], label: 'Start and stop auto-paging', run: togglePlaying },
    {
      keys: ['-', '+', '='],
      label: 'Slower and faster auto-paging',
      run: (key) => setRate(stepped(PAGES_A_SECOND, rate, key === '-' ? -1 : 1)),
    },
    { keys: ['G'], label: 'Go to a time', run: showGoToDialog },
  ]);
  return (
    <>
      <IconButton icon={ChevronLeft} label="Previous page" onClick={() => navigation.turn(-1)} />
      <IconButton
        icon={isPlaying ? Pause : Play}
        label="Auto-paging"
        aria-pressed={isPlaying}
        onClick={togglePlaying}
      />
      <IconButton icon={ChevronRight} label="Next page" onClick={() => navigation.turn(1)} />
      <Select
        label="Auto-paging speed"
        layout="bare"
        value={rate}
        choices={RATE_CHOICES}
        onChange={setRate}
      />
    </>
  );
});

function Position(): ReactElement {
  const { durationSeconds, startTime } = useTimeLine();
  const momentText = useMomentText();
  const [isElapsed, setElapsed] = useIsElapsed();
  const onset = useReview((review) => review.onset);
  useKeys('View', [{ keys: ['K'], label: 'Time of day or elapsed time', run: () => setElapsed(!isElapsed) }]);
  return (
    <Button
      variant="quiet"
      icon={Clock}
      className="numeric"
      title="Go to a time (G)"
      onClick={showGoToDialog}
    >
      {momentText(onset)}{' '}
      <span className="hint">
        {startTime && elapsedText(onset)} of {elapsedText(durationSeconds)}
      </span>
    </Button>
  );
}

function PointerReading(): ReactElement {
  const momentText = useMomentText();
  const at = useReview((review) => review.pointer ?? review.cursor);
  const trace = useReview((review) => review.painted?.traces.find(({ label }) => label === at?.traces[0]));
  const artefacts = useShownArtefacts();
  const parts = at && [
    momentText(at.onset, 2),
    `${formatNumber(at.onset, 3)} s`,
    trace && `${trace.label}  ${formatNumber(valueAt(trace, at.onset))} ${unitText(trace.unit)}`,
    trace && artefacts && artefactUnder(artefacts, trace, at.onset),
  ];
  return <span className="grow truncate hint numeric">{parts?.filter(Boolean).join(' · ')}</span>;
}

const Tools = memo(() => {
  useKeys('Cursor', [
    { keys: ['F'], label: 'Spectrum of the selection or the page', run: showSpectrum },
    { keys: ['H'], label: 'Head plots: series, mean and F-map', run: showHeadPlots },
  ]);
  return (
    <Button
      variant="quiet"
      icon={AudioLines}
      title="Spectrum of the selection or the page (F)"
      onClick={showSpectrum}
    >
      Spectrum
    </Button>
  );
});

const PanelButtons = memo(() => {
  const [panels, toggle] = usePanels();
  const [, toggleFullTrends] = useFullTrends();
  const [showsArtefacts, setShowsArtefacts] = useShowsArtefacts();
  useKeys('View', [
    { keys: ['T'], label: 'Shade artefacts, or not', run: () => setShowsArtefacts(!showsArtefacts) },
    { keys: ['D'], label: 'All trends, or back to the EEG', run: toggleFullTrends },
  ]);
  return (
    <>
      <IconButton
        icon={Highlighter}
        label="Shade artefacts"
        aria-pressed={showsArtefacts}
        onClick={() => setShowsArtefacts(!showsArtefacts)}
      />
      <IconButton
        icon={PanelBottom}
        label={`${panels.strip ? 'Hide' : 'Show'} the trends`}
        onClick={() => toggle('strip')}
      />
      <IconButton
        icon={PanelRight}
        label={`${panels.side ? 'Hide' : 'Show'} the side panel`}
        onClick={() => toggle('side')}
      />
    </>
  );
});
