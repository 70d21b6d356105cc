import { type ReactElement, useState } from 'react';
import { InputError } from '../../../core/errors.ts';
import { reportApi } from '../../../shared/api/report.ts';
import { LIBRARY } from '../../../shared/api/session.ts';
import { NO_LETTERHEAD, REPORT_SETTINGS } from '../../../shared/report.ts';
import { chooseFiles } from '../../files/choose.tsx';
import { call } from '../../state/api.ts';
import { useSetting } from '../../state/settings.ts';
import { Button } from '../../ui/button.tsx';
import { Dialog, DialogActions, showDialog } from '../../ui/dialog.tsx';
import { TextArea, TextField } from '../../ui/fields.tsx';

/** Ample for the 39 mm that a logo may take on the page. */
const LOGO_PIXELS = 600;

export function editLetterhead(): void {
  void showDialog((close) => <LetterheadDialog close={() => close()} />);
}

/** Drawn afresh as a PNG, so that the PDF writer only ever meets a small, sound image. */
async function readLogo(path: string): Promise<string> {
  const image = await createImageBitmap(new Blob([await call(reportApi.readLogo, { path })])).catch(() => {
    throw new InputError(`${path} is not a picture that can be read. Use a PNG or a JPEG.`);
  });
  const scale = Math.min(1, LOGO_PIXELS / Math.max(image.width, image.height));
  const [width, height] = [image.width, image.height].map((side) => Math.ceil(side * scale));
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')!.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL('image/png');
}

function LetterheadDialog({ close }: { close(): void }): ReactElement {
  const [kept, keep] = useSetting(LIBRARY, REPORT_SETTINGS.letterhead, NO_LETTERHEAD);
  const [letterhead, setLetterhead] = useState(kept);
  const chooseLogo = async (): Promise<void> => {
    const [path] = await chooseFiles({
      title: 'Choose a logo',
      mode: 'file',
      extensions: ['png', 'jpg', 'jpeg'],
    });
    if (path) setLetterhead({ ...letterhead, logo: await readLogo(path) });
  };
  const apply = (): void => {
    keep(letterhead);
    close();
  };
  return (
    <Dialog
      title="Letterhead"
      size="small"
      onClose={close}
      onSubmit={apply}
      actions={<DialogActions action="Apply" onCancel={close} />}
    >
      <TextField
        label="Laboratory"
        value={letterhead.name}
        onChange={(name) => setLetterhead({ ...letterhead, name })}
      />
      <TextArea
        label="Address and telephone"
        rows={3}
        value={letterhead.address}
        onChange={(address) => setLetterhead({ ...letterhead, address })}
      />
      <div className="row">
        {letterhead.logo && <img src={letterhead.logo} alt="Logo" style={{ maxWidth: 120, maxHeight: 44 }} />}
        <Button onClick={() => void chooseLogo()}>Choose a logo…</Button>
        {letterhead.logo && (
          <Button onClick={() => setLetterhead({ ...letterhead, logo: '' })}>No logo</Button>
        )}
      </div>
      <p className="hint">It heads every new report made with this library.</p>
    </Dialog>
  );
}
