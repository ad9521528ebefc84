# Shared by the scripts that try what the docs say. They start in the repository's root, with an empty folder $scratch.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
pages=(README.md CHANGELOG.md CONTRIBUTING.md docs/*.md samples/README.md)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
  echo "error: $*" >&2
  exit 1
}

# blocks LANGUAGE PAGE: the lines of the page's code blocks in that language, each after its block's line number.
blocks() {
  awk -v fence='```'"$1" '
    { sub(/\r$/, "") }
    /^ *```/ { start = ($1 == fence) ? NR : 0; next }
    start && NF { print start, $0 }' "$2"
}

# workspace FOLDER: makes a folder that holds the sample scenes, as the root of a clone does.
workspace() {
  mkdir -p "$1/samples"
  cp "$root"/samples/*.* "$1/samples"
}
