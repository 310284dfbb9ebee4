# What the checks and the release scripts share. Each starts in the root of the repository, with a
# scratch folder outside it.
# shellcheck shell=bash
set -euo pipefail
called_from=$PWD
cd "$(dirname "${BASH_SOURCE[0]}")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# shellcheck disable=SC2034
version=$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml | tr -d '\r')

fail() {
    echo "error: $*" >&2
    exit 1
}

# Release builds without optimisation, in one folder. Whether something installs does not depend on
# its speed, and an optimised build takes several times as long.
quick_release() {
    export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_LTO=false
    export CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 CARGO_TARGET_DIR=$PWD/target/quick
}

# Installs Debian packages, unless all are there. Checks that run side by side take turns.
install_packages() {
    if ! dpkg --status "$@" >/dev/null 2>&1; then
        local apt=(flock .ci env DEBIAN_FRONTEND=noninteractive apt-get -qq)
        "${apt[@]}" update
        "${apt[@]}" install -y --no-install-recommends "$@"
    fi
}

# Makes the folder that a release script was given for its results, and prints its full path.
output_folder() {
    [ -n "${1:-}" ] || fail "usage: $0 FOLDER"
    (cd "$called_from" && mkdir -p "$1" && cd "$1" && pwd)
}

# Makes an empty Python environment in the scratch folder, and prints the folder of its programs.
new_environment() {
    "$(command -v python3 || command -v python)" -m venv "$scratch/$1"
    if [ -d "$scratch/$1/Scripts" ]; then echo "$scratch/$1/Scripts"; else echo "$scratch/$1/bin"; fi
}

# Fails unless the command, given the scholarship example on standard input, interviews Mike.
solves_example() {
    "$@" <testdata/scholarship.lp | tee "$scratch/answer"
    grep -qF '&k{ interview(mike) }' "$scratch/answer" || fail "wrong answer from $*"
}

# Fails unless the command, given the example of a package's README on standard input and run in the
# scratch folder, prints what the example's comment says.
runs_readme() {
    local example promised printed
    example=$(tr -d '\r' <"$1" | awk '/^```/ { inside = !inside; next } inside')
    promised=$(sed -n -E 's,.*\);? +(#|// prints) ,,p' <<<"$example")
    printed=$(cd "$scratch" && "${@:2}" <<<"$example" | tr -d '\r')
    [[ -n $promised && $printed == "$promised" ]] || fail "$1 promises $promised, not $printed"
}

# Fails unless the Python package in an environment works, and has its licence and its README.
check_python_package() {
    runs_readme bindings/python/README.md "$1/python" -
    solves_example "$1/elpis"
    "$1/python" - <<'END'
from importlib.metadata import distribution
from pathlib import Path

package = distribution("elpis-asp")
assert package.read_text("licenses/LICENSE") == Path("LICENSE").read_text()
assert "import elpis" in package.read_text("METADATA")
END
}
