/** Hears what is thrown and never caught in this window. */
export function onFailure(listener: (reason: unknown) => void): void {
  addEventListener('unhandledrejection', ({reason}) => listener(reason));
  addEventListener('error', ({error, message}) => {
    // The browser says this when a layout takes one more frame to settle. Nothing has failed.
    if (!message.startsWith('ResizeObserver loop')) listener(error ?? message);
  });
}
