import { classNameOf } from '../../../core/spikes/labels.ts';
import { savedTemplateOf } from '../../../core/spikes/template-file.ts';
import type { Template } from '../../../core/spikes/template.ts';
import { templatesApi } from '../../../shared/spikes/api.ts';
import { call } from '../../state/api.ts';
import { askForText } from '../../ui/dialog.tsx';
import { notify } from '../../ui/toast.tsx';

export async function saveTemplate(template: Template, label: string): Promise<void> {
  const value = `${classNameOf(label)} at ${template.names[template.target]}`;
  const name = await askForText({ title: 'Save the template', label: 'Name', action: 'Save', value });
  if (name === undefined) return;
  await call(templatesApi.save, savedTemplateOf(template, name || value, label));
  notify('The template is in the library, under Saved templates.');
}
