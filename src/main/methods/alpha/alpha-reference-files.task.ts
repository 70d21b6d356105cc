import { readReference, writeReference } from '../../frame/files/reference-files.ts';
import { defineDiskTask } from '../../frame/jobs/disk.ts';

export default defineDiskTask('alpha-reference-files', { read: readReference, write: writeReference });
