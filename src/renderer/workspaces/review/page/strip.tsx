import { type PointerEvent, type ReactElement, useCallback, useMemo } from 'react';
import { hypnogramOf } from '../../../../core/eeg/sleep-stages.ts';
import overviewAnalysis from '../../../../core/trends/overview.analysis.ts';
import { type Frame, secondsAt } from '../../../../shared/figures/page/geometry.ts';
import { drawHypnogram } from '../../../../shared/review/figures/hypnogram.ts';
import {
  across,
  drawArtefactShare,
  drawEventDensity,
  drawTrends,
  layOutStrip,
  stripFigure,
} from '../../../../shared/review/figures/strip.ts';
import { isConfirmed } from '../../../../shared/study.ts';
import { elapsedText } from '../../../../shared/time.ts';
import { useUpkeep } from '../../../analysis/use-upkeep.ts';
import { boxStyle } from '../../../eeg/eeg-canvas.tsx';
import { type Paint, usePainting } from '../../../eeg/use-painting.ts';
import { FigureActions } from '../../../figures/figure-view.tsx';
import { useShownArtefacts } from '../../../state/artefacts.ts';
import { useCurrent } from '../../../state/current.ts';
import { useEvents } from '../../../state/events.ts';
import { Button } from '../../../ui/button.tsx';
import { useSize } from '../../../ui/use-size.ts';
import { useReview } from '../../../state/review.ts';
import { useListedEvents } from '../../../events/use-listed-events.ts';
import styles from './page.module.css';
import { useNavigation } from '../use-navigation.ts';

/** The whole recording, with the page's place in it. Its event lane follows the list's filter. */
export function Strip(): ReactElement {
  const { header } = useCurrent().recording;
  const events = useListedEvents();
  const artefacts = useShownArtefacts();
  const hasPage = useReview((review) => review.painted !== null);
  const { run, isOutdated, job, error, start } = useUpkeep(overviewAnalysis, hasPage);
  const overview = isOutdated ? undefined : run?.result;
  const [box, { width, height }] = useSize();
  const { events: all } = useEvents();
  const hypnogram = useMemo(
    () => hypnogramOf(all.filter(isConfirmed), header.durationSeconds),
    [all, header],
  );
  const hasStages = hypnogram.length > 0;
  const strip = useMemo(
    () => layOutStrip(width, height, header.durationSeconds, hasStages),
    [width, height, header, hasStages],
  );
  const trends = usePainting(
    width,
    height,
    useCallback<Paint>(
      (pen, palette) => drawTrends(pen, strip, header, overview, palette),
      [strip, header, overview],
    ),
  );
  const spoilt = usePainting(
    width,
    height,
    useCallback<Paint>(
      (pen, palette) => drawArtefactShare(pen, strip, artefacts, palette),
      [strip, artefacts],
    ),
  );
  const density = usePainting(
    width,
    height,
    useCallback<Paint>(
      (pen, palette) => {
        drawEventDensity(pen, strip, events, palette);
        if (strip.stages) drawHypnogram(pen, strip.frame, strip.stages, hypnogram, palette);
      },
      [strip, events, hypnogram],
    ),
  );
  return (
    <section
      ref={box}
      className={styles.strip}
      aria-label="Whole recording"
      data-staged={hasStages || undefined}
    >
      <canvas
        ref={trends}
        style={{ width, height }}
        role="img"
        aria-label={overview ? 'Spectrograms and amplitude' : 'Time line'}
      />
      <canvas
        ref={spoilt}
        style={{ width, height }}
        role="img"
        aria-label="Share of channels with artefact"
      />
      <canvas
        ref={density}
        style={{ width, height }}
        role="img"
        aria-label={hasStages ? 'Event density and hypnogram' : 'Event density'}
      />
      {width > 0 && <Scrubber frame={strip.frame} />}
      {overview ? (
        <div className={styles.stripActions}>
          <FigureActions
            title="The whole recording"
            draw={(palette) => stripFigure(header, overview, events, palette, artefacts, hypnogram)}
          />
        </div>
      ) : (
        <div className={styles.stripNote} style={boxStyle(strip.spectrograms)}>
          <span className="hint truncate">
            {job ? `Drawing the spectrogram… ${Math.round(100 * job.fraction)}%` : error}
          </span>
          {!job && !error && <Button onClick={() => void start(undefined)}>Draw the spectrogram</Button>}
        </div>
      )}
    </section>
  );
}

function Scrubber({ frame }: { frame: Frame }): ReactElement {
  const navigation = useNavigation();
  const onset = useReview((review) => review.onset);
  const duration = useReview((review) => review.duration);
  const secondsOf = ({ clientX, currentTarget }: PointerEvent): number =>
    secondsAt(frame, frame.left + clientX - currentTarget.getBoundingClientRect().left);
  return (
    <>
      <div className={styles.place} style={across(frame, { onset, duration })} />
      <div
        className={styles.scrubber}
        style={boxStyle(frame)}
        role="slider"
        tabIndex={0}
        aria-label="Place in the recording"
        aria-valuemin={0}
        aria-valuemax={frame.duration}
        aria-valuenow={onset}
        aria-valuetext={elapsedText(onset)}
        onMouseDown={(event) => event.preventDefault()}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          navigation.centreOn(secondsOf(event));
        }}
        onPointerMove={(event) =>
          event.currentTarget.hasPointerCapture(event.pointerId) && navigation.centreOn(secondsOf(event))
        }
      />
    </>
  );
}
