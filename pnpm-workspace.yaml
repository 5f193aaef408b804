packages:
  - packages/*
  - apps/*
  - examples/*
  - tooling/*

engineStrict: true
onlyBuiltDependencies:
  - esbuild
# An optional native speed-up for BullMQ, which works without it.
ignoredBuiltDependencies:
  - msgpackr-extract
