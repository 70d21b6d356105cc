import { describeFile } from '../files/describe-file.ts';
import { fileStateOf, requireUnchanged } from '../files/file-state.ts';
import { closeOpenFiles } from '../files/open-files.ts';
import { defineDiskTask } from '../jobs/disk.ts';

export default defineDiskTask('recording-file', {
  describe: describeFile,
  state: fileStateOf,
  requireUnchanged,
  closeAll: closeOpenFiles,
});
