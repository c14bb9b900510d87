import createClient from 'openapi-fetch';
import type { paths } from './api.js';

/** Adds a shelf to the service at `baseUrl` and renames it. The compiler checks each path, parameter and body. */
export async function addAndRename(baseUrl: string): Promise<string> {
  const client = createClient<paths>({ baseUrl });
  const { data: shelf } = await client.POST('/shelves', { body: { name: 'Atlases', genre: 'history' } });
  if (!shelf) throw new Error('the shelf was not added');
  const { data: renamed } = await client.PUT('/shelves/{id}', {
    params: { path: { id: shelf.id }, header: { 'If-Match': String(shelf.version) } },
    body: { name: 'Maps' },
  });
  return `${renamed?.name}, version ${renamed?.version}`;
}
