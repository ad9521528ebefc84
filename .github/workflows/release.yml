name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
defaults:
  run:
    shell: bash
jobs:
  test:
    uses: ./.github/workflows/test.yml
  tool:
    needs: test
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: packaging/build {win,linux,osx}-{x64,arm64}
      # Without native images, the tool's package runs on any system.
      - run: dotnet pack -c Release -p:ReadyToRun=false -o artifacts/dist
      - uses: actions/upload-artifact@v4
        with:
          name: tool
          path: artifacts/dist
  libraries:
    needs: test
    strategy:
      matrix:
        system: [ubuntu-22.04, ubuntu-22.04-arm, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: packaging/libraries
      - uses: actions/upload-artifact@v4
        with:
          name: libraries-${{ matrix.system }}
          path: artifacts/dist
  draft:
    needs: [tool, libraries]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" ./*
        env:
          GH_TOKEN: ${{ github.token }}
