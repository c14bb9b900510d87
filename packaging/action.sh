#!/usr/bin/env bash
# The script of action.yml: builds json-cli where the action was checked out, puts it on the PATH of later steps, and
# runs it on $JSON_CLI_ARGS. Those may hold text from a pull request, so no shell ever reads them.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

if [[ ! -e $root/dist/main.js ]]; then
  (cd "$root" && npm ci --include=dev --ignore-scripts --no-audit --no-fund && node scripts/build.mjs) >&2
fi

bin=$(mktemp -d "${RUNNER_TEMP:-/tmp}/json-cli.XXXXXX")
printf '#!/usr/bin/env bash\nexec node %q "$@"\n' "$root/bin/json-cli.js" >"$bin/json-cli"
chmod +x "$bin/json-cli"
echo "$bin" >>"${GITHUB_PATH:-/dev/null}"

[[ ${JSON_CLI_ARGS:-} =~ [^[:space:]] ]] || exit 0
# xargs splits words at spaces and obeys quotes, and fails on one that is not closed.
xargs printf '%s\0' <<<"$JSON_CLI_ARGS" >"$bin/words" || exit 2
words=()
while IFS= read -r -d '' word; do words+=("$word"); done <"$bin/words"
exec "$bin/json-cli" "${words[@]}"
