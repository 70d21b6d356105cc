import { artefactsOf } from '../../../../core/artefacts/find-artefacts.ts';
import { summariseArtefacts } from '../../../../core/artefacts/summary.ts';
import artefacts from '../../../../core/artefacts/artefacts.analysis.ts';
import { artefactEvents } from '../../../../core/eeg/artefact-map.ts';
import { type EegEvent, LABELS } from '../../../../core/eeg/events.ts';
import { isIntracranial } from '../../../../core/eeg/scalp.ts';
import { artefactFacts } from '../../../../shared/artefacts/wording.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { addSegmentsFlag, withSegments } from '../segments-flag.ts';

export default analysisCommand({
  analysis: {
    ...artefacts,
    async run(request, context) {
      const map = await artefactsOf(request, context);
      const events = artefactEvents(map).map((event): EegEvent =>
        event.label === 'marked' ? { ...event, label: LABELS.artefact } : event,
      );
      return { events, ...summariseArtefacts(map, request.recording.segments) };
    },
  },
  summary: 'Map muscle, eye, electrode and movement artefacts and flat stretches, by channel',
  configure: addSegmentsFlag,
  input: withSegments,
  events: ({ events }) => events,
  output(result, _, { channels }) {
    if (isIntracranial(channels)) warn('On depth and strip contacts only flat stretches are looked for.');
    return { json: result, text: textTable(artefactFacts(result)) };
  },
});
