# Sourced by `run` and `check`: the Python environment and the peers' build, both in the user's cache.

here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export BENCHMARK_CACHE=${XDG_CACHE_HOME:-$HOME/.cache}/crowdsmith-benchmarks
export PYTHONPATH=$here PYTHONDONTWRITEBYTECODE=1
venv=$BENCHMARK_CACHE/venv

# Usage: provide FILE [PIP FLAG]... Installs a list of requirements unless that has been done.
provide() {
  local list=$1
  shift
  cmp -s "$here/$list" "$venv/$list" && return
  echo "Installing $list in $venv" >&2
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check --no-warn-conflicts "$@" -r "$here/$list" >&2
  cp -f "$here/$list" "$venv/$list"
}

if ! python3 -c 'import sys; sys.exit(not (3, 11) <= sys.version_info < (3, 15))'; then
  echo "The benchmark needs python3 in a version from 3.11 to 3.14." >&2
  exit 1
fi
[[ -x $venv/bin/python && -x $venv/bin/pip ]] || python3 -m venv --clear "$venv"
provide requirements.txt --no-deps
