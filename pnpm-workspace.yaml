packages:
  - packages/*
  - suites
