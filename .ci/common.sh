# What the checks share. Each starts in the root of the repository, with a scratch folder.
# shellcheck shell=bash
set -euo pipefail
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# A release build that compiles quickly. What these checks show does not depend on optimisation.
quick_release() {
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=false
    export CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 CARGO_TARGET_DIR=$PWD/target/quick
}
# The parser generator runs once in such a build, which is too little to repay optimising it.
# shellcheck disable=SC2034
build=(build --release --locked --config profile.release.package.lalrpop.opt-level=0)

fail() {
    echo "error: $*" >&2
    exit 1
}

# Installs Debian packages, unless all are there. Checks that run side by side take turns.
install_packages() {
    if ! dpkg --status "$@" >/dev/null 2>&1; then
        local apt=(flock .ci env DEBIAN_FRONTEND=noninteractive apt-get -qq)
        "${apt[@]}" update
        "${apt[@]}" install -y --no-install-recommends "$@"
    fi
}

# Fails unless the command, given the scholarship example on standard input, interviews Mike.
solves_example() {
    "$@" <testdata/scholarship.lp | tee "$scratch/answer"
    grep -qF '&k{ interview(mike) }' "$scratch/answer" || fail "wrong answer from $*"
}
