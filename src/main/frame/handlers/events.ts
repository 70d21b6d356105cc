import { eventsApi } from '../../../shared/api/events.ts';
import { handle } from './handler.ts';

export default [
  handle(eventsApi.list, ({ recordingId }, { library }) => library.events.list(recordingId)),
  handle(eventsApi.edit, (edit, { library, publish }) =>
    publish(library.events.edit(edit.recordingId, edit)),
  ),
  handle(eventsApi.propose, (proposal, { library, publish }) =>
    publish(library.events.propose(proposal.recordingId, proposal)),
  ),
  handle(eventsApi.undo, ({ recordingId }, { library, publish }) =>
    publish(library.events.undo(recordingId)),
  ),
  handle(eventsApi.redo, ({ recordingId }, { library, publish }) =>
    publish(library.events.redo(recordingId)),
  ),
];
