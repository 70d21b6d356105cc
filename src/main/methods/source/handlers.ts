import { InputError } from '../../../core/errors.ts';
import { sourceApi } from '../../../shared/source/api.ts';
import { handle } from '../../frame/handlers/handler.ts';
import { fileProblemOf, imagesOf } from '../../frame/images/attachments.ts';
import positionFiles from './position-files.task.ts';
import readHead from './read-head.job.ts';

export default [
  handle(
    sourceApi.t1,
    ({ studyId }, { library }) => imagesOf(library, studyId, 't1')[0]?.fingerprint ?? null,
  ),

  handle(sourceApi.head, async ({ studyId, t1 }, { library, disk, jobs }) => {
    const image = imagesOf(library, studyId, 't1').find(({ fingerprint }) => fingerprint === t1);
    if (!image) throw new InputError('That T1 is no longer in the study.');
    const problem = await fileProblemOf(disk, image);
    if (problem) throw new InputError(problem);
    return jobs.run(readHead, image.path, { title: 'Finding the scalp' });
  }),

  handle(sourceApi.readPositions, ({ path }, { disk }) => disk.call(positionFiles, 'read', path)),
];
