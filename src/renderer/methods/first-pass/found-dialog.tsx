import { type ReactElement, useEffect, useState } from 'react';
import { clamp } from '../../../core/stats/descriptive.ts';
import { studiesApi } from '../../../shared/api/studies.ts';
import { toDecide } from '../../../shared/first-pass/cards.ts';
import { leftOutText } from '../../../shared/first-pass/wording.ts';
import { formatNumber } from '../../../shared/format.ts';
import { otherPatientWarning } from '../../../shared/other-patient.ts';
import { cleanedCopyOf } from '../../../shared/scanner/copy.ts';
import { statusesText, type StudyEvent, studyTitle, timelineOf } from '../../../shared/study.ts';
import type { Decision } from '../../events/edits.ts';
import { showGallery } from '../../events/gallery.tsx';
import { useTileView } from '../../events/use-tile-view.tsx';
import { call } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { type KeyBinding, useKeys } from '../../state/keys.ts';
import { goTo, selectRecording, showMoment, usePlace } from '../../state/place.ts';
import { saveSetting } from '../../state/settings.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, showDialog } from '../../ui/dialog.tsx';
import { Banner } from '../../ui/layout.tsx';
import { useSize } from '../../ui/use-size.ts';
import { FindingCardView } from './finding-card.tsx';
import styles from './found.module.css';
import { FOUND_SEEN_SETTING } from './show-found.ts';
import { useCardDecisions } from './use-card-decisions.ts';
import { useCards } from './use-cards.ts';

export async function showFoundDialog(): Promise<void> {
  let recordingId = usePlace.getState().recordingId ?? undefined;
  while (recordingId) recordingId = await showCardsOf(recordingId);
}

/** Gives the recording that the reader asked for next. Scanner EEG is shown as its cleaned copy, which was searched. */
async function showCardsOf(recordingId: string): Promise<string | undefined> {
  const study = await call(studiesApi.holding, { recordingId });
  if (!study) return undefined;
  const shownId = cleanedCopyOf(study, recordingId)?.id ?? recordingId;
  if (shownId !== usePlace.getState().recordingId) await selectRecording(shownId);
  const openedAt = performance.now();
  return showDialog<string>((close) => <Found openedAt={openedAt} close={() => close()} showOther={close} />);
}

/** The focus goes along with the current card, so that only one looks chosen. */
function follow(button: HTMLButtonElement | null): void {
  button?.scrollIntoView({ block: 'nearest' });
  if (button?.parentElement?.contains(document.activeElement)) button.focus();
}

