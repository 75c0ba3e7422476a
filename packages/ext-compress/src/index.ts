export { extension as default } from "./extension.ts";
