#!/usr/bin/env bash
# Builds the Dockerfile with buildah and pipes data through the image, on a machine with no Docker engine and no
# image registry. The base image is assembled from this machine's own Node. Needs root, buildah and the npm registry.
set -euo pipefail
cd "$(dirname "$0")/.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export BUILDAH_ISOLATION=chroot
buildah() { command buildah --storage-driver vfs --root "$work/storage" --runroot "$work/run" "$@"; }

assemble_base() {
  local container root tool
  container=$(buildah from scratch)
  root=$(buildah mount "$container")
  mkdir -p "$root"/{bin,tmp,root,usr/bin,usr/local/bin,usr/local/lib/node_modules,etc}
  chmod 1777 "$root/tmp"
  for tool in node sh env id cat chmod chown ln mkdir; do
    cp -L "$(type -P "$tool")" "$root/usr/bin/"
    ldd "$(type -P "$tool")" | grep -o '/[^ ]*' | xargs cp -L --parents -t "$root"
  done
  ln -s ../usr/bin/sh "$root/bin/sh"
  cp -r "$(dirname "$(readlink -f "$(type -P npm)")")/.." "$root/usr/local/lib/node_modules/npm"
  ln -s ../lib/node_modules/npm/bin/npm-cli.js "$root/usr/local/bin/npm"
  echo 'root:x:0:0::/root:/bin/sh' >"$root/etc/passwd"
  # npm inside the build reaches the registry the way it does on this machine.
  cp /etc/ssl/certs/ca-certificates.crt "$root/etc/certificates.crt"
  printf 'cafile=/etc/certificates.crt\nregistry=%s\n' "$(npm config get registry)" >"$root/root/.npmrc"
  buildah config --env PATH=/usr/local/bin:/usr/bin:/bin "$container"
  buildah commit --quiet "$container" local-node >/dev/null
}

assemble_base
buildah bud --pull-never --build-arg BASE=localhost/local-node --tag json-cli .
container=$(buildah from --pull-never localhost/json-cli)
# buildah run leaves out the image's entry point, so it is read from the image and put in front.
entrypoint=$(buildah inspect --type image --format '{{index .OCIv1.Config.Entrypoint 0}}' localhost/json-cli)
run() { buildah run "$container" -- "$entrypoint" "$@"; }

expect() {
  if [[ $3 != *"$2"* ]]; then
    printf 'FAILED: %s\n  wanted: %s\n  got: %s\n' "$1" "$2" "$3" >&2
    exit 1
  fi
  echo "ok: $1"
}

schema='{"title":"Pet","type":"object","properties":{"name":{"type":"string"}}}'
expect 'with the command name' '@typedef' "$(run json-cli gen-jsdoc - <<<"$schema")"
expect 'without the command name' '@typedef' "$(run gen-jsdoc - <<<"$schema")"
expect 'exit code 1' 'exit 1' "$(run resolve - /absent <<<'{}' 2>&1 || echo "exit $?")"
expect 'exit code 2' 'exit 2' "$(run minify - <<<'{' 2>&1 || echo "exit $?")"
expect 'not root, in /code' '1000 /code' "$(run sh -c 'echo "$(id -u) $PWD"')"

mkdir "$work/mounted"
echo 'a: 1' >"$work/mounted/a.yaml"
chown -R 4321:4321 "$work/mounted"
buildah run --user 4321:4321 --volume "$work/mounted:/code" "$container" -- "$entrypoint" minify a.yaml -o a.json
expect "writes into a mounted folder as its owner" '4321 {"a":1}' "$(stat -c %u "$work/mounted/a.json") $(<"$work/mounted/a.json")"
