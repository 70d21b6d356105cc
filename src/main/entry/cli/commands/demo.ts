import { resolve } from 'node:path';
import demoJob from '../../../methods/demo/demo.job.ts';
import { defineCommand, textTable } from '../command.ts';

export default defineCommand<{ out: string }>({
  summary: 'Write the simulated demo study and its true events',
  configure: (command) => void command.requiredOption('--out <dir>', 'the folder to write to'),
  async run(_, { out }, context) {
    const contents = await demoJob.run({ folder: resolve(out) }, context);
    return {
      json: { files: contents.map(({ path }) => path), contents },
      text: `Simulated data:\n${textTable(contents.map(({ path, title }) => [path, title]))}`,
    };
  },
});
