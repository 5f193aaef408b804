packages:
  - packages/*
  - apps/*
  - tooling/*

engineStrict: true
onlyBuiltDependencies:
  - esbuild
