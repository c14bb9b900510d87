// An Express app with one route, behind no validator, ours or express-openapi-validator.
const express = require('express');

async function main(validator, description) {
  const app = express().use(express.json());
  if (validator === 'json-knife') app.use(await require('../../dist/http.js').middleware(description));
  if (validator === 'peer') app.use(require('express-openapi-validator').middleware({ apiSpec: description }));
  app.post('/shelves/:shelf/books', (request, response) => response.status(201).json({ id: 1, ...request.body }));
  app.listen(Number(process.argv[4]), '127.0.0.1');
}

main(process.argv[2], process.argv[3]);
