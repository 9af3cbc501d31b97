# shellcheck shell=bash
# A fresh Debian 12 for checks to run in. It needs root, but no container engine and no registry.

((EUID == 0)) || fail "debootstrap and chroot need root"
"$(dirname "$0")/install-packages" sandbox

work=$(mktemp -d)
# shellcheck disable=SC2046
trap 'kill $(jobs -p) 2>/dev/null || true; wait; rm -rf --one-file-system "$work"' EXIT
export STORAGE_DRIVER=vfs BUILDAH_ISOLATION=chroot
base=localhost/debian-12

buildah() { command buildah --root "$work/storage" --runroot "$work/run" "$@"; }

# Makes the image $base from the given mirror, or else from the one that apt uses on this machine.
make_base_image() {
    local mirror=${1:-} container files
    # shellcheck disable=SC2016
    [[ $mirror ]] || mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
    [[ $mirror ]] || fail "apt knows no Debian mirror here; name one"
    say "Making a fresh Debian 12"
    container=$(buildah from scratch)
    files=$(buildah mount "$container")
    debootstrap --variant=minbase bookworm "$files" "$mirror" >/dev/null
    apt-config dump | grep -E '^Acquire::(Check-|https?::Proxy)' >"$files/etc/apt/apt.conf.d/90host" || true
    rm "$files"/var/cache/apt/archives/*.deb
    buildah commit --quiet --rm "$container" "$base" >/dev/null
}

# A toll road, and a longer way round.
write_map() {
    cat >"$1" <<'XML'
<osm version="0.6">
  <node id="1" lon="1" lat="1"/><node id="2" lon="1.01" lat="1"/><node id="3" lon="1.005" lat="1.01"/>
  <way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/><tag k="toll" v="yes"/></way>
  <way id="2"><nd ref="1"/><nd ref="3"/><nd ref="2"/><tag k="highway" v="primary"/></way>
</osm>
XML
}

# Runs `buildah run` with the given arguments, which must serve that map, and checks its routes. Until
# stop_server, the server is at $port and its messages are in $work/log.
start_server() {
    # Not through the function above, so that the job is buildah itself.
    command buildah --root "$work/storage" --runroot "$work/run" run \
        --env SIDESTEP_HOST=127.0.0.1 --env SIDESTEP_PORT=0 "$@" &>"$work/log" &
    server=$!
    until port=$(grep -m 1 -oP 'Open http://127.0.0.1:\K\d+' "$work/log" 2>/dev/null); do
        kill -0 "$server" 2>/dev/null || fail "the server stopped: $(<"$work/log")"
        sleep 0.5
    done
    local route="http://127.0.0.1:$port/route/v1/driving/1,1;1.01,1"
    [[ $(curl -fsS --noproxy '*' "$route") == *'"toll"'* ]] || fail "no route by the toll road"
    [[ $(curl -fsS --noproxy '*' "$route?avoid=toll") == *'"labels":{}'* ]] || fail "no route round the toll road"
}

stop_server() {
    kill "$server"
    wait "$server" || true
}

log_has() { grep -q -- "$1" "$work/log" || fail "the server did not say '$1': $(<"$work/log")"; }
