ARG BASE=node:24-slim

FROM ${BASE} AS build
WORKDIR /build
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

FROM ${BASE}
COPY --from=build /build/LICENSE /opt/json-cli/
COPY --from=build /build/bin /opt/json-cli/bin
COPY --from=build /build/dist /opt/json-cli/dist
COPY packaging/docker-entrypoint.sh /opt/json-cli/
RUN chmod -R a+rX /opt/json-cli \
 && chmod a+x /opt/json-cli/bin/json-cli.js /opt/json-cli/docker-entrypoint.sh \
 && ln -s /opt/json-cli/bin/json-cli.js /usr/local/bin/json-cli \
 && mkdir /code && chown 1000:1000 /code
USER 1000:1000
WORKDIR /code
ENTRYPOINT ["/opt/json-cli/docker-entrypoint.sh"]
CMD ["--help"]
