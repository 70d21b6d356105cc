/** The laboratory's templates and phrases. Each is saved from the report at hand, so none needs an editor of its own. */
import { Ellipsis, Plus, Quote, Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { LIBRARY } from '../../../shared/api/session.ts';
import {
  type LaboratoryWording,
  STARTER_WORDING,
  templateOf,
  withPhrase,
  withTemplate,
} from '../../../shared/findings/templates.ts';
import { REPORT_SETTINGS, type ReportDraft } from '../../../shared/report.ts';
import { useOtherTabs, useSetting } from '../../state/settings.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { askForText, Dialog, showDialog } from '../../ui/dialog.tsx';
import { TextArea } from '../../ui/fields.tsx';
import { Menu, MenuItem, MenuSeparator } from '../../ui/menu.tsx';
import styles from './report.module.css';

export interface DraftProps {
  draft: ReportDraft;
  onChange(draft: ReportDraft): void;
}

/** So many templates have a button, and the rest are in the menu. */
const MOST_BUTTONS = 2;

function useWording(): [LaboratoryWording, (wording: LaboratoryWording) => void] {
  return useSetting(LIBRARY, REPORT_SETTINGS.wording, STARTER_WORDING);
}

function tidyWording(): void {
  void showDialog((close) => <WordingDialog close={() => close()} />);
}

function WordingDialog({ close }: { close(): void }): ReactElement {
  const [wording, setWording] = useWording();
  const rows = (list: keyof LaboratoryWording): ReactElement[] =>
    wording[list].map((item, index) => {
      const text = 'name' in item ? item.name : item.text;
      return (
        <div key={index} className="row">
          <span className="grow">{text}</span>
          {'field' in item && <span className="hint">{item.field}</span>}
          <IconButton
            icon={Trash2}
            label={`Delete “${text}”`}
            onClick={() => setWording({ ...wording, [list]: wording[list].toSpliced(index, 1) })}
          />
        </div>
      );
    });
  return (
    <Dialog title="Templates and phrases" onClose={close} actions={<Button onClick={close}>Close</Button>}>
      <p className="hint">
        Every reader of this library shares them. To change a template, apply it, edit the text and save it
        under the same name.
      </p>
      <h3>Templates</h3>
      {rows('templates')}
      <h3>Phrases</h3>
      {rows('phrases')}
    </Dialog>
  );
}

export function Templates({ draft, onChange }: DraftProps): ReactElement {
  const [wording, setWording] = useWording();
  useOtherTabs(LIBRARY, REPORT_SETTINGS.wording);
  const { templates } = wording;
  const save = async (): Promise<void> => {
    const name = (
      await askForText({ title: 'Save this text as a template', label: 'Name', action: 'Save' })
    )?.trim();
    if (!name) return;
    const place = templates.findIndex((template) => template.name === name);
    setWording({
      ...wording,
      templates: templates.toSpliced(place < 0 ? templates.length : place, 1, templateOf(name, draft)),
    });
  };
  return (
    <>
      {templates.slice(0, MOST_BUTTONS).map((template) => (
        <Button
          key={template.name}
          title="Add this template's text"
          onClick={() => onChange(withTemplate(draft, template))}
        >
          {template.name}
        </Button>
      ))}
      <Menu align="end" trigger={<IconButton icon={Ellipsis} label="Templates" />}>
        {templates.slice(MOST_BUTTONS).map((template) => (
          <MenuItem key={template.name} onSelect={() => onChange(withTemplate(draft, template))}>
            {template.name}
          </MenuItem>
        ))}
        {templates.length > MOST_BUTTONS && <MenuSeparator />}
        <MenuItem icon={Plus} onSelect={() => void save()}>
          Save as a template…
        </MenuItem>
        <MenuItem icon={Trash2} onSelect={tidyWording}>
          Delete templates or phrases…
        </MenuItem>
      </Menu>
    </>
  );
}

interface PhrasedProps {
  field: string;
  label: string;
  rows?: number;
  placeholder?: string;
  value: string;
  onChange(value: string): void;
}

/** A text with the laboratory's phrases for it at hand. */
export function PhrasedText({ field, ...area }: PhrasedProps): ReactElement {
  const [wording, setWording] = useWording();
  const own = wording.phrases.filter((phrase) => phrase.field === field);
  const written = area.value.trim();
  const keep = (): void =>
    setWording({ ...wording, phrases: [...wording.phrases, { field, text: written }] });
  return (
    <div className={styles.phrased}>
      <TextArea rows={1} {...area} />
      <Menu align="end" trigger={<IconButton icon={Quote} label="Phrases" />}>
        {own.map(({ text }) => (
          <MenuItem key={text} onSelect={() => area.onChange(withPhrase(area.value, text))}>
            {text}
          </MenuItem>
        ))}
        {own.length > 0 && <MenuSeparator />}
        <MenuItem icon={Plus} disabled={!written || own.some(({ text }) => text === written)} onSelect={keep}>
          Keep this text as a phrase
        </MenuItem>
      </Menu>
    </div>
  );
}
