import { VERSION } from "@asdf-ts/core";
import { Command } from "commander";
import { addIndex } from "./commands/chunks.ts";
import { addCreatePlugin } from "./commands/create-plugin.ts";
import { addDiff } from "./commands/diff.ts";
import { addEdit } from "./commands/edit.ts";
import { addExportSchemas } from "./commands/export-schemas.ts";
import { addExtensions, addTags } from "./commands/extensions.ts";
import { addFitsEdits } from "./commands/fits.ts";
import { addGet } from "./commands/get.ts";
import { addInfo } from "./commands/info.ts";
import { addPreview } from "./commands/preview.ts";
import { addConvert, addRewrites } from "./commands/rewrite.ts";
import { addSearch } from "./commands/search.ts";
import { addCutout, addWcs } from "./commands/sky.ts";
import { addTypes } from "./commands/types.ts";
import { addValidate } from "./commands/validate.ts";
import { addView } from "./commands/view.ts";
import { examples } from "./terminal/options.ts";
import { printableLines } from "./terminal/output.ts";

/** Declares every command. The code that does a command's work is imported when it runs. */
export function createProgram(): Command {
  // Commands inherit these settings, so they come first.
  const program = new Command("asdf-ts")
    .description("Look at, check and convert ASDF and FITS files. A FILE is a path, a URL, or - for stdin.")
    .version(VERSION)
    .option("--project <dir>", "also use the plugins that this project depends on")
    .option("-q, --quiet", "show no warnings and no progress")
    .option("-v, --verbose", "show every warning in full")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(`asdf-ts: ${printableLines(text)}`) })
    .showHelpAfterError("Add --help for the options and some examples.")
    .exitOverride()
    .addHelpText(
      "after",
      examples("info observation.asdf", "get image.fits hdus.SCI.data -o sci.npy", "help diff"),
    );
  addInfo(program);
  addSearch(program);
  addGet(program);
  addPreview(program);
  addView(program);
  addWcs(program);
  addCutout(program);
  addDiff(program);
  addValidate(program);
  addConvert(program);
  addIndex(program);
  addRewrites(program);
  addEdit(program);
  addFitsEdits(program);
  addExtensions(program);
  addTags(program);
  addTypes(program);
  addCreatePlugin(program);
  addExportSchemas(program);
  return program;
}
