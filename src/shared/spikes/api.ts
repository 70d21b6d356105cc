import { z } from 'zod';
import { type SavedTemplate, savedTemplateSchema } from '../../core/spikes/template-file.ts';
import { endpoint } from '../endpoint.ts';

export type TemplateEntry = Pick<SavedTemplate, 'name' | 'label' | 'count' | 'targetChannel'> & {
  id: string;
  createdAt: string;
};

const id = z.string();
const path = z.string();

/** The library's spike templates, which any recording can be searched with. */
export const templatesApi = {
  list: endpoint('templates.list', z.void()).returns<TemplateEntry[]>(),
  get: endpoint('templates.get', z.object({ id })).returns<SavedTemplate>(),
  save: endpoint('templates.save', savedTemplateSchema).returns(),
  remove: endpoint('templates.remove', z.object({ id })).returns(),
  import: endpoint('templates.import', z.object({ path })).returns(),
  export: endpoint('templates.export', z.object({ id, path })).returns(),
};
