import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/** A server on the loopback interface that lasts as long as the test. `handle` also gets the request's rank. */
export async function serve(handle) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push({ url: request.url, range: request.headers.range });
    handle(request, response, requests.length);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return { mirror: `http://127.0.0.1:${(server.address() as any).port}`, requests };
}

/** Promises all of `body`, sends `length` bytes, and cuts the connection. */
export function cut(response, body, length) {
  response.writeHead(200, { 'content-length': body.length });
  response.write(body.subarray(0, length), () => setTimeout(() => response.destroy(), 50));
}
