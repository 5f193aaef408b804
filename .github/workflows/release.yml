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
  contents: read

concurrency: release

env:
  ANISOFIELD_REQUIRE_ALL: "0"

jobs:
  test:
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: pnpm/action-setup@v6
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          cache: pnpm
      - run: pnpm install --frozen-lockfile
      - run: pnpm test && pnpm test:slow
      - run: pnpm release --dry-run

  publish:
    if: inputs.publish
    needs: test
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write # to push the tags
      id-token: write # npm trusts this workflow, so there is no token to keep
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: pnpm/action-setup@v6
      # pnpm 10 publishes through npm, and trusted publishing needs npm 11.5.1, which comes with Node 24.
      - uses: actions/setup-node@v7
        with:
          node-version: 24
          registry-url: https://registry.npmjs.org
          package-manager-cache: false
      - run: pnpm install --frozen-lockfile
      - name: Publish and tag
        id: publish
        run: |
          git config user.name "$GITHUB_ACTOR"
          git config user.email "$GITHUB_ACTOR@users.noreply.github.com"
          pnpm release --publish
      - name: Push the tags of all that was published, even if one package failed
        if: always() && steps.publish.outcome != 'skipped'
        run: git push --tags
