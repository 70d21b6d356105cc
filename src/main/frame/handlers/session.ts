import { sessionApi, settingsApi } from '../../../shared/api/session.ts';
import { handle } from './handler.ts';
import { systemAccount } from '../studies/reader.ts';

export default [
  handle(sessionApi.info, (_, { host, library }) => ({
    host: host.kind,
    dataFolder: library.folder,
    account: systemAccount(),
  })),
  handle(sessionApi.takeOpenRequests, (_, { openRequests }) => openRequests.splice(0)),
  handle(settingsApi.all, ({ owner }, { library }) => library.settings.all(owner)),
  handle(settingsApi.set, ({ owner, key, value }, { library }) => library.settings.set(owner, key, value)),
];
