import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { fieldOf, type Template } from '../../../core/spikes/template.ts';
import { studiesApi } from '../../../shared/api/studies.ts';
import { hasField } from '../../../shared/spikes/figures/waveforms.ts';
import { call } from '../../state/api.ts';
import { useCurrent } from '../../state/current.ts';
import { useSetting } from '../../state/settings.ts';
import { Button, IconButton } from '../../ui/button.tsx';
import { Banner } from '../../ui/layout.tsx';

/** No header tells a file's polarity, but discharges are nearly always negative on the scalp. */
export function PolarityBanner({ template }: { template: Template }): ReactNode {
  const { id: recordingId, corrections } = useCurrent().recording;
  const [isDismissed, dismiss] = useSetting(recordingId, 'spikes.polarityDismissed', false);
  if (isDismissed || !hasField(template) || fieldOf(template)[template.target] <= 0) return null;
  const reverse = (): void =>
    void call(studiesApi.correct, {
      recordingId,
      corrections: { ...corrections, invert: !corrections.invert },
    });
  return (
    <Banner
      actions={
        <>
          <Button onClick={reverse}>Reverse the polarity</Button>
          <IconButton icon={X} label="Dismiss this notice" onClick={() => dismiss(true)} />
        </>
      }
    >
      These discharges point positive, which is unusual on the scalp. The file’s polarity may be reversed; the
      search works either way.
    </Banner>
  );
}
