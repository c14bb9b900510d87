export { type CreateHandlerOptions, createHandler } from './server/create-handler.ts';
export { type DecodedRequest, type Middleware, type MiddlewareOptions, middleware } from './server/middleware.ts';
export type { Handler, ServerOptions } from './server/options.ts';
