import { Download, PenLine, Stamp } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { reportApi } from '../../../shared/api/report.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { counted } from '../../../shared/format.ts';
import { EMPTY_DRAFT, type Paper, PAPERS, REPORT_SETTINGS } from '../../../shared/report.ts';
import { studyTitle } from '../../../shared/study.ts';
import { saveWith } from '../../files/choose.tsx';
import { call } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useOtherTabs, useSetting } from '../../state/settings.ts';
import { Button } from '../../ui/button.tsx';
import { Checkbox, Select } from '../../ui/fields.tsx';
import { Badge, Banner, Toolbar, Warnings } from '../../ui/layout.tsx';
import { Contents } from './contents.tsx';
import { FigureList } from './figure-list.tsx';
import { FindingLines } from './finding-lines.tsx';
import { editLetterhead } from './letterhead-dialog.tsx';
import { PdfPages } from './pdf-pages.tsx';
import styles from './report.module.css';
import { sign, SignedVersions } from './signing.tsx';
import { Opinion, Referral } from './text-fields.tsx';
import { usePreview } from './use-preview.ts';

const PAPER_CHOICES = PAPERS.map((paper) => ({ value: paper, label: paper }));

export default function Report(): ReactElement {
  const { study } = useCurrent();
  const [stored, setDraft] = useSetting(study.id, REPORT_SETTINGS.draft, EMPTY_DRAFT);
  const draft = { ...EMPTY_DRAFT, ...stored };
  useOtherTabs(study.id, REPORT_SETTINGS.draft);
  const [paper, setPaper] = useSetting<Paper>(LIBRARY, REPORT_SETTINGS.paper, 'A4');
  const [anonymised, setAnonymised] = useState(false);
  const { preview, findings, isCurrent, isAwaited, problem, renew, whenCurrent } = usePreview(anonymised);

  const exportPdf = (): Promise<void> =>
    saveWith(
      {
        title: 'Export the report',
        name: anonymised ? 'EEG report' : `EEG report ${studyTitle(study)}`,
        extensions: ['pdf'],
      },
      (path) => call(reportApi.export, { studyId: study.id, anonymised, path }),
    );
  const signature = isCurrent ? preview?.signature : null;
  const isStored = Boolean(signature) && !anonymised;
  return (
    <div className={styles.report}>
      <Toolbar>
        <Select
          label="Paper"
          layout="inline"
          value={paper}
          choices={PAPER_CHOICES}
          disabled={isStored}
          onChange={setPaper}
        />
        <Button variant="quiet" icon={Stamp} onClick={editLetterhead}>
          Letterhead…
        </Button>
        <Checkbox label="Anonymised" value={anonymised} onChange={setAnonymised} />
        <span className="grow" />
        <span className="hint">
          {isCurrent && preview
            ? counted(preview.pages, 'page')
            : !problem && (isAwaited ? 'Setting the pages to be signed…' : 'Updating…')}
        </span>
        {signature && <Badge>Signed, version {signature.version}</Badge>}
        {preview && !preview.signature && <Badge tone="plain">Draft</Badge>}
        <Button icon={Download} onClick={() => void exportPdf()}>
          Export PDF…
        </Button>
        <Button
          variant="primary"
          icon={PenLine}
          disabled={Boolean(signature) || Boolean(problem) || anonymised}
          onClick={() => whenCurrent((current) => sign(study.id, current, draft, renew))}
        >
          Sign…
        </Button>
      </Toolbar>
      <div className={styles.editor}>
        <Referral draft={draft} onChange={setDraft} />
        <Opinion draft={draft} onChange={setDraft} />
        <FindingLines draft={draft} onChange={setDraft} findings={findings} />
        <Contents draft={draft} onChange={setDraft} sections={preview?.sections ?? []} />
        <FigureList draft={draft} onChange={setDraft} />
        <SignedVersions />
      </div>
      <div className={styles.preview} role="region" aria-label="Preview" tabIndex={0}>
        {problem && (
          <Banner tone="danger" actions={<Button onClick={renew}>Try again</Button>}>
            {problem}
          </Banner>
        )}
        {!preview && !problem && <p className={styles.waiting}>Setting the pages…</p>}
        {isStored && (
          <Banner>
            This is the PDF exactly as it was signed. Any change to its content starts a new draft.
          </Banner>
        )}
        {anonymised && (
          <Banner>
            Names, numbers and dates that the study knows are struck from all text. Read it for anything else
            that identifies the patient, such as a face in an MRI. It is a copy, and cannot itself be signed.
          </Banner>
        )}
        {preview?.obstacle && !anonymised && <Banner tone="danger">{preview.obstacle}</Banner>}
        <Warnings warnings={preview?.warnings} />
        {preview && <PdfPages bytes={preview.bytes} />}
      </div>
    </div>
  );
}
