# Shared by the scripts that check today's code against the releases, after docs.sh.

# The commits that were released, oldest first.
releases=(66db2df 6aaebd6)

# unpack_releases PATH: unpacks from git history each release that has that path, and lists their folders in $unpacked.
# A release's patch in .ci/released takes out of its tests what was never promised.
unpack_releases() {
  local release folder changes
  unpacked=()
  for release in "${releases[@]}"; do
    git -C "$root" cat-file -e "$release^{commit}" ||
      fail "the release $release is not in this copy's history; in a shallow clone, run git fetch --unshallow"
    [[ -n $(git -C "$root" ls-tree "$release" "$1") ]] || continue
    folder=$scratch/releases/$release changes=$root/.ci/released/$release.patch
    mkdir -p "$folder"
    git -C "$root" archive "$release" | tar -x -C "$folder"
    # Inside another repository, git apply would pass over every file in silence.
    [[ ! -e $changes ]] || GIT_CEILING_DIRECTORIES=$scratch git -C "$folder" apply --unidiff-zero "$changes"
    unpacked+=("$folder")
  done
  ((${#unpacked[@]} > 0)) || fail "no release has $1"
}
