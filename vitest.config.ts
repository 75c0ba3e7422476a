import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const conditions = ["asdf-ts-source", "node"];
const project = (name: string, include: string[], testTimeout: number, more = {}) => ({
  extends: true as const,
  test: {
    name,
    include,
    testTimeout,
    hookTimeout: testTimeout,
    setupFiles: ["test/no-stray-options.ts"],
    ...more,
  },
});

export default defineConfig({
  resolve: {
    alias: [
      { find: /^asdf-ts$/, replacement: `${import.meta.dirname}/src/index.ts` },
      {
        find: /^@asdf-ts\/core\/(testing|legacy)$/,
        replacement: `${import.meta.dirname}/packages/core/src/$1/index.ts`,
      },
      {
        find: /^@asdf-ts\/viewer\/image$/,
        replacement: `${import.meta.dirname}/packages/viewer/src/image/index.ts`,
      },
      {
        find: /^@asdf-ts\/([\w-]+)$/,
        replacement: `${import.meta.dirname}/packages/$1/src/index.ts`,
      },
    ],
  },
  ssr: { resolve: { conditions } },
  test: {
    // The default leaves one core free, which on two cores halves the speed.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      // Needs only Node.
      project("unit", ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"], 60_000),
      // Needs the corpus, Debian's Python, Chromium or the npm registry: see CONTRIBUTING.md.
      project("suites", ["suites/**/*.test.ts", "!suites/browser/**"], 600_000),
      // These take turns, since Vite allows one build of a project at a time.
      project("suites-browser", ["suites/browser/*.test.ts"], 600_000, { fileParallelism: false }),
    ],
  },
});
