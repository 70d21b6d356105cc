import type { SavedTemplate } from '../../core/spikes/template-file.ts';
import { templatesApi } from '../../shared/api/templates.ts';
import { handle, type Services } from '../handler.ts';
import { readTemplateFile, writeTemplateFile } from '../spikes/template-files.ts';

const KIND = 'spike template';

function keep(template: SavedTemplate, { library, changed }: Services): void {
  library.shelf.save(KIND, template.name, template);
  changed('templates');
}

export default [
  handle(templatesApi.list, (_, { library }) =>
    library.shelf.list<SavedTemplate>(KIND).map(({ id, createdAt, content }) => {
      const { name, label, count, targetChannel } = content;
      return { id, createdAt, name, label, count, targetChannel };
    }),
  ),
  handle(templatesApi.get, ({ id }, { library }) => library.shelf.get<SavedTemplate>(KIND, id).content),
  handle(templatesApi.save, keep),
  handle(templatesApi.remove, ({ id }, { library, changed }) => {
    library.shelf.remove(KIND, id);
    changed('templates');
  }),
  handle(templatesApi.import, ({ path }, services) => keep(readTemplateFile(path), services)),
  handle(templatesApi.export, ({ id, path }, { library }) =>
    writeTemplateFile(path, library.shelf.get<SavedTemplate>(KIND, id).content),
  ),
];
