name: Release

# Started by hand, on a commit of main that `pnpm changeset version` has prepared.
on:
  workflow_dispatch:
    inputs:
      publish:
        description: Publish to npm. Otherwise this is a dry run.
        type: boolean
        default: false

permissions:
  contents: write

concurrency: release

jobs:
  release:
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      ANISOFIELD_REQUIRE_ALL: "0"
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: pnpm/action-setup@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: pnpm
      - run: pnpm install --frozen-lockfile
      - run: pnpm test
      - run: pnpm release --dry-run

      - name: Publish and tag
        if: inputs.publish
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry="$(npm config get registry)"
          echo "${registry#https:}:_authToken=\${NPM_TOKEN}" >> ~/.npmrc
          git config user.name "$GITHUB_ACTOR"
          git config user.email "$GITHUB_ACTOR@users.noreply.github.com"
          pnpm release --publish
          git push --tags
