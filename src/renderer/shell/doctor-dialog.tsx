import { useQuery } from '@tanstack/react-query';
import type { ReactElement } from 'react';
import { messageOf } from '../../core/errors.ts';
import { doctorApi, type InstallationCheck, WEBGL_CHECK } from '../../shared/doctor/api.ts';
import { counted } from '../../shared/format.ts';
import { VERSION } from '../../shared/product.ts';
import { saveFile } from '../files/choose.tsx';
import { call } from '../state/api.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Badge, Banner } from '../ui/layout.tsx';
import { Table } from '../ui/table.tsx';

/** Paints one pixel and reads it back. */
function checkWebGl(): InstallationCheck {
  const gl = document.createElement('canvas').getContext('webgl2');
  const pixel = new Uint8Array(4);
  gl?.clearColor(0, 1, 0, 1);
  gl?.clear(gl.COLOR_BUFFER_BIT);
  gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  const passed = pixel.join() === '0,255,0,255';
  const detail = passed
    ? 'WebGL 2 draws, so fMRI maps can be shown in 3D.'
    : 'WebGL 2 is not available, so fMRI maps cannot be shown in 3D. Nothing else needs it.';
  return { name: WEBGL_CHECK, passed, detail };
}

/** Without worker threads, the other checks cannot be made from the window. */
async function runChecks(): Promise<InstallationCheck[]> {
  const checks = await call(doctorApi.check, undefined).catch((error: unknown) => [
    { name: 'Workers', passed: false, detail: messageOf(error) },
  ]);
  return [...checks, checkWebGl()];
}

function save(checks: readonly InstallationCheck[]): Promise<void> {
  const lines = checks.map(
    ({ name, passed, detail }) => `${passed ? 'passed' : 'FAILED'}  ${name}: ${detail}`,
  );
  return saveFile({ title: 'Save the checks', name: 'Interictal checks', extensions: ['txt'] }, () =>
    [`Interictal ${VERSION}`, ...lines, ''].join('\n'),
  );
}

export function showDoctor(): void {
  void showDialog((close) => <Doctor close={() => close()} />);
}

function Doctor({ close }: { close(): void }): ReactElement {
  const { data: checks } = useQuery({ queryKey: ['doctor'], queryFn: runChecks, gcTime: 0 });
  const failed = checks?.filter(({ passed }) => !passed).length ?? 0;
  const verdict = failed > 0 ? `${counted(failed, 'check')} failed.` : 'Every check passed.';
  return (
    <Dialog
      title="Check this installation"
      size="large"
      onClose={close}
      actions={
        <Button disabled={!checks} onClick={() => void save(checks!)}>
          Save as text…
        </Button>
      }
    >
      <Banner tone={failed > 0 ? 'danger' : 'info'}>{checks ? verdict : 'Checking…'}</Banner>
      {checks && (
        <Table
          label="Checks"
          rows={checks}
          columns={[
            { title: 'Check', cell: ({ name }) => name },
            {
              title: 'Result',
              cell: ({ passed }) => (
                <Badge tone={passed ? 'plain' : 'warning'}>{passed ? 'Passed' : 'Failed'}</Badge>
              ),
            },
            { title: 'Detail', cell: ({ detail }) => detail },
          ]}
        />
      )}
    </Dialog>
  );
}
