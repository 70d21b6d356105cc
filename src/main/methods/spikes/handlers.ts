import type { SavedTemplate } from '../../../core/spikes/template-file.ts';
import { templatesApi } from '../../../shared/spikes/api.ts';
import { handle, type Services } from '../../frame/handlers/handler.ts';
import templateFiles from './template-files.task.ts';

const KIND = 'spike template';

function keep(template: SavedTemplate, { library, changed }: Services): void {
  library.laboratoryItems.save(KIND, template.name, template);
  changed('templates');
}

export default [
  handle(templatesApi.list, (_, { library }) =>
    library.laboratoryItems.list<SavedTemplate>(KIND).map(({ id, createdAt, content }) => {
      const { name, label, count, targetChannel } = content;
      return { id, createdAt, name, label, count, targetChannel };
    }),
  ),
  handle(
    templatesApi.get,
    ({ id }, { library }) => library.laboratoryItems.get<SavedTemplate>(KIND, id).content,
  ),
  handle(templatesApi.save, keep),
  handle(templatesApi.remove, ({ id }, { library, changed }) => {
    library.laboratoryItems.remove(KIND, id);
    changed('templates');
  }),
  handle(templatesApi.import, async ({ path }, services) =>
    keep(await services.disk.call(templateFiles, 'read', path), services),
  ),
  handle(templatesApi.export, ({ id, path }, { library, disk }) =>
    disk.call(templateFiles, 'write', path, library.laboratoryItems.get<SavedTemplate>(KIND, id).content),
  ),
];
