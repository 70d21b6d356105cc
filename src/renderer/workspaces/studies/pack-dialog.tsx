import { type ReactElement, useState } from 'react';
import {
  BACKUP_EXTENSION,
  BUNDLE_EXTENSION,
  LAST_BACKUP_SETTING,
  libraryApi,
  type PackRequest,
} from '../../../shared/api/library.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { counted, formatBytes, formatMoment } from '../../../shared/format.ts';
import { type Study, studyTitle } from '../../../shared/study.ts';
import { fileNameOf, saveWith } from '../../files/choose.tsx';
import { call, refresh, useApi } from '../../state/api.ts';
import { useSetting } from '../../state/settings.ts';
import { Dialog, DialogActions, showDialog } from '../../ui/dialog.tsx';
import { Checkbox } from '../../ui/fields.tsx';

const MISSING_NAMED = 3;

type PackChoices = Pick<PackRequest, 'withRecordings' | 'anonymised'>;

/** Exports a study, or without one backs up the library. */
export async function showPackDialog(study?: Study): Promise<void> {
  await refresh('library');
  const choices = await showDialog<PackChoices>((close) => <PackDialog study={study} close={close} />);
  if (!choices) return;
  const request = study
    ? {
        title: 'Export the study',
        name: choices.anonymised ? 'anonymous' : studyTitle(study),
        extensions: [BUNDLE_EXTENSION],
      }
    : {
        title: 'Back up the library',
        name: `Interictal ${new Date().toISOString().slice(0, 10)}`,
        extensions: [BACKUP_EXTENSION],
      };
  await saveWith(request, async (path) => {
    const { missing, warnings } = await call(libraryApi.pack, {
      path,
      studyId: study?.id ?? null,
      ...choices,
    });
    if (missing.length === 0) return { warnings };
    const names = missing.slice(0, MISSING_NAMED).map(fileNameOf).join(', ');
    const leftOut = `${counted(missing.length, 'file')} could not be found, and had to be left out: ${names}${missing.length > MISSING_NAMED ? '…' : '.'}`;
    return { warnings: [...warnings, leftOut] };
  });
}

function PackDialog({ study, close }: { study?: Study; close(choices?: PackChoices): void }): ReactElement {
  const [withRecordings, setWithRecordings] = useState(study !== undefined);
  const [anonymised, setAnonymised] = useState(false);
  const [lastBackup] = useSetting(LIBRARY, LAST_BACKUP_SETTING, '');
  const { data: bytes } = useApi(libraryApi.recordingBytes, { studyId: study?.id ?? null });
  return (
    <Dialog
      title={study ? 'Export as a bundle' : 'Back up the library'}
      size="small"
      onClose={() => close()}
      onSubmit={() => close({ withRecordings, anonymised })}
      actions={<DialogActions action={study ? 'Export…' : 'Back up…'} onCancel={close} />}
    >
      <p>
        {study
          ? `One file with the ${anonymised ? 'events, results and report text' : 'events, results, settings, reports and audit log'} of ${studyTitle(study)}, for another Interictal to import.`
          : `One file with every study, cleaned copy, template and cohort. ${lastBackup ? `The last backup made with this dialog was on ${formatMoment(lastBackup)}.` : 'No backup has been made with this dialog yet.'}`}
      </p>
      <Checkbox
        label={`Include the ${study ? '' : 'source '}recordings${anonymised ? '' : ' and images'}${bytes === undefined || anonymised ? '' : ` (${formatBytes(bytes)})`}`}
        value={withRecordings}
        onChange={setWithRecordings}
      />
      {study && <Checkbox label="Anonymise" value={anonymised} onChange={setAnonymised} />}
      <p className="hint">
        {anonymised
          ? 'Names, numbers and dates are removed, and so are MRI, added figures, signed reports and the audit log. Check the report text for other people and places.'
          : 'The file holds patient details and is not encrypted.'}
      </p>
    </Dialog>
  );
}
