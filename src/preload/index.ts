import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { type Bridge, IPC_CALL, IPC_PUSH } from '../shared/api/bridge.ts';

const bridge: Bridge = {
  call: (name, input, reader) => ipcRenderer.invoke(IPC_CALL, name, input, reader),
  listen: (listener) => void ipcRenderer.on(IPC_PUSH, (_event, push) => listener(push)),
  pathOf: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('interictal', bridge);
