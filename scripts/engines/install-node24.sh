#!/bin/sh
# Node 24 is conda-forge's build. Without it, the tests and benchmarks that need it say that they were skipped.
set -eu
if command -v micromamba >/dev/null; then
  micromamba create --yes --quiet --prefix "$PWD/node_modules/node24" --override-channels -c conda-forge nodejs=24.16
else
  echo 'SKIPPED: Node 24 needs micromamba. Install that, then run "npm run engines" again.' >&2
fi
