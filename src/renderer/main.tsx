import './no-eval.ts';
import '@fontsource-variable/inter/index.css';
import './styles/base.css';
import './styles/controls.css';
import './styles/surfaces.css';
import { QueryClientProvider } from '@tanstack/react-query';
import { createRoot } from 'react-dom/client';
import { sessionApi } from '../shared/api/session.ts';
import { openPaths } from './library/open.ts';
import { App } from './shell/app.tsx';
import { call, queryClient } from './state/api.ts';
import { restorePlace } from './state/place.ts';
import { FONT_FAMILY } from './state/theme.ts';
import { showError } from './ui/toast.tsx';

// Whatever a button started and did not catch reaches the reader as a message.
window.addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  showError(event.reason);
});

/** A file that the program was started with is opened before anything is drawn, unless that takes longer than this. */
const LONGEST_WAIT_MS = 1000;

async function prepare(): Promise<void> {
  // Asked for now, the font is there for the first drawing, which then need not be done twice.
  document.fonts.load(`1em ${FONT_FAMILY}`).catch(() => {});
  const paths = call(sessionApi.takeOpenRequests, undefined);
  const restored = restorePlace(paths.then(({ length }) => length > 0));
  const opened = paths.then((requested) => openPaths(requested, { after: restored }));
  await restored;
  await Promise.race([opened, new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT_MS))]);
}

void prepare().finally(() =>
  createRoot(document.getElementById('root')!).render(
    <QueryClientProvider client={queryClient}>
      <App />
    </QueryClientProvider>,
  ),
);
