packages:
  - packages/*
  - apps/*
  - examples/*
  - tooling/*

engineStrict: true
onlyBuiltDependencies:
  - esbuild
