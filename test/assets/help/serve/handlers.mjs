export function getPet({ id }) {
  if (id > 100) throw Object.assign(new Error(`There is no pet ${id}`), { status: 404 });
  return { id, name: 'Rex' };
}