function Found(props: {
  openedAt: number;
  close(): void;
  showOther(recordingId: string): void;
}): ReactElement {
  const { openedAt, close, showOther } = props;
  const { cards, elsewhere, remarks, leftOut, isDone } = useCards(openedAt);
  const decisions = useCardDecisions(cards);
  const { members } = decisions;
  const { study, recording } = useCurrent();
  const timelineId = timelineOf(recording);
  useEffect(() => void (isDone && saveSetting(timelineId, FOUND_SEEN_SETTING, 'done')), [isDone, timelineId]);
  const isOpen = (own: readonly StudyEvent[]): boolean => own.some(({ status }) => status === 'proposed');
  const [place, setPlace] = useState(() => Math.max(0, members.findIndex(isOpen)));

  const own = members[place] ?? [];
  const [box, { height }] = useSize();
  const { uvPerMm, viewText } = useTileView(own[0], height);
  const left = members.filter(isOpen).length;

  const stranger = otherPatientWarning(study, recording);
  const patient = studyTitle(study);
  const here = elsewhere.length > 0 ? ' in this recording' : '';
  const decidable = toDecide(own);
  const howMany = own.length > 1 && decidable.length > 0 ? ` ${formatNumber(decidable.length)}` : '';

  const goToCard = (wanted: number): void => setPlace(clamp(wanted, 0, Math.max(0, cards.length - 1)));
  const decide = (decision: Decision): void => {
    if (decidable.length > 0) decisions.decide(place, decidable, decision);
    goToCard(place + 1);
  };
  const visit = ({ onset, id }: StudyEvent): void => {
    showMoment(onset, cards[place].whole ? undefined : id);
    close();
  };
  const oneByOne = (): void => showGallery(own, close);
  const takeBack = async (): Promise<void> => {
    const at = await decisions.undo();
    if (at >= 0) setPlace(at);
  };
  const bindings: KeyBinding[] = [
    {
      keys: ['A', 'R'],
      label: 'Accept or reject the card',
      isOnce: true,
      run: (key) => decide(key === 'A' ? 'accepted' : 'rejected'),
    },
    { keys: ['V'], label: 'View its events one by one', run: () => own.length > 1 && oneByOne() },
    { keys: ['ArrowRight', 'N'], label: 'Next card', run: () => goToCard(place + 1) },
    { keys: ['ArrowLeft', 'P'], label: 'Previous card', run: () => goToCard(place - 1) },
    { keys: ['G'], label: 'Go there in the EEG', run: () => visit(own[0]) },
    { keys: ['Ctrl+Z'], label: 'Undo', run: () => void takeBack() },
  ];
  useKeys('What was found', own.length > 0 ? bindings : []);

  const actions = (
    <>
      {own.length > 0 && (
        <>
          <Button disabled={decidable.length === 0} onClick={() => decide('accepted')}>
            <kbd>A</kbd> Accept{howMany}
          </Button>
          <Button disabled={decidable.length === 0} onClick={() => decide('rejected')}>
            <kbd>R</kbd> Reject{howMany}
          </Button>
          {own.length > 1 && (
            <Button onClick={oneByOne}>
              <kbd>V</kbd> One by one
            </Button>
          )}
          <span className="hint">
            <kbd>←</kbd> <kbd>→</kbd> move <kbd>G</kbd> go there
          </span>
        </>
      )}
      <span className="grow" />
      <span role="status">
        {cards.length > 0 && (left > 0 ? `${left} of ${cards.length} to decide` : `All decided${here}`)}
      </span>
      <Button
        onClick={() => {
          goTo('report');
          close();
        }}
      >
        Write the report
      </Button>
      <Button variant="primary" onClick={close}>
        Read the EEG
      </Button>
    </>
  );
  return (
    <Dialog
      title={`What was found: ${recording.name.startsWith(patient) ? '' : `${patient}, `}${recording.name}`}
      size={cards.length > 0 ? 'full' : 'medium'}
      onClose={close}
      actions={actions}
    >
      {stranger && <Banner tone="warning">{stranger}</Banner>}
      <div ref={box} className={styles.found}>
        <div className={styles.list} tabIndex={-1}>
          {cards.length === 0 && <p>Nothing is proposed{here}.</p>}
          {cards.map(({ key, title }, index) => (
            <button
              key={key}
              ref={index === place ? follow : undefined}
              type="button"
              aria-current={index === place}
              data-open={isOpen(members[index])}
              onClick={() => setPlace(index)}
            >
              <strong>{title}</strong>
              <span className="hint">{statusesText(members[index])}</span>
            </button>
          ))}
          {elsewhere.length > 0 && <h3>In other recordings</h3>}
          {elsewhere.map(({ recordingId, title, names }) => (
            <button
              key={recordingId}
              type="button"
              className={styles.elsewhere}
              onClick={() => showOther(recordingId)}
            >
              <strong>{title}&nbsp;→</strong>
              <span className="hint truncate" title={names}>
                Proposed: {names}
              </span>
            </button>
          ))}
          {leftOut.length > 0 && (
            <details className="hint">
              <summary>{leftOutText(leftOut)}</summary>
              {leftOut.map(({ name, text }) => (
                <p key={name}>{text}</p>
              ))}
            </details>
          )}
          {remarks.map((remark) => (
            <p key={remark} className="hint">
              {remark}
            </p>
          ))}
        </div>
        {cards[place] && (
          <FindingCardView
            key={cards[place].key}
            card={cards[place]}
            events={own}
            uvPerMm={uvPerMm}
            onVisit={visit}
            onDecide={(event, decision) => decisions.decide(place, [event], decision)}
          >
            {viewText}
          </FindingCardView>
        )}
      </div>
    </Dialog>
  );
}
