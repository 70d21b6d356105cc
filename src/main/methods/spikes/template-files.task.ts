import { defineDiskTask } from '../../frame/jobs/disk.ts';
import { readTemplateFile, writeTemplateFile } from './template-files.ts';

export default defineDiskTask('template-files', { read: readTemplateFile, write: writeTemplateFile });
