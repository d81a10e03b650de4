/** The IPC channels between the preload script and the main process. */
export const Channel = {
  connect: 'soundpost:connect',
  request: 'soundpost:request',
  update: 'soundpost:update',
} as const;
