import { useEffect, useMemo, useRef, useState } from 'react';
import { CancelledError, messageOf } from '../../../core/errors.ts';
import { reportApi, type ReportPreview } from '../../../shared/api/report.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import type { Finding } from '../../../shared/findings/finding.ts';
import { REPORT_SETTINGS } from '../../../shared/report.ts';
import { call, useLoaded } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { useJobs } from '../../state/jobs.ts';
import { useSetting } from '../../state/settings.ts';
import { useIsElapsed } from '../../state/time.ts';

/** The PDF is set again once typing has paused for this long. */
const PAUSE_MS = 700;

interface Answer {
  request: object;
  preview?: ReportPreview;
  problem?: string;
}

interface PreviewState extends Omit<Answer, 'request'> {
  findings: Finding[];
  isCurrent: boolean;
  /** Whether something waits for the pages. */
  isAwaited: boolean;
  renew(): void;
  /** Acts on the pages now or, while they are being set, as soon as they are. */
  whenCurrent(act: (preview: ReportPreview) => void): void;
}

/** The real PDF, kept up with whatever goes into it. The last one stays while the next is set. */
export function usePreview(anonymised: boolean): PreviewState {
  const { study } = useCurrent();
  const studyId = study.id;
  const { events } = useEvents();
  const figures = useLoaded(reportApi.figures, { studyId });
  const signatures = useLoaded(reportApi.signatures, { studyId });
  const [draft] = useSetting(studyId, REPORT_SETTINGS.draft, null);
  const [letterhead] = useSetting(LIBRARY, REPORT_SETTINGS.letterhead, null);
  const [paper] = useSetting(LIBRARY, REPORT_SETTINGS.paper, null);
  const [isElapsed] = useIsElapsed();
  // An analysis of this study that ends while this is on screen brings new findings.
  const ids = [studyId, ...study.recordings.map(({ id }) => id)];
  const analyses = useJobs(
    ({ jobs }) => jobs.filter(({ tag }) => ids.some((id) => tag.startsWith(id))).length,
  );
  const [renewals, setRenewals] = useState(0);
  const request = useMemo(
    () => ({
      anonymised,
      causes: [study, events, figures, signatures, draft, letterhead, paper, isElapsed, analyses, renewals],
    }),
    [anonymised, study, events, figures, signatures, draft, letterhead, paper, isElapsed, analyses, renewals],
  );

  const [answer, setAnswer] = useState<Answer>();
  const hasAsked = useRef(false);
  useEffect(() => {
    let isWanted = true;
    const ask = (): void => {
      hasAsked.current = true;
      call(reportApi.preview, { studyId, anonymised: request.anonymised }).then(
        (preview) => isWanted && setAnswer({ request, preview }),
        (error: unknown) =>
          isWanted &&
          setAnswer({
            request,
            problem: error instanceof CancelledError ? 'The preview was cancelled.' : messageOf(error),
          }),
      );
    };
    const timer = setTimeout(ask, hasAsked.current ? PAUSE_MS : 0);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [studyId, request]);

  const current = answer?.request === request ? answer : undefined;
  const [awaited, setAwaited] = useState<{ after?: Answer }>();
  const waiting = useRef<(preview: ReportPreview) => void>(undefined);
  useEffect(() => {
    if (current?.preview && !anonymised) waiting.current?.(current.preview);
    if (current) waiting.current = undefined;
  }, [current, anonymised]);
  return {
    preview: answer?.preview,
    findings: answer?.preview?.findings ?? [],
    problem: answer?.problem,
    isCurrent: Boolean(current?.preview),
    isAwaited: awaited !== undefined && awaited.after === answer,
    whenCurrent(act) {
      if (current?.preview) return act(current.preview);
      waiting.current = act;
      setAwaited({ after: answer });
    },
    renew: () => setRenewals((count) => count + 1),
  };
}
