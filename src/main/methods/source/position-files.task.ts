import { defineDiskTask } from '../../frame/jobs/disk.ts';
import { readPositionFile } from './position-files.ts';

export default defineDiskTask('position-files', { read: readPositionFile });
