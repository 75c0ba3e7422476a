import "./index.ts";

export * from "@asdf-ts/core/testing";
