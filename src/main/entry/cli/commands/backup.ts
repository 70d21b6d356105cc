import { counted } from '../../../../shared/format.ts';
import packJob from '../../../frame/archive/pack-archive.job.ts';
import { defaultDataFolder } from '../../../frame/studies/data-folder.ts';
import { defineCommand, warn } from '../command.ts';

export default defineCommand<{
  out: string;
  study?: string;
  withRecordings?: boolean;
  anonymise?: boolean;
  dataDir?: string;
}>({
  summary: 'Back up the library, or export one study as a bundle',
  configure: (command) =>
    void command
      .requiredOption('--out <file>', 'the file to write')
      .option('--study <id>', 'export only this study')
      .option('--with-recordings', 'include the source recordings and images')
      .option('--anonymise', "with --study, leave out the patient's details, the dates, free text and MRI")
      .option('--data-dir <dir>', 'where the studies are kept'),
  async run(
    _,
    { out, study = null, withRecordings = false, anonymise, dataDir = defaultDataFolder() },
    context,
  ) {
    const request = { folder: dataDir, path: out, studyId: study, withRecordings, anonymised: anonymise };
    const { label, bytes, missing, warnings, lastDigest } = await packJob.run(request, context);
    for (const path of missing) warn(`${path} is out of reach, and was left out.`);
    warnings.forEach(warn);
    return {
      json: { file: out, studies: label.studies, bytes, missing, warnings, lastDigest },
      text: `Wrote ${out}, with ${counted(label.studies, 'study', 'studies')}.`,
    };
  },
});
