import { describeFile } from '../files/describe-file.ts';
import { fileStateOf, requireUnchanged } from '../files/file-state.ts';
import { defineDiskTask } from '../jobs/disk.ts';

export default defineDiskTask('recording-file', {
  describe: describeFile,
  state: fileStateOf,
  requireUnchanged,
});
