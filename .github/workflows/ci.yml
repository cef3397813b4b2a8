# Every step is in .ci/run, so that a contributor's machine runs the same checks.
name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  ci:
    runs-on: ubuntu-latest
    container: buildpack-deps:bookworm-scm # Debian 12 with Git, which the checkout needs
    timeout-minutes: 90
    env:
      # The checkout belongs to another user than the container's.
      GIT_CONFIG_COUNT: 1
      GIT_CONFIG_KEY_0: safe.directory
      GIT_CONFIG_VALUE_0: "*"
    steps:
      - uses: actions/checkout@v4
      - run: .ci/run
