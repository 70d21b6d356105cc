import { summariseArtefacts } from '../../../../core/artefacts/summary.ts';
import { isIntracranial } from '../../../../core/eeg/scalp.ts';
import { artefactFacts } from '../../../../shared/artefacts/wording.ts';
import type { ReportSection } from '../section.ts';

export default {
  title: 'Artefacts',
  order: 75,
  async ofRecording({ recording: { header }, isShown, artefacts }) {
    const map = isShown ? await artefacts() : null;
    if (!map) return [];
    const limit = isIntracranial(header.channels) ? ' On contacts only flat stretches are looked for.' : '';
    return [
      { kind: 'facts', facts: artefactFacts(summariseArtefacts(map, header.segments)) },
      {
        kind: 'text',
        isNote: true,
        text: `Found automatically, with the reader's marks overruling. EEG is usable while at least half of its channels are free of artefact.${limit}`,
      },
    ];
  },
} satisfies ReportSection;
