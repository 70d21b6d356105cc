import { ChevronDown } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { studiesApi } from '../../../shared/api/studies.ts';
import { counted } from '../../../shared/format.ts';
import { libraryActions } from '../../state/extensions.ts';
import { StartButtons } from '../../library/start-buttons.tsx';
import { useLoaded } from '../../state/api.ts';
import { Button } from '../../ui/button.tsx';
import { TextField } from '../../ui/fields.tsx';
import { Card, Page } from '../../ui/layout.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { findStudies } from './search.ts';
import styles from './studies.module.css';
import { StudyTable } from './study-table.tsx';

/** The table stays quick with this many rows; the search reaches the rest. */
const MOST_SHOWN = 200;

export default function Studies(): ReactElement {
  const studies = useLoaded(studiesApi.list, undefined);
  const [query, setQuery] = useState('');
  if (studies.length === 0) return <Welcome />;
  const found = findStudies(studies, query);
  return (
    <Page>
      <div className="row">
        <div className={styles.search}>
          <TextField
            label="Search studies"
            layout="bare"
            type="search"
            placeholder="Search by name, number, recording or date"
            value={query}
            onChange={setQuery}
          />
        </div>
        <span className="grow hint">{counted(found.length, 'study', 'studies')}</span>
        <LibraryMenu />
        <StartButtons />
      </div>
      <Card
        caption={
          found.length > MOST_SHOWN
            ? `The ${MOST_SHOWN} most recent are shown. Search for the others.`
            : undefined
        }
      >
        {found.length > 0 ? (
          <StudyTable studies={found.slice(0, MOST_SHOWN)} />
        ) : (
          <p className="hint">No study matches “{query}”.</p>
        )}
      </Card>
    </Page>
  );
}

function LibraryMenu(): ReactElement {
  const trigger = (
    <Button variant="quiet">
      Library <ChevronDown size={14} aria-hidden />
    </Button>
  );
  return (
    <Menu trigger={trigger} align="end">
      {libraryActions().map((action) => (
        <MenuItem key={action.title} icon={action.icon} onSelect={() => void action.run()}>
          {action.title}
        </MenuItem>
      ))}
    </Menu>
  );
}

const STEPS = [
  ['Mark a few', 'Page through the EEG and mark one or two discharges.'],
  ['Find the rest', 'Interictal proposes and sorts similar ones. You accept or reject.'],
  ['See and sign', 'View their fields and BOLD maps, then sign the PDF report.'],
];

function Welcome(): ReactElement {
  return (
    <div className={styles.welcome}>
      <img src="./icon.svg" width={64} height={64} alt="" />
      <h2>From recording to signed report</h2>
      <p>
        Open an EDF, BDF, BrainVision, Nihon Kohden, Persyst, EGI, Curry or EEGLAB recording. It stays where
        it is, and nothing leaves this computer.
      </p>
      <div className="row">
        <StartButtons />
      </div>
      <ol>
        {STEPS.map(([title, text]) => (
          <li key={title} className="card">
            <h3>{title}</h3>
            <p className="hint">{text}</p>
          </li>
        ))}
      </ol>
      <LibraryMenu />
    </div>
  );
}
