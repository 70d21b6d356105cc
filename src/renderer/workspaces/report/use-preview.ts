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

/** The PDF is set again once typing has paused for this long. */
const PAUSE_MS = 700;

interface Answer {
  request: object;
  preview?: ReportPreview;
  problem?: string;
}

/** The real PDF, kept up with whatever goes into it. The last one stays while the next is set. */
export function usePreview(
  anonymised: boolean,
): Omit<Answer, 'request'> & { findings: Finding[]; isCurrent: boolean; renew(): void } {
  const { study } = useCurrent();
  const studyId = study.id;
  const { events } = useEvents();
  const figures = useLoaded(reportApi.figures, { studyId });
  const signatures = useLoaded(reportApi.signatures, { studyId });
  const [draft] = useSetting(studyId, REPORT_SETTINGS.draft, null);
  const [letterhead] = useSetting(LIBRARY, REPORT_SETTINGS.letterhead, null);
  const [paper] = useSetting(LIBRARY, REPORT_SETTINGS.paper, null);
  // An analysis that ends while this is on screen brings new findings.
  const analyses = useJobs(({ jobs }) => jobs.filter(({ tag }) => !tag.startsWith('report')).length);
  const [renewals, setRenewals] = useState(0);
  const request = useMemo(
    () => ({
      anonymised,
      causes: [study, events, figures, signatures, draft, letterhead, paper, analyses, renewals],
    }),
    [anonymised, study, events, figures, signatures, draft, letterhead, paper, analyses, renewals],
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
  return {
    preview: answer?.preview,
    findings: answer?.preview?.findings ?? [],
    problem: answer?.problem,
    isCurrent: answer?.request === request && Boolean(answer.preview),
    renew: () => setRenewals((count) => count + 1),
  };
}
