import { defaultDataFolder } from '../../../frame/studies/data-folder.ts';
import { Library } from '../../../frame/studies/library.ts';
import { defineCommand } from '../command.ts';
import { studyListing } from '../study-listing.ts';

export default defineCommand<{ dataDir?: string }>({
  summary: 'List the studies in the library, with their ids and status',
  configure: (command) => void command.option('--data-dir <dir>', 'where the studies are kept'),
  async run(_, { dataDir = defaultDataFolder() }) {
    const library = new Library(dataDir, { readOnly: true });
    const { studies, text } = await studyListing(library).finally(() => library.close());
    return { json: { studies }, text };
  },
});
