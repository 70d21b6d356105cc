import { useEffect, useMemo } from 'react';
import artefacts from '../../../core/artefacts/artefacts.analysis.ts';
import type { EegEvent } from '../../../core/eeg/events.ts';
import { artefactMarks, overruledArtefacts } from '../../../core/eeg/reading.ts';
import { isConfirmed, UPKEEP_KEY } from '../../../shared/study.ts';
import { useUpkeep } from '../../analysis/use-upkeep.ts';
import { useArtefactStore, useShowsArtefacts } from '../../state/artefacts.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';

/** Draws nothing. It keeps the open recording's artefact map current, for the page and the strip. */
export function ArtefactUpkeep(): null {
  const recordingId = useCurrent().recording.id;
  const [shows] = useShowsArtefacts();
  const { run, isOutdated } = useUpkeep(artefacts, shows, UPKEEP_KEY);
  const found = isOutdated ? undefined : run?.result;
  const { events } = useEvents();
  // As text, so that the map of a long recording is not made again when some other event changes.
  const marks = useMemo(() => JSON.stringify(artefactMarks(events.filter(isConfirmed))), [events]);
  useEffect(() => {
    const map = found && overruledArtefacts(found, JSON.parse(marks) as EegEvent[]);
    useArtefactStore.setState({ recordingId, map });
  }, [recordingId, found, marks]);
  return null;
}
