import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** Starts a server on loopback for the running test, and returns its base URL. */
export async function serve(handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
