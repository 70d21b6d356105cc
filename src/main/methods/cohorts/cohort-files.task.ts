import { blindClip } from '../../../core/cohorts/blind-clip.ts';
import type { RatingItem } from '../../../core/cohorts/rating.ts';
import type { MontageName } from '../../../core/eeg/montages.ts';
import { DEFAULT_VIEW, readPage } from '../../../core/review/page.ts';
import { readEventFile } from '../../frame/files/event-files.ts';
import type { StudySource } from '../../frame/files/file-state.ts';
import { openRecording } from '../../frame/files/open-recording.ts';
import { defineDiskTask } from '../../frame/jobs/disk.ts';
import { readParticipants } from './participants.ts';
import { recordingsAt } from './recording-folder.ts';

/** Each is given first the path by which the disk's thread tells one server's work from another's. */
export default defineDiskTask('cohort-files', {
  participants: readParticipants,
  events: readEventFile,
  recordingsAt: (_first: string, paths: string[]) => recordingsAt(paths),

  clip(_path: string, source: StudySource, item: RatingItem, montage: MontageName) {
    using file = openRecording(source);
    const { clip, shown, eventOnset } = blindClip(file, item);
    return {
      page: readPage(clip, shown, { ...DEFAULT_VIEW, montage }),
      event: { onset: eventOnset, duration: item.duration },
    };
  },
});
