import * as electron from 'electron';
import { startDesktopHost } from './desktop-host.ts';

// Not awaited: Electron sends `ready` only once this module has finished loading.
void startDesktopHost(electron, process.argv);
