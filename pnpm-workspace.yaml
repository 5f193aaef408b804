packages:
  - packages/*
  - apps/*
  - examples/*
  - tooling/*

engineStrict: true
# The examples name core by a plain range, so that a copy of one installs outside the workspace.
linkWorkspacePackages: true
onlyBuiltDependencies:
  - esbuild
# An optional native speed-up for BullMQ, which works without it.
ignoredBuiltDependencies:
  - msgpackr-extract
