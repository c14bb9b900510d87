#!/bin/sh
# The command's name is optional: swaggest/json-cli's image is run with it. A shell is for CI systems that start one.
case "$1" in
  json-cli | sh | bash | /bin/sh | /bin/bash) exec "$@" ;;
  *) exec json-cli "$@" ;;
esac
