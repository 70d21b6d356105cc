import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { LABELS } from '../../../core/eeg/events.ts';
import { proposalSetOf } from '../../../core/spikes/search.ts';
import { workListApi } from '../../../shared/api/work-list.ts';
import { counted } from '../../../shared/format.ts';
import { GPFA_PROPOSALS } from '../../../shared/gpfa/verdicts.ts';
import { PATTERN_PROPOSALS } from '../../../shared/patterns/listing.ts';
import { type StudyEvent, timelineOf } from '../../../shared/study.ts';
import { call, useApi } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { useKeys } from '../../state/keys.ts';
import { usePlace } from '../../state/place.ts';
import { useSetting } from '../../state/settings.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Banner } from '../../ui/layout.tsx';
import { FOUND_SEEN_SETTING, showFound } from './show-found.ts';

const FIRST_PASS_SETS = [PATTERN_PROPOSALS, GPFA_PROPOSALS, proposalSetOf(LABELS.spike, 'candidates')];

function isLeftByFirstPass({ status, proposalSet }: StudyEvent): boolean {
  return status === 'proposed' && FIRST_PASS_SETS.includes(proposalSet ?? '');
}

/** Tells of a first pass that ended, well or badly, while its recording was open. */
export default function FirstPassBanner(): ReactElement | null {
  const { study, recording } = useCurrent();
  const recordingId = timelineOf(recording);
  const pass = useApi(workListApi.firstPass, { recordingId }).data;
  const { events } = useEvents();
  const [seen, setSeen] = useSetting(recordingId, FOUND_SEEN_SETTING, '');
  const isInReview = usePlace(({ workspace }) => workspace === 'review');
  useKeys('Recording', [{ keys: ['W'], label: 'What was found', run: () => void showFound() }]);
  if (!pass || !isInReview || seen === pass.state) return null;

  const withDismiss = (button: ReactElement): ReactElement => (
    <>
      {button}
      <IconButton icon={X} label="Dismiss this notice" onClick={() => setSeen(pass.state)} />
    </>
  );
  if (pass.state === 'failed') {
    const again = (): void => void call(workListApi.requestFirstPass, { studyId: study.id });
    return (
      <Banner tone="warning" actions={withDismiss(<Button onClick={again}>Try again</Button>)}>
        The first pass failed. {pass.notes[0]?.text}
      </Banner>
    );
  }
  const proposed = pass.state === 'done' ? events.filter(isLeftByFirstPass).length : 0;
  if (proposed === 0) return null;
  const show = (
    <Button variant="primary" title="W" onClick={() => void showFound()}>
      Show what was found
    </Button>
  );
  return (
    <Banner actions={withDismiss(show)}>
      The first pass is done, with {counted(proposed, 'event')} proposed.
    </Banner>
  );
}
