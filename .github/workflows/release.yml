# Publishes the archives and wheels of a tag such as v0.3.0. This workflow has never been run.
name: release
on:
  push:
    tags: ["v*"]
permissions:
  contents: write
jobs:
  release:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - name: Check that the tag is the version
        run: grep -F "<Version>${GITHUB_REF_NAME#v}</Version>" Directory.Build.props
      - name: Test
        run: dotnet test
      - name: Build
        run: |
          sudo apt-get update
          sudo apt-get install -y python3-build python3-wheel python3-setuptools
          for rid in linux-x64 linux-arm64 osx-arm64 osx-x64 win-x64; do
            tools/release "$rid" dist
          done
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --generate-notes
