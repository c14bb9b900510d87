#!/usr/bin/env bash
# Usage: build-image.sh <folder>
# Builds the Dockerfile with buildah, on a machine with no Docker engine and no image registry. The base image is
# assembled from this machine's own Node. <folder>/run-image then runs the image with the working folder as /code, as
# the user in $RUN_AS if that is set. Needs root, buildah and the npm registry.
set -euo pipefail
work=$(realpath "$1")
cd "$(dirname "$0")/.."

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
buildah from --pull-never --name json-cli localhost/json-cli >/dev/null
# buildah run leaves out the image's entry point, so it is read from the image and put in front.
entrypoint=$(buildah inspect --type image --format '{{index .OCIv1.Config.Entrypoint 0}}' localhost/json-cli)
cat >"$work/run-image" <<END
#!/usr/bin/env bash
BUILDAH_ISOLATION=chroot exec buildah --storage-driver vfs --root "$work/storage" --runroot "$work/run" \\
  run \${RUN_AS:+--user "\$RUN_AS"} --volume "\$PWD:/code" json-cli -- "$entrypoint" "\$@"
END
chmod +x "$work/run-image"
