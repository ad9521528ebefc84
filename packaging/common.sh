# Shared by the scripts that make a release's files. They start in the repository's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
version=$(sed -nE 's/^#define VISCOUNT_RELEASE "(.*)"/\1/p' include/viscount.h)
dist=$PWD/artifacts/dist
mkdir -p "$dist"

# archive FOLDER NAME: packs a folder's files into artifacts/dist, in the usual way of the system that the name ends in.
archive() {
  local file=$dist/$2.tar.gz
  [[ $2 != *-win-* ]] || file=$dist/$2.zip
  rm -f "$file"
  if [[ $file == *.tar.gz ]]; then
    (cd "$1" && COPYFILE_DISABLE=1 tar -czf - -- *) >"$file"
  elif command -v zip >/dev/null; then
    (cd "$1" && zip -q -9 "$file" -- *)
  else
    (cd "$1" && "$(command -v python3 || command -v python)" -m zipfile -c "$file" ./*)
  fi
  wc -c "$file"
}
