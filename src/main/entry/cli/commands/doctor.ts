import { resolve } from 'node:path';
import { type InstallationCheck, WEBGL_CHECK } from '../../../../shared/doctor/api.ts';
import { defaultDataFolder } from '../../../frame/studies/data-folder.ts';
import doctorJob from '../../../methods/doctor/doctor.job.ts';
import { defineCommand, textTable } from '../command.ts';

const WITHOUT_A_WINDOW: InstallationCheck = {
  name: WEBGL_CHECK,
  passed: true,
  skipped: true,
  detail: 'Not checked, since it needs a window. There, choose Help, Check this installation.',
};

export default defineCommand<{ dataDir?: string }>({
  summary: 'Check this installation and its library',
  configure: (command) => void command.option('--data-dir <dir>', 'where the studies are kept'),
  async run(_, { dataDir = defaultDataFolder() }, context) {
    const checks = [...(await doctorJob.run(resolve(dataDir), context)), WITHOUT_A_WINDOW];
    if (checks.some(({ passed }) => !passed)) process.exitCode = 1;
    const rows = checks.map(({ name, passed, skipped, detail }) => [
      skipped ? 'skipped' : passed ? 'passed' : 'FAILED',
      name,
      detail,
    ]);
    return { json: { checks }, text: textTable(rows) };
  },
});
