import { useSuspenseQuery } from '@tanstack/react-query';
import { NO_SEIZURE_CAUTION } from '../../../core/patterns/pattern.ts';
import type { PatternsResult } from '../../../core/patterns/patterns.analysis.ts';
import { reportApi } from '../../../shared/api/report.ts';
import { runsApi } from '../../../shared/api/runs.ts';
import { type FirstPassNote, workListApi } from '../../../shared/api/work-list.ts';
import { asDecided } from '../../../shared/findings/decisions.ts';
import { FINDING_KINDS } from '../../../shared/findings/finding.ts';
import { findingName, findingSentence } from '../../../shared/findings/wording.ts';
import { cardsOf, type FindingCard, undecidedByTimeline } from '../../../shared/first-pass/cards.ts';
import { UNIT_NOTE } from '../../../shared/first-pass/wording.ts';
import { EMPTY_DRAFT, REPORT_SETTINGS } from '../../../shared/report.ts';
import { timelineOf } from '../../../shared/study.ts';
import { call } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { useSetting } from '../../state/settings.ts';
import { useMomentText } from '../../state/time.ts';

interface FoundInRecording {
  cards: FindingCard[];
  /** The study's other recordings that have proposals. */
  elsewhere: { recordingId: string; title: string; names: string }[];
  remarks: string[];
  leftOut: FirstPassNote[];
  isDone: boolean;
}

/** As they were on opening, so that a card keeps its place and words when it is decided. */
export function useCards(openedAt: number): FoundInRecording {
  const { study, recording } = useCurrent();
  const { events } = useEvents();
  const [{ edits }] = useSetting(study.id, REPORT_SETTINGS.draft, EMPTY_DRAFT);
  const momentText = useMomentText();
  const recordingId = timelineOf(recording);
  return useSuspenseQuery({
    queryKey: ['found', openedAt],
    async queryFn() {
      const [all, run, pass] = await Promise.all([
        call(reportApi.findings, { studyId: study.id }),
        call(runsApi.latest, { recordingId: recording.id, name: 'patterns' }),
        call(workListApi.firstPass, { recordingId }),
      ]);
      const findings = all.filter((finding) => finding.recordingId === recordingId);
      const patterns = (run?.result as PatternsResult | undefined)?.events ?? [];
      const background = findings.filter(
        ({ kind, state }) => state === 'measured' && FINDING_KINDS[kind].group === 'background',
      );
      const notes = pass?.notes ?? [];
      const leftOut = notes.filter(({ name }) => name && name !== UNIT_NOTE);
      return {
        cards: cardsOf(findings, events, patterns, momentText),
        elsewhere: [...undecidedByTimeline(asDecided(all, edits))]
          .filter(([id]) => id !== recordingId)
          .map(([id, undecided]) => ({
            recordingId: id,
            title: study.recordings.find((other) => other.id === id)?.name ?? '',
            names: [...new Set(undecided.map((finding) => findingName(finding)))].join(', '),
          })),
        remarks: [
          ...(pass?.state === 'waiting' ? ['The first pass has not finished yet.'] : []),
          ...background.map((finding) => findingSentence(finding)),
          ...notes.filter((note) => !leftOut.includes(note)).map(({ text }) => text),
          NO_SEIZURE_CAUTION,
        ],
        leftOut,
        isDone: pass?.state === 'done',
      };
    },
  }).data;
}
