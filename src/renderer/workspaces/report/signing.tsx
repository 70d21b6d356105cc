import { Download, EyeOff } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { reportApi, type ReportPreview } from '../../../shared/api/report.ts';
import { counted, formatMoment } from '../../../shared/format.ts';
import type { ReportDraft } from '../../../shared/report.ts';
import { studyTitle } from '../../../shared/study.ts';
import { saveWith } from '../../files/choose.tsx';
import { call, useLoaded } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useNamedReader } from '../../state/settings.ts';
import { IconButton } from '../../ui/button.tsx';
import { Dialog, DialogActions, showDialog } from '../../ui/dialog.tsx';
import { TextField } from '../../ui/fields.tsx';
import { Banner, Card } from '../../ui/layout.tsx';
import { notify, showError } from '../../ui/toast.tsx';
import { openNextStudy } from '../studies/open-study.ts';
import styles from './report.module.css';
import { useUnreadDoubts } from './use-unread-doubts.ts';

/** `renew` sets the preview again, after a refusal that it was out of date. */
export function sign(studyId: string, preview: ReportPreview, draft: ReportDraft, renew: () => void): void {
  if (preview.signature) return;
  if (!draft.impression.trim()) return showError('Write the impression before signing.');
  if (preview.obstacle) return showError(preview.obstacle);
  void showDialog((close) => (
    <SignDialog studyId={studyId} preview={preview} draft={draft} renew={renew} close={() => close()} />
  ));
}

function SignDialog({
  studyId,
  preview,
  draft,
  renew,
  close,
}: {
  studyId: string;
  preview: ReportPreview;
  draft: ReportDraft;
  renew(): void;
  close(): void;
}): ReactElement {
  const [reader, setReader] = useNamedReader();
  const [signedBy, setSignedBy] = useState(reader);
  const doubts = [...preview.doubts, ...useUnreadDoubts(draft), ...preview.warnings];
  const submit = async (): Promise<void> => {
    close();
    try {
      await call(reportApi.sign, { studyId, signedBy, digest: preview.digest, warnings: preview.warnings });
      if (!reader.trim()) setReader(signedBy.trim());
      notify('The report is signed and kept with the study.', {
        label: 'Next study',
        run: () => void openNextStudy(),
      });
    } catch (error) {
      showError(error);
      renew();
    }
  };
  const actions = <DialogActions action="Sign the report" disabled={!signedBy.trim()} onCancel={close} />;
  return (
    <Dialog title="Sign" onClose={close} onSubmit={() => void submit()} actions={actions}>
      <p>
        This PDF of {counted(preview.pages, 'page')} is kept with the study exactly as signed. Any later
        change starts a new version.
      </p>
      <TextField label="Your name and title" maxLength={200} value={signedBy} onChange={setSignedBy} />
      {doubts.length > 0 && (
        <Banner tone="warning">
          <strong>Check before you sign</strong>
          <ul className={styles.doubts}>
            {doubts.map((doubt) => (
              <li key={doubt}>{doubt}</li>
            ))}
          </ul>
        </Banner>
      )}
    </Dialog>
  );
}

export function SignedVersions(): ReactElement | null {
  const { study } = useCurrent();
  const signatures = useLoaded(reportApi.signatures, { studyId: study.id });
  if (signatures.length === 0) return null;
  const save = (version: number, anonymised = false): Promise<void> =>
    saveWith(
      {
        title: 'Export the signed report',
        name: `EEG report ${anonymised ? 'anonymised' : studyTitle(study)} v${version}`,
        extensions: ['pdf'],
      },
      (path) => call(reportApi.exportSigned, { studyId: study.id, version, path, anonymised }),
    );
  return (
    <Card title="Signed versions">
      {signatures.map(({ version, signedBy, signedAt, hasAnonymisedCopy }) => (
        <div key={version} className="row">
          <strong>Version {version}</strong>
          <span className="grow hint">
            {signedBy}, {formatMoment(signedAt)}
          </span>
          {hasAnonymisedCopy && (
            <IconButton
              icon={EyeOff}
              label={`Anonymised copy of version ${version}`}
              onClick={() => void save(version, true)}
            />
          )}
          <IconButton
            icon={Download}
            label={`Export version ${version}`}
            onClick={() => void save(version)}
          />
        </div>
      ))}
    </Card>
  );
}
