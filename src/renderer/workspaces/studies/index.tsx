import { useSuspenseQuery } from '@tanstack/react-query';
import { ChevronDown, SkipForward } from 'lucide-react';
import { type ReactElement, useDeferredValue, useEffect, useMemo, useState } from 'react';
import { NO_SEIZURE_CAUTION } from '../../../core/patterns/pattern.ts';
import { inOrder } from '../../../shared/first-pass/work-order.ts';
import { counted, formatNumber } from '../../../shared/format.ts';
import { useActions } from '../../state/actions.ts';
import { StartButtons } from '../../library/start-buttons.tsx';
import { WORK_LIST } from '../../state/work-list.ts';
import { Button } from '../../ui/button.tsx';
import { TextField } from '../../ui/fields.tsx';
import { Card, Page } from '../../ui/layout.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { PatientOffers, RefusedFiles } from './notices.tsx';
import { openNextStudy } from './open-study.ts';
import { useOrder } from './order.ts';
import { searchOf } from './search.ts';
import styles from './studies.module.css';
import { StudyTable } from './study-table.tsx';

/** The table stays quick with this many rows; more come on request, and the search reaches all. */
const ROWS_AT_A_TIME = 60;
/** They fill a screen, and are drawn before the rest. */
const FIRST_ROWS = 20;

/** Decisions and signatures change the list without announcing so. Only the one that a launch fetched is trusted. */
let hasBeenLeft = false;

function noteLeft(): void {
  hasBeenLeft = true;
}

export default function Studies(): ReactElement | null {
  const {
    data: studies,
    isFetching,
    isFetchedAfterMount,
  } = useSuspenseQuery({
    ...WORK_LIST,
    refetchOnMount: hasBeenLeft ? 'always' : true,
  });
  useEffect(() => noteLeft, []);
  const order = useOrder();
  const [query, setQuery] = useState('');
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const drawn = useDeferredValue(shown, FIRST_ROWS);
  const search = useMemo(() => searchOf(inOrder(studies, order)), [studies, order]);
  // An empty list may date from before a recording was opened.
  if (studies.length === 0) return isFetching && !isFetchedAfterMount ? null : <Welcome />;
  const found = search(query);
  const unsigned = found.filter(({ status }) => status !== 'signed').length;
  return (
    <Page>
      <div className="row">
        <div className={styles.search}>
          <TextField
            label="Search studies"
            layout="bare"
            type="search"
            placeholder="Name, number, date, reader or finding"
            value={query}
            onChange={setQuery}
          />
        </div>
        <span className="grow hint truncate">
          {counted(found.length, 'study', 'studies')}
          {unsigned > 0 && `, ${formatNumber(unsigned)} to sign`}
        </span>
        <LibraryMenu />
        <Button
          icon={SkipForward}
          title="Alt+N"
          disabled={unsigned === 0}
          onClick={() => void openNextStudy()}
        >
          Next study
        </Button>
        <StartButtons />
      </div>
      <RefusedFiles />
      <PatientOffers studies={found} />
      <Card>
        {found.length > 0 ? (
          <StudyTable studies={found.slice(0, drawn)} />
        ) : (
          <p className="hint">No study matches “{query}”.</p>
        )}
        {found.length > shown && (
          <Button variant="quiet" onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
            Show more of the other {formatNumber(found.length - shown)}
          </Button>
        )}
      </Card>
      <p className="hint">{NO_SEIZURE_CAUTION}</p>
    </Page>
  );
}

function LibraryMenu(): ReactElement {
  const libraryActions = useActions((actions) => actions.library);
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
  ['Add recordings', 'A first pass looks for seizures, discharges and slowing while you work.'],
  ['Read and decide', 'Accept or reject what it proposes, and mark what it has missed.'],
  ['Sign', 'The findings are in the report. Write your impression and sign the PDF.'],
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
      <RefusedFiles />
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
