// Ending the process in good order.

/** Aborts on Ctrl-C, on a request to end, or when the launcher that started this process has gone. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  // The handlers stay, because a second signal must not end the process while its stream is closing.
  for (const event of ['SIGINT', 'SIGTERM', 'SIGHUP', 'disconnect']) {
    process.on(event, () => {
      controller.abort();
    });
  }
  process.channel?.unref();
  return controller.signal;
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    signal.addEventListener('abort', () => {
      resolve();
    });
  });
}

/** A thread blocked in a dead device's driver makes an ordinary exit wait for ever. Call once all is saved. */
export function abandonStuckDevice(): void {
  process.stderr.write('The audio device never let go, so Soundpost has to end by force.\n', () => {
    process.kill(process.pid, 'SIGKILL');
  });
}
