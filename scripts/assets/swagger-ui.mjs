// Swagger UI, for the docs page of serve.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE = 'node_modules/swagger-ui-dist';
const FILES = ['swagger-ui-bundle.js', 'swagger-ui-bundle.js.LICENSE.txt', 'swagger-ui.css', 'favicon-32x32.png'];

export default function copySwaggerUi({ root, folder }) {
  for (const file of FILES) copyFileSync(join(root, PACKAGE, file), join(folder, file));
  return FILES.map((file) => `${PACKAGE}/${file}`);
}
