/** Keeps the window to its own files: no network, no permissions, no other page. */
import type { App, Protocol, Session, WebContents } from 'electron';
import { windowFile } from '../window-files.ts';

const SCHEME = 'interictal';
export const PAGE = `${SCHEME}://window/`;

function confineSession(session: Session): void {
  // Turning the spelling checker off in a window does not stop its session downloading dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
  session.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: ![PAGE, 'blob:', 'data:'].some((start) => url.startsWith(start)) }),
  );
  session.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  session.setPermissionCheckHandler(() => false);
}

function confineContents(contents: WebContents): void {
  // Reloading counts as a navigation, and must still work.
  contents.on('will-frame-navigate', (event) => {
    if (event.url !== PAGE || !event.isMainFrame) event.preventDefault();
  });
  contents.on('will-attach-webview', (event) => event.preventDefault());
  contents.setWindowOpenHandler(() => ({ action: 'deny' }));
}

/** Must be called before `ready`. */
export function confine(app: App, protocol: Protocol): void {
  // Chromium's own requests, such as its search for a proxy, do not pass through `webRequest`.
  app.commandLine.appendSwitch('no-proxy-server');
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, codeCache: true } },
  ]);
  // The earliest moment at which the dictionaries can be stopped.
  app.on('session-created', confineSession);
  app.on('web-contents-created', (_event, contents) => confineContents(contents));
}

/** Must be called after `ready`. */
export function serveWindowFiles(protocol: Protocol, session: Session): void {
  confineSession(session);
  protocol.handle(SCHEME, async ({ url }) => {
    const file = await windowFile(new URL(url).pathname.slice(1));
    return file ? new Response(file.body, { headers: file.headers }) : new Response(null, { status: 404 });
  });
}
